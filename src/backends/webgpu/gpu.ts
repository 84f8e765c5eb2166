// One query's use of a device. Commands are recorded in order, and run when something is flushed or read.
import { CfpqError } from "../../support/errors.js";
import type { Monitor } from "../../support/monitor.js";
import { printBytes } from "../../support/print-bytes.js";
import { type Command, type Dispatch, PARAMETER_BYTES, type Range, SIZE_BYTES, submit, submitsOf } from "./commands.js";
import { adapterOf } from "./device.js";
import { deviceError, Faults } from "./faults.js";
import { type Kernel, type Pipeline, pipelineOf } from "./kernel.js";
import { FOR_KERNELS, FOR_PARAMETERS, FOR_READING, FOR_SIZES, Pool } from "./pool.js";

/** What a query has asked of the device so far. */
export interface Traffic {
  dispatches: number;
  submits: number;
  readbacks: number;
}

/** Sizes stay within what a u32 and a typed array can index. */
const MAX_BYTES = 2 ** 30;
const MIN_BYTES = 256;
/** GPUMapMode.READ, which is not a global in Node. */
const MAP_FOR_READING = 1;
/** How far the host may run ahead of the device, which bounds how long an abort takes. */
const MAX_UNFINISHED_SUBMITS = 16;

export const powerOfTwoAbove = (value: number): number => 2 ** Math.ceil(Math.log2(Math.max(1, value)));
export const powerOfTwoBelow = (value: number): number => 2 ** Math.floor(Math.log2(value));

export class Gpu {
  /** The largest buffer that a kernel may be given. */
  readonly maxBytes: number;
  /** The most workgroups along one dimension of a dispatch. */
  readonly maxGroups: number;
  readonly isSoftware: boolean;
  readonly traffic: Traffic = { dispatches: 0, submits: 0, readbacks: 0 };
  readonly #device: GPUDevice;
  readonly #faults: Faults;
  readonly #pool: Pool;
  readonly #uniforms: GPUBuffer;
  readonly #pipelines = new Map<Kernel, Pipeline>();
  #commands: Command[] = [];
  #unfinished = 0;

  constructor(
    device: GPUDevice,
    readonly memoryLimit = Number.POSITIVE_INFINITY,
  ) {
    const { maxStorageBufferBindingSize, maxBufferSize, maxComputeWorkgroupsPerDimension } = device.limits;
    // Half of the largest buffer leaves room for a read's receipt.
    this.maxBytes = powerOfTwoBelow(Math.min(maxStorageBufferBindingSize, maxBufferSize / 2, MAX_BYTES));
    this.maxGroups = maxComputeWorkgroupsPerDimension;
    this.isSoftware = adapterOf(device).isSoftware;
    this.#device = device;
    this.#faults = new Faults(device);
    this.#pool = new Pool((descriptor) => this.#faults.watch(() => device.createBuffer(descriptor)), memoryLimit);
    this.#uniforms = this.#pool.take(PARAMETER_BYTES, FOR_PARAMETERS);
  }

  /** Throws unless a kernel can be given a buffer of this size. */
  checkSize(bytes: number): void {
    if (bytes <= this.maxBytes) return;
    const sizes = `${printBytes(this.maxBytes)} at most, and ${printBytes(bytes)} are needed`;
    throw new CfpqError("limit", `the WebGPU device binds ${sizes}; use the wasm backend`);
  }

