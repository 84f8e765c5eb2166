// A bracket's edges on the device, sorted as kernels/bracket.wgsl searches them.
import { firstVertices, type IndexedEdges } from "../../graph/edges.js";
import { concatenate } from "../../support/collections.js";
import { gather, runStarts } from "../../support/sort.js";
import type { Gpu } from "./gpu.js";
import { SIDE } from "./tiles.js";

/** The u32s of an `Edge`. */
const EDGE_FIELDS = 4;
/** One invocation pairs a run of opening edges with a run of closing edges, so a hub's runs are cut at this length. */
const MAX_RUN = 1024;

/** Some consecutive edges of a sorted list. A run is the edges with one sort key. */
interface Part {
  readonly buffers: readonly [edges: GPUBuffer, starts: GPUBuffer];
  readonly count: number;
  readonly longestRun: number;
}

export interface Bracket {
  readonly openings: readonly Part[];
  readonly closings: readonly Part[];
}

/** The `Starts` of some edges, given the line of each. */
function startsOf(lines: Uint32Array): Uint32Array {
  const [first] = lines;
  const count = lines[lines.length - 1] - first + 1;
  const fromFirst = lines.map((line) => line - first);
  return concatenate([Uint32Array.of(first, count), runStarts(fromFirst, count)]);
}

/** `inner` has the end of each edge that touches the inner matrix. */
function uploadSorted(gpu: Gpu, { from, to, index }: IndexedEdges, inner: Uint32Array, keys: Uint32Array): Part[] {
  const lines = inner.map((vertex) => vertex / SIDE);
  const compare = (a: number, b: number): number => lines[a] - lines[b] || keys[a] - keys[b];
  const order = firstVertices(from.length).sort(compare);
  const words = new Uint32Array(EDGE_FIELDS * order.length);
  order.forEach((edge, at) => {
    words.set([keys[edge], index[edge], from[edge], to[edge]], EDGE_FIELDS * at);
  });

  const parts: Part[] = [];
  const maxCount = Math.floor(gpu.maxBytes / (4 * EDGE_FIELDS));
  for (let first = 0, end = 0; first < order.length; first = end) {
    let longestRun = 0;
    for (let run = 0; end < order.length && end - first < maxCount && run < MAX_RUN; end++) {
      run = end > first && compare(order[end - 1], order[end]) === 0 ? run + 1 : 1;
      longestRun = Math.max(longestRun, run);
    }
    const edges = gpu.upload(words.subarray(EDGE_FIELDS * first, EDGE_FIELDS * end));
    const starts = gpu.upload(startsOf(gather(lines, order.subarray(first, end))));
    parts.push({ buffers: [edges, starts], count: end - first, longestRun });
  }
  return parts;
}

export const uploadBracket = (gpu: Gpu, open: IndexedEdges, close: IndexedEdges): Bracket => ({
  openings: uploadSorted(gpu, open, open.to, open.to),
  closings: uploadSorted(gpu, close, close.from, close.index),
});

export function releaseBracket(gpu: Gpu, { openings, closings }: Bracket): void {
  for (const { buffers } of [...openings, ...closings]) for (const buffer of buffers) gpu.release(buffer);
}
