// One query's use of a device. Commands are recorded in order, and run when something is flushed or read.
import { CfpqError } from "../../support/errors.js";
import type { Monitor } from "../../support/monitor.js";
import { type Command, type Dispatch, PARAMETER_BYTES, Submitter, submitsOf } from "./commands.js";
import { adapterOf } from "./device.js";
import { deviceError, Faults } from "./faults.js";
import { FOR_KERNELS, FOR_PARAMETERS, FOR_READING, Pool } from "./pool.js";

/** The first `words` of a buffer. */
export interface Prefix {
  readonly buffer: GPUBuffer;
  readonly words: number;
}

/** Sizes stay within what a u32 and a typed array can index. */
const MAX_BYTES = 2 ** 30;
const MIN_BYTES = 256;
/** GPUMapMode.READ, which is not a global in Node. */
const MAP_FOR_READING = 1;
/** How far the host may run ahead of the device, which bounds how long an abort takes. */
const MAX_UNFINISHED_SUBMITS = 16;
/** Enough workgroups of 64 to fill a large GPU. */
const HARDWARE_GROUPS = 4096;
/** A software adapter has few threads, and pays for each idle workgroup. */
const SOFTWARE_GROUPS = 16;

export const powerOfTwoAbove = (value: number): number => 2 ** Math.ceil(Math.log2(Math.max(1, value)));
export const powerOfTwoBelow = (value: number): number => 2 ** Math.floor(Math.log2(value));

export class Gpu {
  /** The largest buffer that a kernel may be given. */
  readonly maxBytes: number;
  /** The most workgroups along one dimension of a dispatch. */
  readonly maxGroups: number;
  /** How many workgroups a kernel needs if each loops over its share of the items. */
  readonly fillingGroups: number;
  /** A kernel sets this buffer's first word if its driver did not let it finish, and then every read fails. */
  readonly wasCutShort: GPUBuffer;
  readonly #device: GPUDevice;
  readonly #faults: Faults;
  readonly #pool: Pool;
  readonly #submitter: Submitter;
  #commands: Command[] = [];
  #unfinished = 0;
  #reads = 0;

  constructor(device: GPUDevice, memoryLimit = Number.POSITIVE_INFINITY) {
    const { maxStorageBufferBindingSize, maxBufferSize, maxComputeWorkgroupsPerDimension } = device.limits;
    // Half of the largest buffer leaves room for a read's receipt.
    this.maxBytes = powerOfTwoBelow(Math.min(maxStorageBufferBindingSize, maxBufferSize / 2, MAX_BYTES));
    this.maxGroups = maxComputeWorkgroupsPerDimension;
    const { isSoftware, capsLoops } = adapterOf(device);
    // Where loops are capped, each invocation gets as little as possible to loop over.
    const filling = isSoftware ? SOFTWARE_GROUPS : HARDWARE_GROUPS;
    this.fillingGroups = capsLoops ? this.maxGroups : Math.min(filling, this.maxGroups);
    this.#device = device;
    this.#faults = new Faults(device);
    this.#pool = new Pool((descriptor) => this.#faults.watch(() => device.createBuffer(descriptor)), memoryLimit);
    this.#submitter = new Submitter(device, this.#pool.take(PARAMETER_BYTES, FOR_PARAMETERS));
    this.wasCutShort = this.allocate(4);
  }

  /** Sizes are rounded up to one of eight in each doubling, so that buffers can be reused. */
  #take(bytes: number, usage: number): GPUBuffer {
    if (usage === FOR_KERNELS && bytes > this.maxBytes)
      throw new CfpqError("limit", `the WebGPU device binds ${this.maxBytes} bytes at most, and ${bytes} are needed`);
    const step = Math.max(MIN_BYTES, powerOfTwoAbove(bytes) / 16);
    return this.#pool.take(Math.max(1, Math.ceil(bytes / step)) * step, usage);
  }

  /** A buffer of zeros, perhaps longer than asked. */
  allocate(bytes: number): GPUBuffer {
    const buffer = this.#take(bytes, FOR_KERNELS);
    this.#commands.push({ kind: "clear", buffer });
    return buffer;
  }

  /** A buffer that starts with these words, which must not change before the next flush. */
  upload(words: Uint32Array): GPUBuffer {
    const buffer = this.#take(words.byteLength, FOR_KERNELS);
    if (words.length > 0) this.#commands.push({ kind: "write", buffer, words });
    return buffer;
  }

  /** The commands recorded so far may still use the buffer. */
  release(buffer: GPUBuffer): void {
    this.#pool.release(buffer);
  }

  dispatch(dispatch: Dispatch): void {
    this.#commands.push({ kind: "dispatch", ...dispatch });
  }

  /** Submits what has been recorded. It may still be running afterwards. */
  async flush(monitor?: Monitor): Promise<void> {
    const recorded = this.#commands;
    this.#commands = [];
    for (const commands of submitsOf(recorded)) {
      if (++this.#unfinished > MAX_UNFINISHED_SUBMITS) {
        await this.#faults.check(this.#device.queue.onSubmittedWorkDone());
        this.#unfinished = 1;
      }
      if (monitor?.due) await monitor.pause();
      this.#faults.watch(() => this.#submitter.submit(commands));
    }
    this.#pool.trim();
  }

  /** Copies of the prefixes, `maxBytes` in all, once every command has run. Throws if any command ever failed. */
  async read(prefixes: readonly Prefix[], monitor?: Monitor): Promise<Uint32Array[]> {
    // A serial number is copied last. If it does not come back, then neither did the rest.
    const receipt = { buffer: this.upload(Uint32Array.of(++this.#reads)), words: 1 };
    const copied = [...prefixes, { buffer: this.wasCutShort, words: 1 }, receipt];
    const bytes = 4 * copied.reduce((sum, { words }) => sum + words, 0);
    const staging = this.#take(bytes, FOR_READING);
    let end = 0;
    const ranges = copied.map(({ buffer, words }) => {
      this.#commands.push({ kind: "copy", from: buffer, to: staging, at: 4 * end, bytes: 4 * words });
      end += words;
      return [end - words, end];
    });
    await this.flush(monitor);
    await this.#faults.check(this.#faults.watch(() => staging.mapAsync(MAP_FOR_READING, 0, bytes)));
    const all = this.#faults.watch(() => new Uint32Array(staging.getMappedRange(0, bytes)).slice());
    staging.unmap();
    this.#unfinished = 0;
    this.release(staging);
    this.release(receipt.buffer);
    if (all.at(-1) !== this.#reads) throw deviceError("dropped work without reporting an error");
    if (all.at(-2) !== 0)
      throw new CfpqError("limit", "the WebGPU driver cut a long loop short, as llvmpipe does; use the wasm backend");
    return ranges.slice(0, prefixes.length).map(([from, to]) => all.subarray(from, to));
  }

  /** Destroys every buffer, and leaves the device open. */
  close(): void {
    this.#commands = [];
    this.#pool.close();
  }
}
