// The parser's search for the shortest path between two vertices, which can be paused and resumed.
//
// It begins as Dijkstra's search from the source, which requests for other targets can reuse. Once that has cost as
// much as computing distance estimates to the target would, it starts again as an A* search with those estimates.
import type { Monitor } from "../support/monitor.js";
import type { Runnable } from "./anchored.js";
import { estimateCount, estimatesFor } from "./estimates.js";
import { mostBytes, NONE } from "./items.js";
import { Parser } from "./parser.js";

/** A join, with the items that it leads to, takes about as long as this many estimates. */
const ESTIMATES_PER_JOIN = 8;
/** The search does without estimates that would take more than this share of its memory. */
const MEMORY_SHARE = 1 / 4;

export interface Pair {
  readonly source: number;
  readonly target: number;
  readonly monitor: Monitor;
  readonly memoryLimit?: number;
}

export class PairSearch {
  /** The joins that it has made. */
  joins = 0;
  #call: number;
  /** The number of joins after which the search restarts with estimates. */
  #restartsAt: number;

  constructor(
    private readonly machine: Runnable,
    /** Replaced by the one that has estimates. */
    public parser: Parser,
    private readonly pair: Pair,
  ) {
    this.#call = parser.start(pair.source);
    const count = estimateCount(machine);
    const fits = count * Int32Array.BYTES_PER_ELEMENT <= MEMORY_SHARE * mostBytes(pair.memoryLimit);
    this.#restartsAt = fits ? parser.joins + count / ESTIMATES_PER_JOIN : Infinity;
  }

  /** The parser's item for the path, or NONE. */
  get found(): number {
    return this.parser.endAt(this.#call, this.pair.target);
  }

  /** Makes about this many joins, and returns whether it then has the path, or knows that there is none. */
  async run(joins: number): Promise<boolean> {
    const { parser } = this;
    const { source, target, monitor, memoryLimit } = this.pair;
    const first = parser.joins;
    const last = first + joins;
    const stop = Math.min(last, this.#restartsAt);
    const hasMore = await parser.run(monitor, () => this.found !== NONE || parser.joins >= stop);
    this.joins += parser.joins - first;
    if (!hasMore || this.found !== NONE) return true;
    if (parser.joins >= last) return false;
    const estimates = await estimatesFor(this.machine, target, monitor);
    this.parser = new Parser(this.machine, { memoryLimit, estimates });
    this.#call = this.parser.start(source);
    this.#restartsAt = Infinity;
    return this.run(last - parser.joins);
  }
}
