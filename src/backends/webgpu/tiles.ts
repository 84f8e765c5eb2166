// A matrix on the device. kernels/tiles.wgsl describes the layout; here are its sizes, and how it grows.
import { CfpqError } from "../../support/errors.js";
import { type Gpu, powerOfTwoAbove, powerOfTwoBelow } from "./gpu.js";

export const SIDE = 32;
export const GROUP_SIZE = 64;
export const SHARD_HEADER_WORDS = 8;
export const TILE_HEADER_WORDS = 8;
export const TILE_WORDS = TILE_HEADER_WORDS + SIDE;
const LINE_BYTES = 8;
const LISTING_BYTES = 8;
const INBOX_HEADER_BYTES = 12;
const PARCEL_BYTES = 4 * (2 + SIDE);

/** A key has 16 bits for each of a tile's row and column, and the last key would wrap round to 0. */
export const MAX_SIZE = SIDE * (2 ** 16 - 1);
/** Room for this many tiles costs less than one more readback would. */
const MIN_TILES = 1024;
/** Each growth derives a matrix again, so there must be few. */
const GROWTH = 4;

export const inboxBytes = (capacity: number): number => INBOX_HEADER_BYTES + 2 * capacity * PARCEL_BYTES;

/** Workgroups for a kernel that gives each tile 32 invocations. */
export const groupsFor = (gpu: Gpu, tiles: number): [number] => [
  Math.max(1, Math.min(gpu.fillingGroups, Math.ceil((tiles * SIDE) / GROUP_SIZE))),
];

/** Holds the rows of tiles whose number & `mask` is `index`. */
export interface Shard {
  readonly index: number;
  readonly mask: number;
  /** In tiles; a power of two. */
  readonly capacity: number;
  /** No fewer than the tiles that it has. */
  tileBound: number;
  readonly tiles: GPUBuffer;
  readonly lines: GPUBuffer;
  readonly directory: GPUBuffer;
}

export const shareRows = (a: Shard, b: Shard): boolean => ((a.index ^ b.index) & a.mask & b.mask) === 0;

export function releaseShards(gpu: Gpu, shards: readonly Shard[]): void {
  for (const { tiles, lines, directory } of shards) for (const buffer of [tiles, lines, directory]) gpu.release(buffer);
}

export class TileMatrix {
  /** The number of rows of tiles. */
  readonly side: number;
  shards: readonly Shard[];
  #holders = 1;

  /** An empty matrix, with room for about so many tiles. */
  constructor(
    private readonly gpu: Gpu,
    readonly size: number,
    tiles: number,
  ) {
    if (size > MAX_SIZE)
      throw new CfpqError("limit", `the webgpu backend takes ${MAX_SIZE} rows, not ${size}; use the wasm backend`);
    this.side = Math.max(1, Math.ceil(size / SIDE));
    this.shards = this.#allocate(Math.max(MIN_TILES, tiles));
  }

  #allocate(tiles: number): Shard[] {
    const { gpu, side } = this;
    // The inbox is the largest of the buffers that a capacity calls for.
    const largest = powerOfTwoBelow((gpu.maxBytes - INBOX_HEADER_BYTES) / (2 * PARCEL_BYTES));
    const room = powerOfTwoAbove(Math.min(tiles, powerOfTwoAbove(side) ** 2));
    const count = Math.min(powerOfTwoAbove(room / largest), powerOfTwoAbove(side));
    const capacity = Math.min(room / count, largest, powerOfTwoAbove(side * Math.ceil(side / count)));
    return Array.from({ length: count }, (_, index) => ({
      index,
      mask: count - 1,
      capacity,
      tileBound: capacity,
      tiles: gpu.allocate(4 * (SHARD_HEADER_WORDS + capacity * TILE_WORDS)),
      lines: gpu.allocate(side * LINE_BYTES),
      directory: gpu.allocate(2 * capacity * LISTING_BYTES),
    }));
  }

  get tileBound(): number {
    return this.shards.reduce((sum, shard) => sum + shard.tileBound, 0);
  }

  /** Makes the matrix empty and roomier, and hands over the shards that it had. */
  grow(): readonly Shard[] {
    const old = this.shards;
    this.shards = this.#allocate(GROWTH * old.length * old[0].capacity);
    if (this.shards.length === old.length && this.shards[0].capacity === old[0].capacity) {
      const cause = `32 rows of a matrix do not fit in the WebGPU device's binding of ${this.gpu.maxBytes} bytes`;
      throw new CfpqError("limit", `${cause}; use the wasm backend`);
    }
    return old;
  }

  /** Each call needs a `release` of its own. */
  retain(): this {
    this.#holders++;
    return this;
  }

  release(): void {
    if (--this.#holders === 0) releaseShards(this.gpu, this.shards);
  }
}
