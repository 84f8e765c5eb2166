// The rate at which one thread of WebAssembly ORs rows that lie in the cache: the ceiling for the wasm kernels.
import { readFileSync } from "node:fs";
import asc from "assemblyscript/asc";

/** 256 KiB, which fits the second-level cache of any recent processor. */
const [ROWS, ROW_BYTES] = [256, 1024];
const PAGES = 5;
/** Enough to hide the cost of a call. */
const PASSES = 16;
/** The best call counts, so neither the first, unoptimised ones nor other processes can lower the ceiling. */
const CALLS = 2000;

/** In bytes of rows read a second. */
export async function rowOrBandwidth() {
  const source = readFileSync(new URL("row-or.ts", import.meta.url), "utf8");
  const options = { optimizeLevel: 3, runtime: "stub", enable: ["simd"], initialMemory: PAGES };
  const { binary, error } = await asc.compileString(source, options);
  if (error) throw error;
  const { orRows, memory } = (await WebAssembly.instantiate(binary)).instance.exports;
  // Pages that were never written would all be one page of zeros.
  new Uint8Array(memory.buffer).fill(1);
  const times = Array.from({ length: CALLS }, () => {
    const began = performance.now();
    orRows(ROWS, ROW_BYTES, PASSES);
    return performance.now() - began;
  });
  return (1000 * ROWS * ROW_BYTES * PASSES) / Math.min(...times);
}
