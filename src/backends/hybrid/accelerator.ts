// Finds a GPU that `auto` may use.

import { CfpqError } from "../../support/errors.js";
import { adapterOf, platformDevice } from "../webgpu/device.js";
import { type Timing, timingOf } from "../webgpu/timing.js";
import type { Resources } from "./workload.js";

export interface Accelerator {
  readonly device: GPUDevice;
  readonly name: string;
  readonly timing: Timing;
}

/** A timed hardware device, or the reason why there is none. Throws if there is one and it fails. */
export async function findAccelerator(options: Resources): Promise<Accelerator | string> {
  let device: GPUDevice;
  try {
    device = (options.device as GPUDevice | undefined) ?? (await platformDevice());
  } catch (error) {
    if (error instanceof CfpqError) return error.message;
    throw error;
  }
  const { name, isSoftware } = adapterOf(device);
  if (isSoftware) return `the only WebGPU adapter, ${name}, runs on the CPU and is slower than WebAssembly`;
  return { device, name, timing: await timingOf(device) };
}
