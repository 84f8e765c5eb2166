// Witnesses from the top down, once it is known where calls return. Each known call has a rank, and a run through its
// box whose own calls all rank lower. One search from one node finds that run, and each of its calls is then proved in
// the same way. Ranks only fall, so this ends, and it looks at no call that the witness does not make.
import { getOrInsert } from "../../support/collections.js";
import { NONE } from "../items.js";
import type { Box } from "../machine.js";
import type { Proofs, Step } from "../witnesses.js";
import { SITE } from "./product.js";
import { type Call, type Calls, Search } from "./search.js";

interface Fact extends Call {
  readonly box: Box;
  readonly entry: number;
}

/** Searches are kept to be resumed, since a source's targets need the same few. These bound them, and their nodes. */
const MOST_KEPT = 16;
const MOST_KEPT_NODES = 2 ** 21;

export class Descent implements Proofs {
  readonly #facts: Fact[] = [];
  readonly #numbers = new Map<string, number>();
  /** By entry and rank, with the latest used last. */
  readonly #searches = new Map<string, Search>();

  constructor(private readonly calls: Calls) {}

  /** The pair must have a run whose calls rank below `rank`. */
  factOf(from: number, to: number, rank: number): number {
    const { product } = this.calls;
    const { root } = product.machine;
    const [entry, end] = [product.nodeAt(root.start, from), product.nodeAt(root.end, to)];
    return this.#numberOf({ box: root, entry, end, rank });
  }

  originOf(fact: number): number {
    return this.calls.product.vertexOf(this.#facts[fact].entry);
  }

  stepsOf(fact: number): Step[] {
    const { product } = this.calls;
    const { box, entry, end, rank } = this.#facts[fact];
    const search = this.#searchFrom(entry, rank);
    search.run(end);
    if (search.lengths[end] === Infinity) throw new Error("a pair of the answer has no run");

    const steps: Step[] = [];
    for (let node = end, before = search.before[node]; before !== NONE; before = search.before[node]) {
      const isCall = product.spans[2 * before] === SITE;
      steps.push(isCall ? this.#stepOfCall(before, node, rank) : product.stepBetween(before, node));
      node = isCall ? search.before[before] : before;
    }
    // The events of a derivation are those of the states that the run is really in, and not of their twins.
    let state = box.start;
    return steps.reverse().map((step) => {
      const move = product.twins.moveFrom(state, step.move);
      state = move.to;
      return { ...step, move };
    });
  }

  #numberOf(fact: Fact): number {
    return getOrInsert(this.#numbers, `${fact.entry} ${fact.end} ${fact.rank}`, () => this.#facts.push(fact) - 1);
  }

  #stepOfCall(site: number, node: number, below: number): Step {
    const { product } = this.calls;
    const move = product.moveOf(site);
    const { end, rank } = this.calls.callOf(site, node, below);
    const child = this.#numberOf({ box: move.callee as Box, entry: product.entryOf(site), end, rank });
    return { move, child, to: product.vertexOf(node) };
  }

  #searchFrom(entry: number, rank: number): Search {
    const searches = this.#searches;
    const key = `${entry} ${rank}`;
    const isKept = searches.has(key);
    const isFull = searches.size >= Math.min(MOST_KEPT, MOST_KEPT_NODES / this.calls.product.size);
    const [oldest] = searches.keys();
    const taken = isKept || !isFull ? key : oldest;
    const search = searches.get(taken) ?? new Search(this.calls);
    searches.delete(taken);
    searches.set(key, search);
    if (!isKept) search.start(entry, rank);
    return search;
  }
}
