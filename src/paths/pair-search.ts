// The parser's search for the shortest path between two vertices, in turns.
//
// It begins with a parser that spreads evenly from the source, and that later targets can take up. Once that has cost
// as much as estimates would, it starts again with them.
import type { Monitor } from "../support/monitor.js";
import type { Runnable } from "./anchored.js";
import { estimateCount, estimatesFor } from "./estimates.js";
import { mostBytes, NONE } from "./items.js";
import { Parser } from "./parser.js";

/** A join, with the items that it leads to, takes about as long as this many estimates. */
const ESTIMATES_A_JOIN = 8;
/** The search does without estimates that would take more than this share of its memory. */
const MEMORY_SHARE = 1 / 4;

export interface Pair {
  readonly source: number;
  readonly target: number;
  readonly monitor: Monitor;
  readonly memoryLimit?: number;
}

export class PairSearch {
  #call: number;
  /** The parser's count of joins at which it is replaced. */
  #aimsAt: number;

  constructor(
    private readonly machine: Runnable,
    /** Replaced by the one that has estimates. */
    public parser: Parser,
    private readonly pair: Pair,
  ) {
    this.#call = parser.start(pair.source);
    const count = estimateCount(machine);
    const fits = count * Int32Array.BYTES_PER_ELEMENT <= MEMORY_SHARE * mostBytes(pair.memoryLimit);
    this.#aimsAt = fits ? parser.joins + count / ESTIMATES_A_JOIN : Infinity;
  }

  /** The parser's item for the path, or NONE. */
  get found(): number {
    return this.parser.endAt(this.#call, this.pair.target);
  }

  /** Makes about this many joins, and returns whether it then has the path, or knows that there is none. */
  async run(joins: number): Promise<boolean> {
    const { parser } = this;
    const { source, target, monitor, memoryLimit } = this.pair;
    const last = parser.joins + joins;
    const stop = Math.min(last, this.#aimsAt);
    const hasMore = await parser.run(monitor, () => this.found !== NONE || parser.joins >= stop);
    if (!hasMore || this.found !== NONE) return true;
    if (parser.joins >= last) return false;
    const estimates = await estimatesFor(this.machine, target, monitor);
    this.parser = new Parser(this.machine, { memoryLimit, estimates });
    this.#call = this.parser.start(source);
    this.#aimsAt = Infinity;
    return this.run(last - parser.joins);
  }
}
