// What can be asked of the device, and how a run of such commands becomes one submit.
import { getOrInsert } from "../../support/collections.js";

/** A compute shader. Its entry point is `main`. Binding 0 is its parameters, a uniform; its buffers follow from 1. */
export interface Kernel {
  readonly name: string;
  readonly code: string;
}

export interface Dispatch {
  readonly kernel: Kernel;
  /** The u32 fields of the uniform, in order. */
  readonly parameters: readonly number[];
  readonly buffers: readonly GPUBuffer[];
  /** Workgroups along x, y and z, each at most `maxGroups`. */
  readonly groups: readonly [x: number, y?: number, z?: number];
  /** A bound on the steps of the innermost loops, over all invocations. The caller splits what passes MAX_WORK. */
  readonly work: number;
}

export type Command =
  | ({ readonly kind: "dispatch" } & Dispatch)
  | { readonly kind: "write"; readonly buffer: GPUBuffer; readonly words: Uint32Array }
  | { readonly kind: "clear"; readonly buffer: GPUBuffer }
  | {
      readonly kind: "copy";
      readonly from: GPUBuffer;
      readonly to: GPUBuffer;
      readonly at: number;
      readonly bytes: number;
    };

/**
 * The most work in one submit. Systems reset a GPU that is busy for about two seconds, and a slow integrated one, at
 * some 2^36 steps a second, needs a quarter of that.
 */
export const MAX_WORK = 2 ** 35;
const MAX_COMMANDS = 256;
/** WebGPU's default alignment of uniforms. */
const PARAMETER_WORDS = 64;
export const PARAMETER_BYTES = 4 * PARAMETER_WORDS * MAX_COMMANDS;

/** Cuts commands into submits. A write takes effect before its submit, so only other writes may precede it there. */
export function* submitsOf(commands: readonly Command[]): Iterable<Command[]> {
  let submit: Command[] = [];
  let work = 0;
  for (const command of commands) {
    const added = command.kind === "dispatch" ? command.work : 0;
    const isLateWrite = command.kind === "write" && submit.at(-1)?.kind !== "write";
    if (submit.length > 0 && (isLateWrite || submit.length === MAX_COMMANDS || work + added > MAX_WORK)) {
      yield submit;
      submit = [];
      work = 0;
    }
    submit.push(command);
    work += added;
  }
  if (submit.length > 0) yield submit;
}

const pipelines = new WeakMap<GPUDevice, Map<string, { pipeline: GPUComputePipeline; layout: GPUBindGroupLayout }>>();

function compiled(device: GPUDevice, { name: label, code }: Kernel) {
  const cache = getOrInsert(pipelines, device, () => new Map<string, never>());
  return getOrInsert(cache, code, () => {
    const module = device.createShaderModule({ label, code });
    const pipeline = device.createComputePipeline({ label, layout: "auto", compute: { module, entryPoint: "main" } });
    return { pipeline, layout: pipeline.getBindGroupLayout(0) };
  });
}

/** Encodes and submits commands. */
export class Submitter {
  /** By place in a submit, the last dispatch there. Each round repeats the one before, so its bind groups serve again. */
  readonly #bound: (Pick<Dispatch, "kernel" | "buffers"> & { readonly group: GPUBindGroup })[] = [];

  /** `uniforms` has PARAMETER_BYTES, and is overwritten by each submit. */
  constructor(
    private readonly device: GPUDevice,
    private readonly uniforms: GPUBuffer,
  ) {}

  #groupFor({ kernel, buffers }: Dispatch, at: number): GPUBindGroup {
    const last = this.#bound[at];
    if (last?.kernel === kernel && buffers.every((buffer, binding) => buffer === last.buffers[binding]))
      return last.group;
    const own = { buffer: this.uniforms, offset: 4 * PARAMETER_WORDS * at, size: 4 * PARAMETER_WORDS };
    const entries = [own, ...buffers.map((buffer) => ({ buffer }))].map((resource, binding) => ({ binding, resource }));
    const group = this.device.createBindGroup({ layout: compiled(this.device, kernel).layout, entries });
    this.#bound[at] = { kernel, buffers, group };
    return group;
  }

  submit(commands: readonly Command[]): void {
    const { device } = this;
    const encoder = device.createCommandEncoder();
    const parameters = new Uint32Array(PARAMETER_WORDS * commands.length);
    let pass: GPUComputePassEncoder | undefined;
    for (const [at, command] of commands.entries()) {
      if (command.kind === "dispatch") {
        parameters.set(command.parameters, PARAMETER_WORDS * at);
        pass ??= encoder.beginComputePass();
        pass.setPipeline(compiled(device, command.kernel).pipeline);
        pass.setBindGroup(0, this.#groupFor(command, at));
        pass.dispatchWorkgroups(...command.groups);
        continue;
      }
      pass?.end();
      pass = undefined;
      if (command.kind === "clear") encoder.clearBuffer(command.buffer);
      else if (command.kind === "copy")
        encoder.copyBufferToBuffer(command.from, 0, command.to, command.at, command.bytes);
      else device.queue.writeBuffer(command.buffer, 0, unshared(command.words));
    }
    pass?.end();
    device.queue.writeBuffer(this.uniforms, 0, parameters);
    device.queue.submit([encoder.finish()]);
  }
}

/** Node 20 crashes on a write from shared memory. */
const unshared = (words: Uint32Array): Uint32Array<ArrayBuffer> =>
  words.buffer instanceof ArrayBuffer ? (words as Uint32Array<ArrayBuffer>) : words.slice();
