// The witness DAG (Alpay and Sarioglu): derivations in the user's rules, hash-consed, so that all paths of a result
// share what they have in common. They are put together from the events along a run of the machine:
//   enter   marks the start of a nonterminal
//   open    starts a rule. After a jump, the rule that jumped is still open, and this one will be its last child
//   wrap    ends the open rule, and starts a left-recursive one with that as its first child
//   exit    ends every rule since the mark
import type { Grammar, Rule } from "../grammar/grammar.js";
import { printRule } from "../grammar/print.js";
import type { Graph } from "../graph/graph.js";
import { remember } from "../support/collections.js";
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
}

/** Numbered facts, each a run of one box. No fact depends on itself. */
export interface Proofs {
  originOf(fact: number): number;
  stepsOf(fact: number): readonly Step[];
}

/** A derivation, its children, and its entries in the tables below. */
const BYTES_A_NODE = 512;

type Part = Derivation | PathEdge;

export class Witnesses {
  readonly #edges: EdgeNames;
  readonly #ids = new Map<Part | Rule, number>();
  readonly #texts = new Map<Rule, string>();
  readonly #known = new Map<string, Derivation>();
  readonly #proved = new WeakMap<Proofs, Map<number, Derivation>>();

  constructor(
    private readonly graph: Graph,
    private readonly grammar: Grammar,
  ) {
    this.#edges = new EdgeNames(graph);
  }

  async derivationOf(proofs: Proofs, goal: number, monitor: Monitor, memoryLimit?: number): Promise<Derivation> {
    const proved = this.#proved.get(proofs) ?? new Map<number, Derivation>();
    this.#proved.set(proofs, proved);
    for (const stack: { fact: number; steps?: readonly Step[] }[] = [{ fact: goal }]; stack.length > 0; ) {
      const top = stack[stack.length - 1];
      if (proved.has(top.fact)) stack.pop();
      else if (top.steps) proved.set(top.fact, this.#assemble(proofs.originOf(top.fact), top.steps, proved));
      else {
        top.steps = proofs.stepsOf(top.fact);
        for (const { move, child } of top.steps) if (move.callee) stack.push({ fact: child });
        checkMemory((this.#known.size + stack.length) * BYTES_A_NODE, memoryLimit);
        if (monitor.due) await monitor.pause();
      }
    }
    return proved.get(goal) as Derivation;
  }

  #assemble(origin: number, steps: readonly Step[], proved: ReadonlyMap<number, Derivation>): Derivation {
    let vertex = this.graph.parts.vertices.nameOf(origin);
    const parts: Part[] = [];
    /** Open rules, and marks, which have no rule. */
    const open: { rule?: Rule; from: string; firstPart: number }[] = [];
    const close = (): boolean => {
      const { rule, from, firstPart } = open.pop() as (typeof open)[number];
      if (rule) parts.push(this.#node(rule, from, vertex, parts.splice(firstPart)));
      return rule !== undefined;
    };
    const obey = (event: Event): void => {
      if (event.kind === "exit") while (close());
      else if (event.kind === "wrap") {
        const inner = open[open.length - 1];
        close();
        open.push({ ...inner, rule: event.rule });
      } else open.push({ rule: event.kind === "open" ? event.rule : undefined, from: vertex, firstPart: parts.length });
    };
    for (const { move, child } of steps) {
      move.eventsBefore.forEach(obey);
      const part = move.walk ? this.#edges.of(child, move.walk.backwards) : move.callee && proved.get(child);
      if (part) {
        parts.push(part);
        vertex = isEdge(part) ? part[2] : part.to;
      }
      move.eventsAfter.forEach(obey);
    }
    return parts[0] as Derivation;
  }

  #node(rule: Rule, from: string, to: string, children: readonly Part[]): Derivation {
    const ids = [rule, ...children].map((part) => remember(this.#ids, part, () => this.#ids.size));
    return remember(this.#known, `${ids} ${from}`, () => ({
      symbol: rule.head,
      rule: remember(this.#texts, rule, () => printRule(rule, this.grammar)),
      line: rule.line,
      from,
      to,
      length: children.reduce((sum: Length, child) => plus(sum, isEdge(child) ? 1 : child.length), 0),
      children,
    }));
  }
}
