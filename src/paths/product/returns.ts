// Where the calls of one site return, and after how many edges: the summary edges of Reps, Horwitz and Sagiv.
import { lowerBound } from "../../support/sorted.js";
import type { Call, Search } from "./search.js";

/** Three 32-bit fields and a length. */
export const BYTES_PER_RETURN = 20;

const NO_NUMBERS = new Int32Array(0);
const NO_LENGTHS = new Float64Array(0);

/** Parallel lists, in order of time. */
export class Returns {
  /** The node in which the callee ends. */
  ends = NO_NUMBERS;
  /** The node that the caller goes on from. */
  nodes = NO_NUMBERS;
  lengths = NO_LENGTHS;
  /** When each length was found. It was found from returns of earlier times alone. */
  times = NO_NUMBERS;

  /** The number of returns that were found before a time. */
  countBefore(time: number): number {
    const { times } = this;
    return times.length === 0 || times[times.length - 1] < time ? times.length : lowerBound(times, time);
  }

  /** The shortest call that returns to a node and was found before a time. */
  callTo(node: number, time: number): Call {
    const { nodes, lengths, times } = this;
    let best = nodes.indexOf(node);
    for (let at = best; at >= 0 && times[at] < time; at = nodes.indexOf(node, at + 1))
      if (lengths[at] < lengths[best]) best = at;
    return { end: this.ends[best], rank: times[best] };
  }

  /** Offers a search the returns from `first` up to `last`. On dense answers, most of the time is spent in this loop. */
  relax(search: Search, site: number, length: number, first: number, last = this.nodes.length): void {
    search.fit();
    const { nodes, lengths } = this;
    const known = search.lengths;
    for (let at = first; at < last; at++)
      if (length + lengths[at] < known[nodes[at]]) search.reach(nodes[at], length + lengths[at], site);
  }

  /** Takes some ends that are new or shorter, with their nodes. `lengths` has the callee's lengths now, by node. */
  update(ends: Uint32Array, nodes: Uint32Array, lengths: Float64Array, time: number): void {
    const old = { ...this };
    let count = ends.length;
    for (let at = 0; at < old.ends.length; at++) if (old.lengths[at] === lengths[old.ends[at]]) count++;
    this.ends = new Int32Array(count);
    this.nodes = new Int32Array(count);
    this.lengths = new Float64Array(count);
    this.times = new Int32Array(count).fill(time);
    let kept = 0;
    for (let at = 0; at < old.ends.length; at++) {
      if (old.lengths[at] !== lengths[old.ends[at]]) continue;
      this.ends[kept] = old.ends[at];
      this.nodes[kept] = old.nodes[at];
      this.times[kept++] = old.times[at];
    }
    this.ends.set(ends, kept);
    this.nodes.set(nodes, kept);
    for (let at = 0; at < count; at++) this.lengths[at] = lengths[this.ends[at]];
  }
}
