// When a product is large enough to think of a GPU at all. Every plan asks, so this is arithmetic and nothing else.

/** Blocks of 128 bits that one thread of WebAssembly ORs into a row in a millisecond (bench/offload.mjs). */
const WASM_BLOCKS_PER_MS = 1e6;
/** Loading WebGPU, opening a device and timing it are reckoned at half of this. */
const WORTH_A_GPU_MS = 500;

/** The time for so many unions, each with a row of so many blocks. */
export const wasmMs = (unions: number, blocksPerRow: number): number => (unions * blocksPerRow) / WASM_BLOCKS_PER_MS;

/** The time of a product of matrices with these numbers of pairs, if they are spread evenly and no rows are equal. */
export const productMs = (size: number, leftPairs: number, rightPairs: number): number =>
  wasmMs(leftPairs, Math.min(rightPairs / Math.max(1, size), Math.ceil(size / 128)));

export const isWorthAGpu = (ms: number): boolean => ms >= WORTH_A_GPU_MS;
