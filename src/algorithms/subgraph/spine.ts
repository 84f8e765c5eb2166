// The inside system of the matched subgraph. Whatever the start symbol's formula has outside brackets and recursion is
// regular, and becomes an automaton: the spine. Each state is a relation with a single column, which has the vertices
// from which a path can go on from that state to a target. So only what a transition reads is a matrix of pairs.
import type { Matrix } from "../../backends/backend.js";
import { copy, type Definition, product, type System, type Term } from "../../backends/system.js";
import { type Equations, emit } from "../../compiler/emit.js";
import type { Formula } from "../../compiler/formula.js";

/** Each state costs a pass over the vertices, so this bounds the leaves that unfolding variables adds. Not tuned. */
const MAX_UNFOLDED = 64;

export interface Inside {
  readonly system: System;
  /** The first state. It has the pair (v, 0) if an accepted path leads from v to a target. */
  readonly root: number;
}

/** A move to another state, by a pair of a formula or else by the empty word. */
interface Transition {
  readonly reads?: Formula;
  readonly next: number;
}

/** Each state's transitions. A path ends at state 0. */
function automatonOf({ definitions }: Equations, start: Formula): { states: Transition[][]; first: number } {
  const states: Transition[][] = [[]];
  const add = (transitions: Transition[]): number => states.push(transitions) - 1;
  const unfolding = new Set([start]);
  let unfolded = 0;

  function transitionsOf(formula: Formula, next: number): Transition[] {
    const { kind, items } = formula;
    if (kind === "union") return items.flatMap((item) => transitionsOf(item, next));
    if (kind === "sequence") {
      const rest = items.slice(1).reduceRight((after, item) => stateOf(item, after), next);
      return items.length === 0 ? [{ next }] : transitionsOf(items[0], rest);
    }
    if (kind === "star") {
      const loop = add([]);
      states[loop] = [{ next }, ...transitionsOf(items[0], loop)];
      return [{ next: loop }];
    }
    const body = definitions.get(formula);
    if (!body || unfolding.has(formula) || unfolded + body.leaves > MAX_UNFOLDED) return [{ reads: formula, next }];
    unfolded += body.leaves;
    unfolding.add(formula);
    const transitions = transitionsOf(body, next);
    unfolding.delete(formula);
    return transitions;
  }

  function stateOf(formula: Formula, next: number): number {
    const transitions = transitionsOf(formula, next);
    return transitions.length === 1 && !transitions[0].reads ? transitions[0].next : add(transitions);
  }

  return { states, first: stateOf(definitions.get(start) as Formula, 0) };
}

/** `pairs` is the start symbol's matrix, if that is known. */
export function withSpine(equations: Equations, start: Formula, targets: Uint32Array, pairs?: Matrix): Inside {
  const { states, first } = automatonOf(equations, start);
  const read = [...new Set(states.flat().flatMap(({ reads }) => reads ?? []))];
  const { system, outputs } = emit(equations, read, new Map(pairs && [[start, pairs]]));
  const relationOf = new Map(read.map((formula, at) => [formula, outputs[at]]));
  const offset = system.relations.length;
  const termOf = ({ reads, next }: Transition): Term =>
    reads ? product(relationOf.get(reads) as number, offset + next) : copy(offset + next);
  const spine = states.map((transitions): Definition => ({ kind: "sum", terms: transitions.map(termOf) }));
  spine[0] = { kind: "edges", edges: { from: targets, to: new Uint32Array(targets.length) } };
  return { system: { ...system, relations: [...system.relations, ...spine] }, root: offset + first };
}
