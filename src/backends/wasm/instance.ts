// One instance of the kernels, with its own memory.
import { CfpqError } from "../../support/errors.js";
import { printBytes } from "../../support/print-bytes.js";
import type { Address, Kernels } from "./kernels.js";
import { canShareMemory, kernelModule } from "./module.js";
import { MAX_BYTES, PAGE_BYTES, pagesIn, type Reservation, reserveMemory } from "./reserve.js";

export { MAX_BYTES };

const MAX_BALLAST = 2 ** 28;
/** As wasm/memory/sync.ts records it. */
const OUT_OF_MEMORY = 1;
/** As in wasm/matrix/build.ts. */
const BUFFERED_EDGES = 2048;

export class Instance {
  /** Each throws a CfpqError when the memory runs out. */
  readonly kernels: Kernels;
  readonly memory: WebAssembly.Memory;
  /** A kernel was cut short, so nothing in this memory can be trusted. */
  isBroken = false;
  ballast?: ArrayBuffer;
  readonly #maxPages: number;

  static async create(limit: number, mayShare = canShareMemory()): Promise<Instance> {
    // Compiling comes first, since it reports a runtime without WebAssembly.
    await kernelModule(mayShare);
    const reservation = reserveMemory(limit, mayShare);
    return new Instance(await kernelModule(reservation.isShared), reservation.isShared, limit, reservation);
  }

  private constructor(
    readonly module: WebAssembly.Module,
    readonly isShared: boolean,
    readonly limit: number,
    { memory, maxPages }: Reservation = reserveMemory(limit, isShared),
  ) {
    this.memory = memory;
    this.#maxPages = maxPages;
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
    exports.setMemoryLimit(maxPages);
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
    let bound = "the 4 GiB that WebAssembly can address";
    if (limit < MAX_BYTES) bound = `the memory limit of ${printBytes(limit)}`;
    if (this.#maxPages < pagesIn(limit))
      bound = `the ${printBytes(this.#maxPages * PAGE_BYTES)} that could be reserved here`;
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
    const { kernels } = this;
    const matrix = kernels.emptyMatrix(size);
    const address = kernels.edgeBuffer();
    for (let first = 0; first < from.length; first += BUFFERED_EDGES) {
      const end = Math.min(first + BUFFERED_EDGES, from.length);
      const buffer = this.words(address, 2 * BUFFERED_EDGES);
      buffer.set(from.subarray(first, end));
      buffer.set(to.subarray(first, end), BUFFERED_EDGES);
      kernels.addEdges(matrix, end - first);
    }
    kernels.finishEdges(matrix);
    return matrix;
  }
}
