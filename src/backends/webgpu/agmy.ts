// The AGMY product on kernels/agmy.wgsl. The factors are cut into square parts that fit the device's limits.
import { agmyWgsl } from "../../generated/kernels.js";
import type { Monitor } from "../../support/monitor.js";
import { type AgmyTask, planeWords } from "../agmy.js";
import { MAX_WORK } from "./commands.js";
import type { Gpu } from "./gpu.js";
import { kernelOf } from "./kernel.js";

export const AGMY_KERNEL = kernelOf("agmy", agmyWgsl);

/** The words in a row of one part: as few parts as the limits allow, of equal size. */
function spanFor({ maxBytes, maxGroups }: Gpu, stride: number): number {
  const most = Math.min(Math.sqrt(maxBytes / (3 * 4 * planeWords(1))), maxGroups, Math.cbrt(MAX_WORK) / 32);
  return Math.ceil(stride / Math.ceil(stride / Math.max(1, Math.floor(most))));
}

export async function agmyProduct(
  gpu: Gpu,
  { left, right, stride, code }: AgmyTask,
  monitor: Monitor,
): Promise<Uint32Array> {
  const span = spanFor(gpu, stride);
  const words = 3 * planeWords(span);
  // A vec3u is aligned to four words.
  const parameters = [...code.left, span, ...code.right, 0, ...code.masks];

  /** Where each row of the part at (top, first) lies in the whole and in the part. Both count in 32 vertices. */
  function* rowsOfPart(top: number, first: number): Iterable<[whole: number, part: number, length: number]> {
    for (let plane = 0; plane < 3; plane++)
      for (let row = 0; row < 32 * Math.min(span, stride - top); row++)
        yield [
          plane * planeWords(stride) + (32 * top + row) * stride + first,
          plane * planeWords(span) + row * span,
          Math.min(span, stride - first),
        ];
  }

  function cut(bits: Uint32Array, top: number, first: number): Uint32Array {
    const part = new Uint32Array(words);
    for (const [from, to, length] of rowsOfPart(top, first)) part.set(bits.subarray(from, from + length), to);
    return part;
  }

  async function multiplyPart(top: number, first: number): Promise<Uint32Array> {
    const sum = gpu.allocate(4 * words);
    for (let inner = 0; inner < stride; inner += span) {
      const parts = [cut(left, top, inner), cut(right, inner, first)];
      if (parts.some((part) => part.every((word) => word === 0))) continue;
      const factors = parts.map((part) => gpu.upload(part));
      const buffers = [...factors, sum];
      gpu.dispatch({ kernel: AGMY_KERNEL, parameters, buffers, groups: [span, span], work: (32 * span) ** 3 });
      for (const factor of factors) gpu.release(factor);
    }
    const [part] = await gpu.read([{ buffer: sum, words }], monitor);
    gpu.release(sum);
    return part;
  }

  const bits = new Uint32Array(left.length);
  for (let top = 0; top < stride; top += span)
    for (let first = 0; first < stride; first += span) {
      const part = await multiplyPart(top, first);
      for (const [to, from, length] of rowsOfPart(top, first)) bits.set(part.subarray(from, from + length), to);
    }
  return bits;
}
