// A forest as JSON and as Graphviz DOT. docs/paths.md fixes the JSON's form.
import { type Expression, isSymbol, mapParts, type Rule } from "../../grammar/grammar.js";
import { printExpression, printRule } from "../../grammar/print.js";
import { getOrInsert } from "../../support/collections.js";
import type { Slot } from "../automata.js";
import type { PathEdge } from "../edge-names.js";
import { NONE } from "../items.js";
import { indexOf, type Node, type Nodes } from "./nodes.js";

interface Derived {
  readonly from: string;
  readonly to: string;
  readonly index?: string;
  /** The ways to derive it. `left` and `right` are numbers of nodes. */
  readonly packed: readonly { readonly rule: string; readonly left?: number; readonly right?: number }[];
}

export type ForestNode =
  | { readonly kind: "terminal"; readonly edge: PathEdge }
  | ({ readonly kind: "nonterminal"; readonly symbol: string } & Derived)
  | ({ readonly kind: "intermediate"; readonly slot: string } & Derived);

export interface ForestJson {
  readonly version: 1;
  /** Numbers of nodes: one for each pair of the answer. */
  readonly roots: readonly number[];
  /** Numbered from 0. */
  readonly nodes: readonly ForestNode[];
}

/** A rule with a dot after one of its symbols. */
function printSlot({ rule, position }: Slot, heads: ReadonlyMap<string, unknown>): string {
  let seen = 0;
  const dotted = (part: Expression): Expression =>
    isSymbol(part) && ++seen === position
      ? { kind: "nonterminal", name: `${printExpression(part, heads)} ·` }
      : mapParts(part, dotted);
  return `${rule.head} -> ${printExpression(dotted(rule.body), heads)}`;
}

/** @internal */
export function* namedNodes(forest: Nodes): Generator<ForestNode, void> {
  const { machine, nodes, moves, lefts, rights } = forest;
  const { grammar, graph } = machine;
  const texts = new Map<Rule | Slot, string>();
  const packedOf = ({ firstPacked, endPacked }: Node): Derived["packed"] =>
    Array.from(moves.subarray(firstPacked, endPacked), (move, at) => {
      const { rule } = machine.moves[move].slot as Slot;
      const [left, right] = [lefts[firstPacked + at], rights[firstPacked + at]];
      return {
        rule: getOrInsert(texts, rule, () => printRule(rule, grammar)),
        ...(left !== NONE && { left }),
        ...(right !== NONE && { right }),
      };
    });
  for (const node of nodes) {
    const { kind, edge, slot } = node;
    if (edge) {
      yield { kind: "terminal", edge };
      continue;
    }
    const [from, to] = graph.namesOf([node.from, node.to]);
    const index = indexOf(node, forest);
    const derived = { from, to, ...(index !== undefined && { index }), packed: packedOf(node) };
    if (kind === "nonterminal") yield { kind, symbol: slot.rule.head, ...derived };
    else
      yield {
        kind: "intermediate",
        slot: getOrInsert(texts, slot, () => printSlot(slot, grammar.rulesOf)),
        ...derived,
      };
  }
}

/** @internal All but the nodes. */
export const headerOf = ({ rootCount }: Nodes): Omit<ForestJson, "nodes"> => ({
  version: 1,
  roots: Array.from({ length: rootCount }, (_, root) => root),
});

/** Graphviz reads escapes and HTML entities in a label. A control character is shown as its JSON escape. */
function dotString(text: string): string {
  const visible = text.replace(/\p{Cc}/gu, (control) => JSON.stringify(control).slice(1, -1));
  return `"${visible.replace(/["\\]/g, "\\$&").replaceAll("&", "&amp;")}"`;
}

function lookOf(node: ForestNode): string {
  const [from, name, to, index] =
    node.kind === "terminal"
      ? node.edge
      : [node.from, node.kind === "nonterminal" ? node.symbol : node.slot, node.to, node.index];
  const label = dotString(`(${from}, ${index === undefined ? name : `${name} [${index}]`}, ${to})`);
  if (node.kind === "terminal") return `label=${label} shape=box`;
  const isAmbiguous = node.packed.length > 1;
  return `label=${label}${node.kind === "intermediate" ? " shape=note" : ""}${isAmbiguous ? " style=filled" : ""}`;
}

/** @internal A node with a single packed node points straight at that one's children. */
export function* dotLines(forest: Nodes): Generator<string, void> {
  yield "digraph forest {\n  ordering=out\n";
  let number = 0;
  for (const node of namedNodes(forest)) {
    const name = `n${number}`;
    yield `  ${name} [${lookOf(node)}${number++ < forest.rootCount ? " peripheries=2" : ""}]\n`;
    const ways = node.kind === "terminal" ? [] : node.packed;
    for (const [at, { left, right }] of ways.entries()) {
      const isEmpty = left === undefined && right === undefined;
      const parent = ways.length > 1 || isEmpty ? `${name}p${at}` : name;
      if (parent !== name)
        yield `  ${parent} [${isEmpty ? 'label="ε" shape=plain' : "shape=point"}]\n  ${name} -> ${parent}\n`;
      for (const child of [left, right]) if (child !== undefined) yield `  ${parent} -> n${child}\n`;
    }
  }
  yield "}\n";
}