  /** Sizes are rounded up to one of eight in each doubling, so that buffers can be reused. */
  #take(bytes: number, usage: number): GPUBuffer {
    if (usage !== FOR_READING) this.checkSize(bytes);
    const step = Math.max(MIN_BYTES, powerOfTwoAbove(bytes) / 16);
    return this.#pool.take(Math.max(1, Math.ceil(bytes / step)) * step, usage);
  }

  /** A buffer of zeros, perhaps longer than asked. */
  allocate(bytes: number): GPUBuffer {
    return this.upload(new Uint32Array(0), bytes);
  }

  /** A buffer for a kernel to write the sizes of so many indirect dispatches in. */
  allocateSizes(count: number): GPUBuffer {
    return this.#take(SIZE_BYTES * count, FOR_SIZES);
  }

  /**
   * A buffer that starts with these words, which must not change before the next flush. Zeros follow, up to `bytes`.
   */
  upload(words: Uint32Array, bytes = words.byteLength): GPUBuffer {
    const buffer = this.#take(bytes, FOR_KERNELS);
    if (words.length > 0) this.#commands.push({ kind: "write", buffer, words });
    if (bytes > words.byteLength) this.#commands.push({ kind: "clear", buffer, first: words.length });
    return buffer;
  }

  /** Copies a range into another buffer, from its word `at` on. */
  copy(from: Range, buffer: GPUBuffer, at = 0): void {
    if (from.words > 0) this.#commands.push({ kind: "copy", from, buffer, at });
  }

  /** The commands recorded so far may still use the buffer. */
  release(buffer: GPUBuffer): void {
    this.#pool.release(buffer);
  }

  dispatch(dispatch: Dispatch): void {
    this.#commands.push({ kind: "dispatch", dispatch });
    this.traffic.dispatches++;
  }

  /** Compiles the kernels that are new to this query, side by side. */
  async #compile(commands: readonly Command[]): Promise<void> {
    const kernels = new Set(
      commands.flatMap((command) => (command.kind === "dispatch" ? [command.dispatch.kernel] : [])),
    );
    const missing = [...kernels].filter((kernel) => !this.#pipelines.has(kernel));
    if (missing.length === 0) return;
    const compile = async (kernel: Kernel) => this.#pipelines.set(kernel, await pipelineOf(this.#device, kernel));
    await this.#faults.check(this.#faults.watch(() => Promise.all(missing.map(compile))));
  }

  /** Submits what has been recorded. It may still be running afterwards. */
  async flush(monitor?: Monitor): Promise<void> {
    const recorded = this.#commands;
    this.#commands = [];
    await this.#compile(recorded);
    for (const commands of submitsOf(recorded)) {
      if (++this.#unfinished > MAX_UNFINISHED_SUBMITS) {
        await this.#faults.check(this.#device.queue.onSubmittedWorkDone());
        this.#unfinished = 1;
      }
      if (monitor?.due) await monitor.pause();
      this.#faults.watch(() => submit(this.#device, this.#uniforms, this.#pipelines, commands));
      this.traffic.submits++;
    }
    this.#pool.trim();
  }

  /** Copies of the ranges, once every command has run. Throws if any command ever failed. */
  async read(ranges: readonly Range[], monitor?: Monitor): Promise<Uint32Array[]> {
    const bytes = 4 * ranges.reduce((sum, { words }) => sum + words, 1);
    if (bytes > this.maxBytes && ranges.length > 1)
      return [...(await this.read(ranges.slice(0, 1), monitor)), ...(await this.read(ranges.slice(1), monitor))];
    // A serial number is copied last. If it does not come back, then neither did the rest.
    const receipt = { buffer: this.upload(Uint32Array.of(++this.traffic.readbacks)), words: 1 };
    const staging = this.#take(bytes, FOR_READING);
    let end = 0;
    const starts = [...ranges, receipt].map((range) => {
      this.copy(range, staging, end);
      end += range.words;
      return end - range.words;
    });
    await this.flush(monitor);
    await this.#faults.check(this.#faults.watch(() => staging.mapAsync(MAP_FOR_READING, 0, bytes)));
    const all = this.#faults.watch(() => new Uint32Array(staging.getMappedRange(0, bytes)).slice());
    staging.unmap();
    this.#unfinished = 0;
    this.release(staging);
    this.release(receipt.buffer);
    if (all.at(-1) !== this.traffic.readbacks) throw deviceError("dropped work without reporting an error");
    return ranges.map((_, at) => all.subarray(starts[at], starts[at + 1]));
  }

  /** Destroys every buffer, and leaves the device open. */
  close(): void {
    this.#commands = [];
    this.#pool.close();
  }
}
