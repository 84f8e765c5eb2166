// What a sample of edges says about where they lead, which decides how rows that follow them are best visited.
import { Words } from "../memory/arrays";

/** The handles of fewer vertices than this stay in the cache, and so do those of vertices a quarter as far apart. */
const CACHED_VERTICES: u32 = 1 << 15;
const SAMPLES: u32 = 64;

/** Flags. */
export enum Locality {
  /** The edges are many, and mostly lead far away: see evaluate/prefetch.ts. */
  SCATTERED = 1,
  /** They mostly lead to lower vertices, so a search that starts from the lowest finds their rows finished. */
  DESCENDING = 2,
}

let edges: u64 = 0;
let samples: u32 = 0;
let far: u32 = 0;
let down: u32 = 0;

export function sampleEdges(from: Words, to: Words, count: u32): void {
  edges += count;
  for (let edge: u32 = 0; edge < count; edge += count / SAMPLES + 1) {
    samples++;
    far += u32(u32(abs<i32>(to.get(edge) - from.get(edge))) > CACHED_VERTICES >> 2);
    down += u32(to.get(edge) < from.get(edge));
  }
}

/** Of the edges that were sampled since the last call. */
export function takeLocality(size: u32): Locality {
  const isScattered = min<u64>(size, edges) >= CACHED_VERTICES && far > samples >> 1;
  const locality = (isScattered ? Locality.SCATTERED : 0) | (down > samples >> 1 ? Locality.DESCENDING : 0);
  edges = samples = far = down = 0;
  return locality;
}
