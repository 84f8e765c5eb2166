// The least and the greatest value in each block of an array. It is all that a first query from one vertex does with
// most edges, and WebAssembly has finished before a JavaScript loop is compiled.
import { base64 } from "../generated/wasm-spans.js";
import { fromBase64 } from "../support/base64.js";

export const BLOCK_BITS = 10;
export const BLOCK = 1 << BLOCK_BITS;
/** The values go through the module's first page, which stays in the cache, and their spans come back in the second. */
const CHUNK = 2 ** 14;
const WORD_BYTES = 4;

interface Exports {
  readonly memory: WebAssembly.Memory;
  findSpans(count: number, bytes: number, spans: number): void;
}

/** Null where WebAssembly is missing or forbidden. */
let wasm: Exports | null | undefined;

function open(): Exports | null {
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(fromBase64(base64))).exports as unknown as Exports;
  } catch {
    return null;
  }
}

/** A lower and an upper bound for each block. They are as wide as can be for a last short block, or without WebAssembly. */
export function spansOf(values: Uint32Array): Int32Array {
  const spans = new Int32Array(2 * Math.ceil(values.length / BLOCK));
  if (wasm === undefined && values.length >= BLOCK) wasm = open();
  let done = 0;
  if (wasm) {
    const words = new Uint32Array(wasm.memory.buffer);
    for (const whole = values.length >>> BLOCK_BITS; done < whole; ) {
      const count = Math.min(whole - done, CHUNK / BLOCK);
      words.set(values.subarray(done * BLOCK, (done + count) * BLOCK));
      wasm.findSpans(count, BLOCK * WORD_BYTES, CHUNK * WORD_BYTES);
      spans.set(words.subarray(CHUNK, CHUNK + 2 * count), 2 * done);
      done += count;
    }
  }
  for (; 2 * done < spans.length; done++) spans[2 * done + 1] = 2 ** 31 - 1;
  return spans;
}
