// The cost model: how long one product takes on WebAssembly, and how long it would take to send it to a GPU.

import { threadCount } from "../wasm/pool.js";
import type { CompactProduct } from "../webgpu/compact.js";
import { PANEL_SIDE, workOf } from "../webgpu/dense/product.js";
import type { Timing } from "../webgpu/timing.js";
import { type Resources, wasmMs } from "./workload.js";

/** Words of the dense operands and result that the host packs or unpacks in a millisecond (bench/studies/offload.mjs). */
const HOST_WORDS_PER_MS = 5e4;
/** The estimates are rough, so the GPU must promise to be this many times faster. */
const MARGIN = 2;
/** The most that the host's dense copies may take. */
const MAX_DENSE_BYTES = 2 ** 30;

/** No real GPU beats this one, so if it would not win there is no need to look for one. */
export const IDEAL: Timing = { latencyMs: 0, workPerMs: Number.POSITIVE_INFINITY };

/** WebAssembly multiplies each distinct left row once, and ORs each distinct right row into it once. */
export function onWasmMs({ left, right, leftRows, rightRows, shape }: CompactProduct): number {
  let [unions, blocks] = [0, 0];
  for (const handle of leftRows.keys()) unions += Math.min(left.lengthOfHandle(handle), rightRows.size);
  for (const handle of rightRows) blocks += Math.min(right.lengthOfHandle(handle), shape.columnWords / 4);
  return wasmMs(left.size, shape.rows, unions / Math.max(1, shape.rows), blocks / Math.max(1, rightRows.size));
}

function denseWords({ shape: { rows, innerWords, columnWords } }: CompactProduct): number {
  return rows * innerWords + 32 * innerWords * columnWords + rows * columnWords;
}

export function onGpuMs(product: CompactProduct, { latencyMs, workPerMs }: Timing): number {
  const { shape } = product;
  const readbacks = Math.ceil(shape.rows / PANEL_SIDE) * Math.ceil((32 * shape.columnWords) / PANEL_SIDE);
  return denseWords(product) / HOST_WORDS_PER_MS + readbacks * latencyMs + workOf(shape) / workPerMs;
}

/** WebAssembly is credited with a perfect speed-up from its threads. */
export const gpuWins = (
  product: CompactProduct,
  timing: Timing,
  { memoryLimit = MAX_DENSE_BYTES, threads }: Resources,
): boolean =>
  4 * denseWords(product) <= Math.min(memoryLimit, MAX_DENSE_BYTES) &&
  MARGIN * onGpuMs(product, timing) < onWasmMs(product) / threadCount(threads);
