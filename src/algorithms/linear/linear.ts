// LinIndex (Alpay and Sarioglu, algorithm 3). In terminal-anchored normal form a fact grows by one edge at a time:
//   A -> a B:   u -a-> x  and  B(x, v)   give  A(u, v)
//   A -> B a:   B(u, x)  and  x -a-> v   give  A(u, v)
// Each fact is propagated once, and so meets each edge at its ends once for each rule: O(|P|·m·n) in all.

import { type AnchoredGrammar, anchoredForm, EMPTY_STATE } from "../../grammar/classes/linear.js";
import { unsuited } from "../../grammar/classes/refusal.js";
import type { Graph } from "../../graph/graph.js";
import { lowestBit } from "../../support/bits.js";
import { CfpqError } from "../../support/errors.js";
import { printBytes } from "../../support/print-bytes.js";
import type { Algorithm } from "../algorithm.js";
import { Facts, FROM, INDEX, STATE } from "./facts.js";
import { ANY, Steps } from "./steps.js";

/** This only bounds memory where the user sets no limit, and is not tuned. */
const DEFAULT_MEMORY_LIMIT = 2 ** 31;
/** Words of facts between checks for progress and abort, which cost about one word. Only a bound, not tuned. */
const WORDS_PER_CHECK = 1024;

function budgetOf(limit: number): (bytes: number) => void {
  let taken = 0;
  return (bytes) => {
    taken += bytes;
    if (taken <= limit) return;
    const need = `linear needs more than ${printBytes(limit)}`;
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
  /** The facts being spread end at 32·words[i] + b, for each i below `count` and each bit b of bits[i]. */
  readonly #words: Int32Array;
  readonly #bits: Int32Array;
  #count = 0;

  constructor(graph: Graph, form: AnchoredGrammar, reserve: (bytes: number) => void) {
    this.facts = new Facts(graph.vertexCount, reserve);
    this.#words = new Int32Array(Math.ceil(graph.vertexCount / 32));
    this.#bits = new Int32Array(this.#words.length);
    this.#indexed = form.indexed;
    this.#left = new Steps(graph, form, "left", reserve);
    this.#right = new Steps(graph, form, "right", reserve);
    this.#uses = form.indexed.map(() => ({ units: [], left: false, right: false }));
    for (const { head, inner, terminal, side } of form.rules)
      if (terminal) this.#uses[inner][side] = true;
      else this.#uses[inner].units.push(head);
  }

  /** Applies every rule to the empty path at a vertex. */
  start(vertex: number): void {
    this.#words[0] = vertex >>> 5;
    this.#bits[0] = 1 << vertex;
    this.#count = 1;
    this.#spread(EMPTY_STATE, ANY, vertex);
  }

  /** Applies every rule to a row's fresh facts, and returns how many words they were in. */
  advance(row: number): number {
    const { rows } = this.facts;
    this.#count = this.facts.takeFresh(row, this.#words, this.#bits);
    this.#spread(rows[row + STATE], rows[row + INDEX], rows[row + FROM]);
    return this.#count;
  }

  #spread(state: number, index: number, from: number): void {
    const { units, left, right } = this.#uses[state];
    for (const head of units) this.#copyTo(head, this.#indexed[head] ? index : ANY, from);
    if (left && (this.#left.touched[from >>> 5] >>> from) & 1) this.#walk(this.#left, from, state, index, from);
    for (let at = 0; right && at < this.#count; at++) {
      const word = this.#words[at];
      for (let rest = this.#bits[at] & this.#right.touched[word]; rest !== 0; rest &= rest - 1)
        this.#walk(this.#right, 32 * word + lowestBit(rest), state, index, from);
    }
  }

  #copyTo(state: number, index: number, from: number): void {
    const row = this.facts.rowOf(state, index, from);
    for (let at = 0; at < this.#count; at++) this.facts.add(row, this.#words[at], this.#bits[at]);
  }

  /**
   * Applies the steps at a vertex. A left step extends all the facts being propagated, and a right step the one that
   * ends there.
   */
  #walk(steps: Steps, vertex: number, state: number, index: number, from: number): void {
    const { facts } = this;
    // A fact with an index takes the steps that join on none, and then those that join on its own.
    for (let joinedOn = ANY; ; joinedOn = index) {
      const end = index === ANY ? steps.seek(vertex, state + 1, ANY) : steps.seek(vertex, state, joinedOn + 1);
      for (let step = steps.seek(vertex, state, joinedOn); step < end; step++) {
        const head = steps.head[step];
        const far = steps.far[step];
        const kept = this.#indexed[head] ? index || steps.index[step] : ANY;
        if (steps === this.#left) this.#copyTo(head, kept, far);
        else facts.add(facts.rowOf(head, kept, from), far >>> 5, 1 << far);
      }
      if (joinedOn === index) return;
    }
  }
}

export const linear: Algorithm = async ({ graph, grammar }, { monitor, memoryLimit = DEFAULT_MEMORY_LIMIT }) => {
  const form = anchoredForm(grammar);
  if ("reason" in form) throw unsuited("linear", form, grammar);
  const propagation = new Propagation(graph, form, budgetOf(memoryLimit));
  const { facts } = propagation;

  for (let vertex = 0; vertex < graph.vertexCount; vertex++) {
    propagation.start(vertex);
    if (vertex % WORDS_PER_CHECK === 0 && monitor.due) await monitor.pause();
  }
  let unchecked = 0;
  for (let queue = facts.takeQueue(); queue.length > 0; queue = facts.takeQueue()) {
    monitor.rounds++;
    for (let at = 0; at < queue.length; at++) {
      unchecked += propagation.advance(queue[at]);
      if (unchecked < WORDS_PER_CHECK) continue;
      unchecked = 0;
      if (monitor.due) await monitor.pause();
    }
  }
  return { relation: facts.pairsOf(form.start, ANY), details: { rules: form.rules.length } };
};
