// One instance of the kernels, with its own memory.
import { CfpqError } from "../../support/errors.js";
import { printBytes } from "../../support/print-bytes.js";
import type { Address, Kernels } from "./kernels.js";
import { canShareMemory, kernelModule } from "./module.js";

const PAGE_BYTES = 2 ** 16;
/** All that 32-bit WebAssembly can address. */
export const MAX_BYTES = 2 ** 32;
/** Untouched pages cost nothing, and each growth costs a system call. */
const FIRST_PAGES = 256;
const MAX_BALLAST = 2 ** 28;
/** As wasm/sync.ts records it. */
const OUT_OF_MEMORY = 1;

export class Instance {
  /** Each throws a CfpqError when the memory runs out. */
  readonly kernels: Kernels;
  readonly memory: WebAssembly.Memory;
  /** A kernel was cut short, so nothing in this memory can be trusted. */
  isBroken = false;
  ballast?: ArrayBuffer;

  static async create(limit: number, isShared = canShareMemory()): Promise<Instance> {
    return new Instance(await kernelModule(isShared), isShared, limit);
  }

  private constructor(
    readonly module: WebAssembly.Module,
    readonly isShared: boolean,
    readonly limit: number,
  ) {
    const maximum = Math.max(1, Math.floor(Math.min(limit, MAX_BYTES) / PAGE_BYTES));
    this.memory = new WebAssembly.Memory({ initial: Math.min(FIRST_PAGES, maximum), maximum, shared: isShared });
    let exports: Kernels;
    try {
      exports = new WebAssembly.Instance(module, { env: { memory: this.memory } }).exports as unknown as Kernels;
    } catch (error) {
      // Starting up does nothing but allocate.
      throw error instanceof WebAssembly.RuntimeError ? this.#outOfMemory() : error;
    }
    const guarded: Record<string, unknown> = {};
    for (const name in exports) guarded[name] = this.#guard(exports[name as keyof Kernels], exports);
    this.kernels = guarded as unknown as Kernels;
    exports.setMemoryLimit(maximum);
    if (typeof document === "undefined") exports.allowBlocking();
  }

  #guard(kernel: (...values: number[]) => unknown, { failureAddress }: Kernels): (...values: number[]) => unknown {
    return (...values) => {
      try {
        return kernel(...values);
      } catch (error) {
        this.isBroken = true;
        throw this.words(failureAddress(), 1)[0] === OUT_OF_MEMORY ? this.#outOfMemory() : error;
      }
    };
  }

  #outOfMemory(): CfpqError {
    const { limit } = this;
    const bound =
      limit < MAX_BYTES ? `the memory limit of ${printBytes(limit)}` : "the 4 GiB that WebAssembly can address";
    return new CfpqError("out-of-memory", `out of memory: the query needs more than ${bound}`);
  }

  /**
   * V8 does not count shared memory when it decides to collect, so dead instances would pile up by the gigabyte.
   * An ordinary buffer of the same size is counted, and costs no real page.
   */
  discard(): void {
    try {
      if (this.isShared) this.ballast = new ArrayBuffer(Math.min(this.bytes, MAX_BALLAST));
    } catch {
      // The runtime has collected all it can before it refuses.
    }
  }

  get bytes(): number {
    return this.memory.buffer.byteLength;
  }

  /** A view that is valid until the next call of a kernel. */
  words(address: Address, count: number): Uint32Array {
    return new Uint32Array(this.memory.buffer, address >>> 0, count);
  }

  /** Copies the parts, end to end, into a new allocation. */
  upload(...parts: ArrayLike<number>[]): Address {
    const count = parts.reduce((length, part) => length + part.length, 0);
    const address = this.kernels.allocateWords(count);
    const words = this.words(address, count);
    let at = 0;
    for (const part of parts) {
      words.set(part, at);
      at += part.length;
    }
    return address;
  }

  fromEdges(size: number, from: Uint32Array, to: Uint32Array): Address {
    const edges = this.upload(from, to);
    const matrix = this.kernels.fromEdges(size, edges, edges + from.byteLength, from.length);
    this.kernels.release(edges);
    return matrix;
  }
}
