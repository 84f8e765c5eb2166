// What can be asked of the device, and how a run of such commands becomes one submit.
import { getOrInsert } from "../../support/collections.js";
import type { Kernel, Pipeline } from "./kernel.js";

/** Workgroups along x, y and z, each at most `maxGroups`. */
export type Groups = readonly [x: number, y?: number, z?: number];

/** The bytes from one dispatch's `Groups` to the next, in a buffer of them. */
export const SIZE_BYTES = 16;

export interface Dispatch {
  readonly kernel: Kernel;
  /** The u32 fields of the uniform, in order. */
  readonly parameters: readonly number[];
  readonly buffers: readonly GPUBuffer[];
  /** Given by the host, or found at a place in a buffer where an earlier dispatch has written them. */
  readonly groups: Groups | { readonly sizes: GPUBuffer; readonly at: number };
  /** A bound on the steps of all invocations, unless the device bounds them itself. It must not pass MAX_WORK. */
  readonly work?: number;
}

/** Some words of a buffer, by default from its start. */
export interface Range {
  readonly buffer: GPUBuffer;
  readonly first?: number;
  readonly words: number;
}

export type Command =
  | { readonly kind: "dispatch"; readonly dispatch: Dispatch }
  | { readonly kind: "write"; readonly buffer: GPUBuffer; readonly words: Uint32Array }
  | { readonly kind: "clear"; readonly buffer: GPUBuffer; readonly first: number }
  | { readonly kind: "copy"; readonly from: Range; readonly buffer: GPUBuffer; readonly at: number };

/**
 * The most work in one submit. Systems reset a GPU that is busy for about two seconds, and a slow integrated one, at
 * some 2^36 steps a second, needs a quarter of that.
 */
export const MAX_WORK = 2 ** 35;
/** The different dispatches in one submit. The same one may be repeated any number of times. */
const MAX_DISPATCHES = 256;
/** WebGPU's default alignment of uniforms. */
const PARAMETER_WORDS = 64;
export const PARAMETER_BYTES = 4 * PARAMETER_WORDS * MAX_DISPATCHES;

function buffersOf(command: Command): readonly GPUBuffer[] {
  if (command.kind === "dispatch") return command.dispatch.buffers;
  return command.kind === "copy" ? [command.from.buffer, command.buffer] : [command.buffer];
}

/** Cuts commands into submits. A write takes effect before its submit, so nothing there may use its buffer earlier. */
export function* submitsOf(commands: readonly Command[]): Iterable<Command[]> {
  const empty = () => ({ commands: [] as Command[], used: new Set(), dispatches: new Set(), work: 0 });
  let submit = empty();
  for (const command of commands) {
    const dispatch = command.kind === "dispatch" ? command.dispatch : undefined;
    const work = dispatch?.work ?? 0;
    const isLate = command.kind === "write" && submit.used.has(command.buffer);
    const isFull = submit.dispatches.size === MAX_DISPATCHES || submit.work + work > MAX_WORK;
    if (submit.commands.length > 0 && (isLate || isFull)) {
      yield submit.commands;
      submit = empty();
    }
    submit.commands.push(command);
    submit.work += work;
    if (dispatch) submit.dispatches.add(dispatch);
    for (const buffer of buffersOf(command)) submit.used.add(buffer);
  }
  if (submit.commands.length > 0) yield submit.commands;
}

/** Encodes and submits commands. `uniforms` has PARAMETER_BYTES, and is overwritten. */
export function submit(
  device: GPUDevice,
  uniforms: GPUBuffer,
  pipelines: ReadonlyMap<Kernel, Pipeline>,
  commands: readonly Command[],
): void {
  const parameters = new Uint32Array(PARAMETER_BYTES / 4);
  const bound = new Map<Dispatch, { pipeline: GPUComputePipeline; group: GPUBindGroup }>();
  function bind({ kernel, parameters: words, buffers }: Dispatch) {
    const { pipeline, layout } = pipelines.get(kernel) as Pipeline;
    parameters.set(words, PARAMETER_WORDS * bound.size);
    const own = { buffer: uniforms, offset: 4 * PARAMETER_WORDS * bound.size, size: 4 * PARAMETER_WORDS };
    const entries = [own, ...buffers.map((buffer) => ({ buffer }))].map((resource, binding) => ({ binding, resource }));
    return { pipeline, group: device.createBindGroup({ layout, entries }) };
  }

  const encoder = device.createCommandEncoder();
  let pass: GPUComputePassEncoder | undefined;
  for (const command of commands) {
    if (command.kind === "dispatch") {
      const { dispatch } = command;
      const { pipeline, group } = getOrInsert(bound, dispatch, () => bind(dispatch));
      pass ??= encoder.beginComputePass();
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      const { groups } = dispatch;
      if ("sizes" in groups) pass.dispatchWorkgroupsIndirect(groups.sizes, SIZE_BYTES * groups.at);
      else pass.dispatchWorkgroups(...groups);
      continue;
    }
    pass?.end();
    pass = undefined;
    if (command.kind === "write") device.queue.writeBuffer(command.buffer, 0, unshared(command.words));
    else if (command.kind === "clear") encoder.clearBuffer(command.buffer, 4 * command.first);
    else {
      const { buffer, first = 0, words } = command.from;
      encoder.copyBufferToBuffer(buffer, 4 * first, command.buffer, 4 * command.at, 4 * words);
    }
  }
  pass?.end();
  device.queue.writeBuffer(uniforms, 0, parameters.subarray(0, PARAMETER_WORDS * bound.size));
  device.queue.submit([encoder.finish()]);
}

/** Node 20 crashes on a write from shared memory. */
const unshared = (words: Uint32Array): Uint32Array<ArrayBuffer> =>
  words.buffer instanceof ArrayBuffer ? (words as Uint32Array<ArrayBuffer>) : words.slice();
