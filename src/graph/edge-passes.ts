// The passes over all edges that incidence.ts needs, in WebAssembly. They are most of the time of a first query from
// one vertex, and WebAssembly finishes them before V8 has optimised a JavaScript loop. Without it, they are skipped.
import { base64 } from "../generated/wasm-incidence.js";
import { optionalInstance, Spare } from "../support/address-space.js";
import { fromBase64 } from "../support/base64.js";

export const BLOCK_BITS = 10;
export const BLOCK = 1 << BLOCK_BITS;
/** Endpoints are copied into the module in pieces that fit the processor's cache. */
const CHUNK = 2 ** 14;
const WORD_BYTES = 4;

interface Exports {
  readonly memory: WebAssembly.Memory;
  findSpans(count: number, bytes: number, spans: number): void;
  linkAll(count: number, size: number): void;
}

type Kernels = Exports & { readonly words: Int32Array };

const spare = new Spare<Kernels>();

function instantiate(): Kernels {
  const exports = new WebAssembly.Instance(new WebAssembly.Module(fromBase64(base64))).exports as unknown as Exports;
  return { ...exports, words: new Int32Array(exports.memory.buffer) };
}

function kernelsFor(endpoints: Uint32Array): Kernels | undefined {
  if (endpoints.length < BLOCK) return undefined;
  const kernels = spare.take() ?? optionalInstance(instantiate);
  // Each pass is synchronous, so the instance is idle again before anything else can ask for it.
  if (kernels) spare.keep(kernels);
  return kernels;
}

/**
 * Adjacency lists: each vertex's first edge and each edge's next, or -1. Undefined for a graph too large to link at
 * once.
 */
export function linkedAtOnce(
  endpoints: Uint32Array,
  size: number,
): { first: Int32Array; next: Int32Array } | undefined {
  const kernels = kernelsFor(endpoints);
  if (!kernels || endpoints.length + size > kernels.words.length) return undefined;
  const { words, linkAll } = kernels;
  words.set(endpoints);
  linkAll(endpoints.length, size);
  return { next: words.slice(0, endpoints.length), first: words.slice(endpoints.length, endpoints.length + size) };
}

/** The least and greatest endpoint in each block of edges. A block that was not scanned gets the widest bounds. */
export function spansOf(endpoints: Uint32Array): Int32Array {
  const spans = new Int32Array(2 * Math.ceil(endpoints.length / BLOCK));
  const kernels = kernelsFor(endpoints);
  let done = 0;
  for (const whole = endpoints.length >>> BLOCK_BITS; kernels && done < whole; ) {
    const count = Math.min(whole - done, CHUNK / BLOCK);
    kernels.words.set(endpoints.subarray(done * BLOCK, (done + count) * BLOCK));
    kernels.findSpans(count, BLOCK * WORD_BYTES, CHUNK * WORD_BYTES);
    spans.set(kernels.words.subarray(CHUNK, CHUNK + 2 * count), 2 * done);
    done += count;
  }
  for (; 2 * done < spans.length; done++) spans[2 * done + 1] = 2 ** 31 - 1;
  return spans;
}
