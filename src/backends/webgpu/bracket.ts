// A bracket's edges on the device, sorted as kernels/bracket.wgsl searches them.
import { firstVertices, type IndexedEdges } from "../../graph/edges.js";
import type { Gpu } from "./gpu.js";
import { SIDE } from "./tiles.js";

/** The u32s of an `Edge`. */
const EDGE_FIELDS = 5;
/** One invocation pairs a run of opening edges with a run of closing edges, so a hub's runs are cut at this length. */
const MAX_RUN = 1024;

/** Some consecutive edges of a sorted list. A run is the edges with one sort key. */
interface Part {
  readonly buffer: GPUBuffer;
  readonly count: number;
  readonly longestRun: number;
}

export interface Bracket {
  readonly openings: readonly Part[];
  readonly closings: readonly Part[];
}

function uploadSorted(gpu: Gpu, { from, to, index }: IndexedEdges, major: Uint32Array, minor: Uint32Array): Part[] {
  const compare = (a: number, b: number): number => major[a] - major[b] || minor[a] - minor[b];
  const order = firstVertices(from.length).sort(compare);
  const words = new Uint32Array(EDGE_FIELDS * order.length);
  order.forEach((edge, at) => {
    words.set([major[edge], minor[edge], index[edge], from[edge], to[edge]], EDGE_FIELDS * at);
  });

  const parts: Part[] = [];
  const maxCount = Math.floor(gpu.maxBytes / (4 * EDGE_FIELDS));
  for (let first = 0, end = 0; first < order.length; first = end) {
    let longestRun = 0;
    for (let run = 0; end < order.length && end - first < maxCount && run < MAX_RUN; end++) {
      run = end > first && compare(order[end - 1], order[end]) === 0 ? run + 1 : 1;
      longestRun = Math.max(longestRun, run);
    }
    const buffer = gpu.upload(words.subarray(EDGE_FIELDS * first, EDGE_FIELDS * end));
    parts.push({ buffer, count: end - first, longestRun });
  }
  return parts;
}

export function uploadBracket(gpu: Gpu, open: IndexedEdges, close: IndexedEdges): Bracket {
  const closingTiles = close.from.map((vertex) => vertex / SIDE);
  return {
    openings: uploadSorted(gpu, open, open.to, new Uint32Array(open.to.length)),
    closings: uploadSorted(gpu, close, closingTiles, close.index),
  };
}

export function releaseBracket(gpu: Gpu, { openings, closings }: Bracket): void {
  for (const { buffer } of [...openings, ...closings]) gpu.release(buffer);
}
