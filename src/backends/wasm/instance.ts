// One instance of the kernels, with its own memory.
import { base64 } from "../../generated/wasm-plain.js";
import { CfpqError } from "../../support/errors.js";
import type { Address, Kernels } from "./kernels.js";

const PAGE_BYTES = 2 ** 16;
/** All that 32-bit WebAssembly can address. */
export const MAX_BYTES = 2 ** 32;
const FIRST_PAGES = 64;

let compiled: Promise<WebAssembly.Module> | undefined;

function decode(text: string): Uint8Array<ArrayBuffer> {
  if (typeof Buffer === "function") return Buffer.from(text, "base64");
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}

export class Instance {
  readonly kernels: Kernels;
  /** A kernel was cut short, so nothing in this memory can be trusted. */
  isBroken = false;
  readonly #memory: WebAssembly.Memory;

  static async create(limit: number): Promise<Instance> {
    try {
      compiled ??= WebAssembly.compile(decode(base64));
      await compiled;
    } catch (cause) {
      throw new CfpqError("unavailable", `WebAssembly with SIMD does not work here (${cause}); use the js backend`, {
        cause,
      });
    }
    return new Instance(await compiled, limit);
  }

  private constructor(
    module: WebAssembly.Module,
    readonly limit: number,
  ) {
    const maximum = Math.max(1, Math.floor(Math.min(limit, MAX_BYTES) / PAGE_BYTES));
    this.#memory = new WebAssembly.Memory({ initial: Math.min(FIRST_PAGES, maximum), maximum });
    const outOfMemory = (): never => {
      this.isBroken = true;
      const bound =
        limit < MAX_BYTES
          ? `the memory limit of ${+(limit / 2 ** 20).toFixed(1)} MiB`
          : "the 4 GiB that WebAssembly can address";
      throw new CfpqError("out-of-memory", `out of memory: the query needs more than ${bound}`);
    };
    const imports = { env: { memory: this.#memory }, host: { outOfMemory } };
    this.kernels = new WebAssembly.Instance(module, imports).exports as unknown as Kernels;
  }

  get bytes(): number {
    return this.#memory.buffer.byteLength;
  }

  /** A view that is valid until the next call of a kernel. */
  words(address: Address, count: number): Uint32Array {
    return new Uint32Array(this.#memory.buffer, address >>> 0, count);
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
