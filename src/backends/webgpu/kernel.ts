// Shaders, and their pipelines. A pipeline is compiled once for each device, off the calling thread.
import { getOrInsert } from "../../support/collections.js";

/** A compute shader. Its entry point is `main`. Binding 0 is its parameters, a uniform; its buffers follow in order. */
export interface Kernel {
  readonly name: string;
  readonly code: string;
}

export interface Pipeline {
  readonly pipeline: GPUComputePipeline;
  readonly layout: GPUBindGroupLayout;
}

/** GPUShaderStage.COMPUTE, which is not a global in Node. */
const COMPUTE = 4;
const BINDING_TYPES: Record<string, GPUBufferBindingType> = { read: "read-only-storage", read_write: "storage" };

const pipelines = new WeakMap<GPUDevice, Map<Kernel, Promise<Pipeline>>>();

/** WGSL has no imports, so a kernel is joined to the declarations that it shares. */
export const kernelOf = (name: string, ...parts: string[]): Kernel => ({ name, code: parts.join("\n") });

/** The layout has every binding that the code declares. WebGPU's own would leave out those that `main` does not use. */
async function compile(device: GPUDevice, { name: label, code }: Kernel): Promise<Pipeline> {
  const entries = Array.from(code.matchAll(/@binding\((\d+)\) var<\w+(?:, (\w+))?>/g), ([, binding, access]) => ({
    binding: Number(binding),
    visibility: COMPUTE,
    buffer: { type: access ? BINDING_TYPES[access] : "uniform" },
  }));
  const layout = device.createBindGroupLayout({ label, entries });
  const pipeline = await device.createComputePipelineAsync({
    label,
    layout: device.createPipelineLayout({ bindGroupLayouts: [layout] }),
    compute: { module: device.createShaderModule({ label, code }), entryPoint: "main" },
  });
  return { pipeline, layout };
}

export function pipelineOf(device: GPUDevice, kernel: Kernel): Promise<Pipeline> {
  const compiled = getOrInsert(pipelines, device, () => new Map<Kernel, Promise<Pipeline>>());
  const pipeline = getOrInsert(compiled, kernel, () => compile(device, kernel));
  pipeline.catch(() => compiled.delete(kernel));
  return pipeline;
}
