// The witness DAG (Alpay and Sarioglu): derivations in the user's rules, hash-consed, so that all paths of a result
// share what they have in common. They are put together from the events along a run of the machine:
//   enter   marks the start of a nonterminal
//   open    starts a rule. After a jump, the rule that jumped is still open, and this one will be its last child
//   wrap    ends the open rule, and starts a left-recursive one with that as its first child
//   exit    ends every rule since the mark
import type { Grammar, Rule } from "../grammar/grammar.js";
import { printRule } from "../grammar/print.js";
import type { Graph } from "../graph/graph.js";
import { getOrInsert } from "../support/collections.js";
import type { Monitor } from "../support/monitor.js";
import type { Event } from "./automata.js";
import { EdgeNames, type PathEdge } from "./edge-names.js";
import { checkMemory } from "./items.js";
import { type Length, plus } from "./length.js";
import type { Move } from "./machine.js";
import { type Derivation, isEdge } from "./path.js";

export interface Step {
  readonly move: Move;
  /** The edge that the move walks, or the fact that its call proves. */
  readonly child: number;
  /** The vertex that it leads to. */
  readonly to: number;
}

/** Numbered facts, each a run of one box. No fact depends on itself. */
export interface Proofs {
  originOf(fact: number): number;
  stepsOf(fact: number): readonly Step[];
}

/** A derivation, its children, and its entries in the tables below. */
const BYTES_PER_NODE = 384;

/** A node of the DAG. Equal ones have one `hash`, and are chained by `next` to the others that happen to have it. */
interface Entry<Part = Derivation | PathEdge> {
  readonly part: Part;
  readonly hash: number;
  readonly next?: Entry<Derivation>;
}

/** A rule that has begun, or with no rule, a mark. */
interface Open {
  readonly rule: Rule | undefined;
  readonly from: number;
  readonly firstPart: number;
}

/** Stays below 2³⁰, which every runtime keeps unboxed. */
const mixed = (hash: number, value: number): number => Math.imul((hash ^ (hash >>> 13)) + value + 1, 0x9e3779b1) >>> 2;

export class Witnesses {
  readonly #names: EdgeNames;
  readonly #edges = new Map<PathEdge, Entry>();
  readonly #rules = new Map<Rule, Entry<string>>();
  readonly #known = new Map<number, Entry<Derivation>>();
  readonly #proved = new WeakMap<Proofs, Map<number, Entry>>();

  constructor(
    private readonly graph: Graph,
    private readonly grammar: Grammar,
  ) {
    this.#names = new EdgeNames(graph);
  }

  /** About what the DAG takes. */
  get bytes(): number {
    return this.#known.size * BYTES_PER_NODE;
  }

  async derivationOf(proofs: Proofs, goal: number, monitor: Monitor, memoryLimit?: number): Promise<Derivation> {
    const proved = getOrInsert(this.#proved, proofs, () => new Map<number, Entry>());
    for (const stack: { fact: number; steps?: readonly Step[] }[] = [{ fact: goal }]; stack.length > 0; ) {
      const top = stack[stack.length - 1];
      if (top.steps) proved.set(top.fact, this.#assemble(proofs.originOf(top.fact), top.steps, proved));
      if (top.steps || proved.has(top.fact)) stack.pop();
      else {
        top.steps = proofs.stepsOf(top.fact);
        for (const { move, child } of top.steps) if (move.callee) stack.push({ fact: child });
      }
      checkMemory((this.#known.size + stack.length) * BYTES_PER_NODE, memoryLimit);
      if (monitor.due) await monitor.pause();
    }
    return proved.get(goal)?.part as Derivation;
  }

  #assemble(origin: number, steps: readonly Step[], proved: ReadonlyMap<number, Entry>): Entry {
    let vertex = origin;
    const parts: Entry[] = [];
    const open: Open[] = [];
    const close = (): Open => {
      const top = open.pop() as Open;
      if (top.rule) parts.push(this.#node(top.rule, top.from, parts.splice(top.firstPart)));
      return top;
    };
    const obey = (event: Event): void => {
      if (event.kind === "exit") while (close().rule);
      else if (event.kind === "wrap") open.push({ ...close(), rule: event.rule });
      else open.push({ rule: event.kind === "open" ? event.rule : undefined, from: vertex, firstPart: parts.length });
    };
    for (const { move, child, to } of steps) {
      move.eventsBefore.forEach(obey);
      if (move.walk) parts.push(this.#edge(this.#names.of(child, move.walk.backwards)));
      else if (move.callee) parts.push(proved.get(child) as Entry);
      vertex = to;
      move.eventsAfter.forEach(obey);
    }
    return parts[0];
  }

  #edge(part: PathEdge): Entry {
    return getOrInsert(this.#edges, part, () => ({ part, hash: this.#edges.size }));
  }

  #node(rule: Rule, origin: number, entries: readonly Entry[]): Entry {
    const text = getOrInsert(this.#rules, rule, () => ({
      part: printRule(rule, this.grammar),
      hash: this.#rules.size,
    }));
    const hash = entries.reduce((sum, entry) => mixed(sum, entry.hash), mixed(mixed(0, origin), text.hash));
    const children = entries.map(({ part }) => part);
    const [first, last] = [children[0], children[children.length - 1]];
    const from = !first ? this.graph.parts.vertices.nameOf(origin) : isEdge(first) ? first[0] : first.from;
    const next = this.#known.get(hash);
    for (let entry = next; entry; entry = entry.next) {
      const { part } = entry;
      if (part.rule !== text.part || part.from !== from || part.children.length !== children.length) continue;
      if (part.children.every((child, at) => child === children[at])) return entry;
    }
    const to = !last ? from : isEdge(last) ? last[2] : last.to;
    const length = children.reduce((sum: Length, child) => plus(sum, isEdge(child) ? 1 : child.length), 0);
    const part = { symbol: rule.head, rule: text.part, line: rule.line, from, to, length, children };
    const entry = { part, hash, next };
    this.#known.set(hash, entry);
    return entry;
  }
}
