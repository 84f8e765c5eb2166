// How fast a device really is: a short timing of the dense product, taken once for each device.
import { getOrInsert } from "../../support/collections.js";
import { denseProduct, type Shape, workOf } from "./dense/product.js";
import { Gpu } from "./gpu.js";

export interface Timing {
  /** The least that a product takes: one round trip. */
  readonly latencyMs: number;
  /** In the units of `workOf`. */
  readonly workPerMs: number;
}

/** The sides of the products timed. Each is eight times the work of the last, and they stop at the first slow one. */
const SIDES = [1024, 2048, 4096];
const SLOW_MS = 20;

const timings = new WeakMap<GPUDevice, Promise<Timing>>();

async function time(gpu: Gpu, shape: Shape): Promise<number> {
  const noise = (length: number): Uint32Array => new Uint32Array(length).map((_, at) => Math.imul(at + 1, 0x9e3779b1));
  const [left, right] = [noise(shape.rows * shape.innerWords), noise(32 * shape.innerWords * shape.columnWords)];
  const began = performance.now();
  await denseProduct(gpu, shape, left, right);
  return performance.now() - began;
}

async function measure(device: GPUDevice): Promise<Timing> {
  const gpu = new Gpu(device);
  try {
    const tiny = { rows: 1, innerWords: 4, columnWords: 4 };
    await time(gpu, tiny); // This one compiles the kernel.
    const latencyMs = await time(gpu, tiny);
    let workPerMs = 0;
    for (const side of SIDES) {
      const shape = { rows: side, innerWords: side / 32, columnWords: side / 32 };
      const ms = await time(gpu, shape);
      // The transfers are in this time too, so the rate errs on the side of WebAssembly. A browser's clock is coarse.
      workPerMs = workOf(shape) / Math.max(1, ms);
      if (ms > SLOW_MS) break;
    }
    return { latencyMs, workPerMs };
  } finally {
    gpu.close();
  }
}

export function timingOf(device: GPUDevice): Promise<Timing> {
  const timing = getOrInsert(timings, device, () => measure(device));
  timing.catch(() => timings.delete(device));
  return timing;
}
