// One query's buffers. A released buffer serves the next request of its size and usage.
import { getOrInsert } from "../../support/collections.js";
import { CfpqError } from "../../support/errors.js";
import { printBytes } from "../../support/print-bytes.js";

/** GPUBufferUsage's flags, which are not globals in Node. */
const [MAP_READ, COPY_SRC, COPY_DST, UNIFORM, STORAGE, INDIRECT] = [0x1, 0x4, 0x8, 0x40, 0x80, 0x100];
export const FOR_KERNELS = STORAGE | COPY_SRC | COPY_DST;
/** Drivers may keep such a buffer in slower memory, so only the sizes of dispatches have this usage. */
export const FOR_SIZES = FOR_KERNELS | INDIRECT;
export const FOR_PARAMETERS = UNIFORM | COPY_SRC | COPY_DST;
export const FOR_READING = MAP_READ | COPY_DST;

/** Idle buffers beyond this are given back: the device's memory is shared with the display and other programs. */
const MAX_IDLE_BYTES = 64 * 2 ** 20;

const kindOf = ({ size, usage }: GPUBufferDescriptor): string => `${usage} ${size}`;

export class Pool {
  readonly #all = new Set<GPUBuffer>();
  readonly #idle = new Map<string, GPUBuffer[]>();
  #idleBytes = 0;
  #busyBytes = 0;

  constructor(
    private readonly create: (descriptor: GPUBufferDescriptor) => GPUBuffer,
    private readonly limit: number,
  ) {}

  /** The contents are whatever the last user left. */
  take(size: number, usage: number): GPUBuffer {
    if (this.#busyBytes + size > this.limit) {
      const limit = `the memory limit of ${printBytes(this.limit)}`;
      throw new CfpqError("out-of-memory", `out of memory: the query needs more than ${limit} on the WebGPU device`);
    }
    const idle = this.#idle.get(kindOf({ size, usage }))?.pop();
    const buffer = idle ?? this.create({ size, usage });
    if (idle) this.#idleBytes -= size;
    this.#busyBytes += size;
    this.#all.add(buffer);
    return buffer;
  }

  release(buffer: GPUBuffer): void {
    getOrInsert(this.#idle, kindOf(buffer), () => []).push(buffer);
    this.#busyBytes -= buffer.size;
    this.#idleBytes += buffer.size;
  }

  /** To be called only when every command that names an idle buffer has been submitted. */
  trim(): void {
    if (this.#idleBytes <= Math.min(MAX_IDLE_BYTES, this.limit - this.#busyBytes)) return;
    for (const buffer of [...this.#idle.values()].flat()) {
      buffer.destroy();
      this.#all.delete(buffer);
    }
    this.#idle.clear();
    this.#idleBytes = 0;
  }

  close(): void {
    for (const buffer of this.#all) buffer.destroy();
    this.#all.clear();
    this.#idle.clear();
  }
}
