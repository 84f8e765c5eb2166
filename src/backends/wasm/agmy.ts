// The AGMY product on the kernels of wasm/agmy.ts, a strip of columns at a time.
import type { Monitor } from "../../support/monitor.js";
import type { AgmyTask } from "../agmy.js";
import type { Instance } from "./instance.js";
import type { Address, Kernels } from "./kernels.js";

interface AgmyKernels extends Kernels {
  agmyTerms(planes: Address, stride: number, codes: Address): Address;
  agmyStrip(terms: Address, right: Address, product: Address, stride: number, at: number, code: Address): void;
}

export async function agmyProduct(
  instance: Instance,
  { left, right, stride, code }: AgmyTask,
  monitor: Monitor,
): Promise<Uint32Array> {
  const kernels = instance.kernels as AgmyKernels;
  const leftCode = instance.upload(code.left);
  const rightCode = instance.upload(code.right, code.masks);
  const factor = instance.upload(right);
  // Once the left factor is coded, the product takes its place.
  const planes = instance.upload(left);
  const terms = kernels.agmyTerms(planes, stride, leftCode);
  try {
    for (let at = 0; at < stride; at++) {
      kernels.agmyStrip(terms, factor, planes, stride, at, rightCode);
      if (monitor.due) await monitor.pause();
    }
    return instance.words(planes, left.length).slice();
  } finally {
    if (!instance.isBroken)
      for (const address of [leftCode, rightCode, factor, planes, terms]) kernels.release(address);
  }
}
