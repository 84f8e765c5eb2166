// LinIndex (Alpay and Sarioglu, algorithm 3). In terminal-anchored normal form a fact grows by one edge at a time:
//   A -> a B:   u -a-> x  and  B(x, v)   give  A(u, v)
//   A -> B a:   B(u, x)  and  x -a-> v   give  A(u, v)
// Each fact is propagated once, and so meets each edge at its ends once for each rule: O(|P|·m·n) in all.

import { type AnchoredGrammar, anchoredForm, EMPTY_STATE } from "../../grammar/classes/linear.js";
import { unsuited } from "../../grammar/classes/refusal.js";
import type { Graph } from "../../graph/graph.js";
import { lowestBit } from "../../support/bits.js";
import { CfpqError } from "../../support/errors.js";
import type { Algorithm } from "../algorithm.js";
import { Facts, FROM, INDEX, STATE, WORD } from "./facts.js";
import { ANY, Steps } from "./steps.js";

const DEFAULT_MEMORY_LIMIT = 2 ** 31;
/** Reading the clock costs as much as propagating a cell, so it is done once for this many. */
const CELLS_PER_CHECK = 1024;

function budgetOf(limit: number): (bytes: number) => void {
  let taken = 0;
  return (bytes) => {
    taken += bytes;
    if (taken <= limit) return;
    const need = `linear needs more than ${+(limit / 2 ** 20).toFixed(2)} MiB`;
    throw new CfpqError("out-of-memory", `${need}; raise the memory limit, or use closure, which shares equal rows`);
  };
}

class Propagation {
  readonly facts: Facts;
  readonly #indexed: readonly boolean[];
  readonly #left: Steps;
  readonly #right: Steps;
  /** For each state B: the A of each rule A -> B, and whether a terminal is ever put on either side of B. */
  readonly #uses: { units: number[]; left: boolean; right: boolean }[];

  constructor(graph: Graph, form: AnchoredGrammar, reserve: (bytes: number) => void) {
    this.facts = new Facts(reserve);
    this.#indexed = form.indexed;
    this.#left = new Steps(graph, form, "left", reserve);
    this.#right = new Steps(graph, form, "right", reserve);
    this.#uses = form.indexed.map(() => ({ units: [], left: false, right: false }));
    for (const { head, inner, terminal, side } of form.rules)
      if (terminal) this.#uses[inner][side] = true;
      else this.#uses[inner].units.push(head);
  }

  /** Applies every rule to the facts (state, index, from, 32·word + b), for each bit b. */
  spread(state: number, index: number, from: number, word: number, bits: number): void {
    const { units, left, right } = this.#uses[state];
    for (const head of units) this.facts.add(head, this.#indexed[head] ? index : ANY, from, word, bits);
    if (left && (this.#left.touched[from >>> 5] >>> from) & 1) this.#walk(this.#left, from, state, index, word, bits);
    if (right)
      for (let rest = bits & this.#right.touched[word]; rest !== 0; rest &= rest - 1)
        this.#walk(this.#right, 32 * word + lowestBit(rest), state, index, from, 0);
  }

  /** Takes the steps at one end of some facts. The other end is a word of bits on the left, and a vertex on the right. */
  #walk(steps: Steps, vertex: number, state: number, index: number, other: number, bits: number): void {
    // A fact with an index takes the steps that join on none, and then those that join on its own.
    for (let wanted = ANY; ; wanted = index) {
      const end = index === ANY ? steps.seek(vertex, state + 1, ANY) : steps.seek(vertex, state, wanted + 1);
      for (let step = steps.seek(vertex, state, wanted); step < end; step++) {
        const head = steps.head[step];
        const far = steps.far[step];
        const kept = this.#indexed[head] ? index || steps.index[step] : ANY;
        if (steps === this.#left) this.facts.add(head, kept, far, other, bits);
        else this.facts.add(head, kept, other, far >>> 5, 1 << far);
      }
      if (wanted === index) return;
    }
  }
}

export const linear: Algorithm = async ({ graph, grammar }, { monitor, memoryLimit = DEFAULT_MEMORY_LIMIT }) => {
  const form = anchoredForm(grammar);
  if ("reason" in form) throw unsuited("linear", form, grammar);
  const propagation = new Propagation(graph, form, budgetOf(memoryLimit));
  const { facts } = propagation;
  let done = 0;

  for (let vertex = 0; vertex < graph.vertexCount; vertex++) {
    propagation.spread(EMPTY_STATE, ANY, vertex, vertex >>> 5, 1 << vertex);
    if (++done % CELLS_PER_CHECK === 0 && monitor.due) await monitor.pause();
  }
  for (let queue = facts.takeQueue(); queue.length > 0; queue = facts.takeQueue()) {
    monitor.rounds++;
    for (let at = 0; at < queue.length; at++) {
      const { cells } = facts;
      const cell = queue[at];
      const fresh = facts.takeFresh(cell);
      propagation.spread(cells[cell + STATE], cells[cell + INDEX], cells[cell + FROM], cells[cell + WORD], fresh);
      if (++done % CELLS_PER_CHECK === 0 && monitor.due) await monitor.pause();
    }
  }
  return { relation: facts.rowsOf(form.start, graph.vertexCount), details: { rules: form.rules.length } };
};
