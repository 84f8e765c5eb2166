// When a product is large enough to think of a GPU at all. Every plan asks, so this is arithmetic and nothing else.

/** The options of a query that bear on where its products run. */
export interface Resources {
  readonly memoryLimit?: number;
  readonly threads?: number;
  readonly device?: object;
}

/** Blocks of 128 bits that one thread of WebAssembly ORs into a row in a millisecond (bench/studies/offload.mjs). */
const WASM_BLOCKS_PER_MS = 1e6;
/** By Four Russians, a row never costs WebAssembly more than one union for this many columns. */
const COLUMNS_PER_UNION = 24;
/** Loading WebGPU, opening a device and timing it are reckoned at half of this. */
const WORTH_A_GPU_MS = 500;

/** The time to make so many rows of a matrix, each the union of so many rows of so many blocks. */
export const wasmMs = (size: number, rows: number, unions: number, blocks: number): number =>
  (rows * Math.min(unions, size / COLUMNS_PER_UNION) * blocks) / WASM_BLOCKS_PER_MS;

/** The time of a product of matrices with these numbers of pairs, if they are spread evenly and no rows are equal. */
export const productMs = (size: number, leftPairs: number, rightPairs: number): number =>
  size === 0 ? 0 : wasmMs(size, size, leftPairs / size, Math.min(rightPairs / size, Math.ceil(size / 128)));

export const isWorthAGpu = (ms: number): boolean => ms >= WORTH_A_GPU_MS;
