// Finds a GPU that `auto` may use.

import { CfpqError } from "../../support/errors.js";
import type { Backend } from "../backend.js";
import { adapterOf, platformDevice } from "../webgpu/device.js";
import { type Timing, timingOf } from "../webgpu/timing.js";
import type { Resources } from "./workload.js";

export interface Accelerator {
  readonly device: GPUDevice;
  readonly name: string;
  readonly timing: Timing;
}

/** A hardware device, or the reason why there is none. */
async function findHardware(options: Resources): Promise<GPUDevice | string> {
  let device: GPUDevice;
  try {
    device = (options.device as GPUDevice | undefined) ?? (await platformDevice());
  } catch (error) {
    if (error instanceof CfpqError) return error.message;
    throw error;
  }
  const { name, isSoftware } = adapterOf(device);
  return isSoftware ? `the only WebGPU adapter, ${name}, runs on the CPU and is slower than WebAssembly` : device;
}

/** A timed hardware device, or the reason why there is none. Throws if there is one and it fails. */
export async function findAccelerator(options: Resources): Promise<Accelerator | string> {
  const device = await findHardware(options);
  return typeof device === "string" ? device : { device, name: adapterOf(device).name, timing: await timingOf(device) };
}

export async function openHardware(options: Resources): Promise<Backend | undefined> {
  const device = await findHardware(options);
  if (typeof device === "string") return undefined;
  return (await import("../webgpu/backend.js")).WebGpuBackend.open({ device, memoryLimit: options.memoryLimit });
}
