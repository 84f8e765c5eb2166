import { reverseName } from "../../grammar/grammar.js";
import { getOrInsert } from "../../support/collections.js";
import { CfpqError } from "../../support/errors.js";
import { Monitor, type Watch } from "../../support/monitor.js";
import { checked, kind, WATCH, wholeNumber } from "../../support/options.js";
import { EdgeNames, type PathEdge } from "../edge-names.js";
import { NONE } from "../items.js";
import type { Path } from "../path.js";
import { pathsOf } from "./enumerate.js";
import { dotLines, type ForestJson, headerOf, namedNodes } from "./export.js";
import type { Nodes } from "./nodes.js";

const LIMIT = kind("a whole number of paths", (value) => value === Infinity || wholeNumber(0).accepts(value));

/** Two vertices that a nonterminal joins within some accepted path. */
export interface Span {
  readonly from: string;
  readonly to: string;
  /** The vertices where the last symbol of its rule begins, if another comes before it: for `M -> a b`, the middle. */
  readonly via: readonly string[];
}

/** Every derivation of every accepted path, in finite space. */
export class Forest {
  /** Terminal, nonterminal, intermediate and packed nodes together. */
  readonly nodeCount: number;
  /** @internal */
  readonly held: Nodes;

  /** @internal */
  constructor(held: Nodes) {
    this.held = held;
    this.nodeCount = held.nodes.length + held.moves.length;
  }

  #nameOf(vertex: number): string {
    return this.held.machine.graph.parts.vertices.nameOf(vertex);
  }

  /** The pairs of vertices that accepted paths join. */
  pairs(): [from: string, to: string][] {
    const { nodes, rootCount } = this.held;
    return nodes.slice(0, rootCount).map(({ from, to }) => [this.#nameOf(from), this.#nameOf(to)]);
  }

  /** The distinct paths, shortest first, each found only when it is asked for. There may be no end to them. */
  paths(options?: { readonly limit?: number } & Watch): AsyncIterableIterator<Path> {
    const { limit = Infinity, ...watch } = checked(options, { limit: LIMIT, ...WATCH }, { name: "paths" });
    return pathsOf(this.held, limit, new Monitor(watch));
  }

  /** The edges that lie on some accepted path, in the direction that the graph has them. */
  subgraph(): PathEdge[] {
    const { nodes, machine } = this.held;
    const names = new EdgeNames(machine.graph);
    const edges = nodes.flatMap(({ edge, detail }) => (edge ? [detail] : [])).sort((a, b) => a - b);
    return [...new Set(edges.map((edge) => names.of(edge, false)))];
  }

  /** @throws {CfpqError} `bad-option`, if the symbol heads no rule. */
  spans(symbol: string): Span[] {
    const { nodes, machine, lefts, rights } = this.held;
    const { rulesOf } = machine.grammar;
    if (!rulesOf.has(symbol) && !rulesOf.has(reverseName(String(symbol)))) {
      const heads = [...rulesOf.keys()].slice(0, 10).join(", ");
      throw new CfpqError("bad-option", `"${symbol}" heads no rule, so it has no spans; choose one such as ${heads}`);
    }
    const spans = new Map<string, { from: number; to: number; via: Set<number> }>();
    for (const { kind, slot, from, to, firstPacked, endPacked } of nodes) {
      if (kind !== "nonterminal" || slot.rule.head !== symbol) continue;
      const { via } = getOrInsert(spans, `${from} ${to}`, () => ({ from, to, via: new Set<number>() }));
      const addPivots = (first: number, end: number): void => {
        for (let packed = first; packed < end; packed++) {
          const left = nodes[lefts[packed]];
          // A rule that ends in an optional part takes an empty step last.
          if (left && rights[packed] === NONE) addPivots(left.firstPacked, left.endPacked);
          else if (left) via.add(left.to);
        }
      };
      addPivots(firstPacked, endPacked);
    }
    return [...spans.values()]
      .sort((a, b) => a.from - b.from || a.to - b.to)
      .map(({ from, to, via }) => ({
        from: this.#nameOf(from),
        to: this.#nameOf(to),
        via: [...via].sort((a, b) => a - b).map((vertex) => this.#nameOf(vertex)),
      }));
  }

  toJSON(): ForestJson {
    return { ...headerOf(this.held), nodes: [...namedNodes(this.held)] };
  }

  /** The forest for Graphviz. */
  toDot(): string {
    return [...dotLines(this.held)].join("");
  }
}
