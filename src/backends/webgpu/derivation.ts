// One update of one shard. Each method sends an operation's result to the inbox, and `commit` moves it to the shard.
//
// The first update of a shard derives from whole operands. Later ones derive only from the operands' changes:
// Δ(L·R) = ΔL·R ∪ L·ΔR. Every operation but the difference distributes over union, so it is simply repeated for each
// shard of each operand, and for each window of a shard's tiles that one submit can take.
import type { Bracket } from "./bracket.js";
import { type Kernel, MAX_WORK } from "./commands.js";
import type { Gpu } from "./gpu.js";
import { kernels } from "./kernels.js";
import { GROUP_SIZE, groupsFor, type Shard, SIDE, shareRows, type TileMatrix } from "./tiles.js";

/** The steps of one `put`, and of a tile's worth of them. */
const PUT_WORK = 4;
const TILE_WORK = SIDE * PUT_WORK;
/** The steps of one product of full tiles. */
export const PAIR_WORK = SIDE * SIDE;
/** One invocation of the Kronecker kernel loops over no more than this many tiles. */
const KRONECKER_TILES = 256;
/** The u32s of a `Word` in kernels/scatter.wgsl. */
export const WORD_FIELDS = 3;

interface Visit {
  readonly kernel: Kernel;
  readonly workPerTile: number;
  readonly buffers?: readonly GPUBuffer[];
  readonly parameters?: readonly number[];
}

export class Derivation {
  /** `changing` has the matrices whose changes to derive from. Without it, operands are taken whole. */
  constructor(
    private readonly gpu: Gpu,
    private readonly inbox: GPUBuffer,
    private readonly target: Shard,
    private readonly changing?: ReadonlySet<TileMatrix>,
  ) {}

  #job(first: number, end: number): number[] {
    const { capacity, index, mask } = this.target;
    return [capacity, index, mask, first, end, this.changing ? 0 : 1];
  }

  #visit(source: Shard, { kernel, workPerTile, buffers = [], parameters = [] }: Visit): void {
    const window = Math.max(1, Math.floor(MAX_WORK / workPerTile));
    for (let first = 0; first < source.tileBound; first += window) {
      const tiles = Math.min(window, source.tileBound - first);
      this.gpu.dispatch({
        kernel,
        parameters: [...this.#job(first, first + tiles), ...parameters],
        buffers: [this.inbox, source.tiles, this.gpu.wasCutShort, ...buffers],
        groups: groupsFor(this.gpu, tiles),
        work: tiles * workPerTile,
      });
    }
  }

  /** The shards that may hold something new. */
  #news(matrix: TileMatrix): readonly Shard[] {
    return !this.changing || this.changing.has(matrix) ? matrix.shards : [];
  }

  /** The shards that have some of the target's rows. */
  #alongside(shards: readonly Shard[]): Shard[] {
    return shards.filter((shard) => shareRows(shard, this.target));
  }

  /** `words` is a list of (vertex, column of tiles, bits). */
  scatter(words: Uint32Array): void {
    const { gpu } = this;
    const window = WORD_FIELDS * Math.floor(gpu.maxBytes / (4 * WORD_FIELDS));
    for (let first = 0; first < words.length; first += window) {
      const part = words.subarray(first, first + window);
      const [buffer, count] = [gpu.upload(part), part.length / WORD_FIELDS];
      gpu.dispatch({
        kernel: kernels.scatter,
        parameters: this.#job(0, count),
        buffers: [this.inbox, buffer],
        groups: groupsFor(gpu, count / SIDE),
        work: count * PUT_WORK,
      });
      gpu.release(buffer);
    }
  }

  copyShards(shards: readonly Shard[]): void {
    for (const shard of this.#alongside(shards)) this.#visit(shard, { kernel: kernels.copy, workPerTile: TILE_WORK });
  }

  copy(source: TileMatrix): void {
    this.copyShards(this.#news(source));
  }

  product(left: TileMatrix, right: TileMatrix): void {
    const meeting = (kernel: Kernel, other: Shard): Visit => ({
      kernel,
      workPerTile: PAIR_WORK * Math.max(1, Math.min(left.side, other.tileBound)),
      buffers: [other.tiles, other.lines],
    });
    for (const shard of this.#alongside(this.#news(left)))
      for (const other of right.shards) this.#visit(shard, meeting(kernels.productLeft, other));
    if (!this.changing) return;
    for (const shard of this.#news(right))
      for (const other of this.#alongside(left.shards)) this.#visit(shard, meeting(kernels.productRight, other));
  }

  bracket({ openings, closings }: Bracket, inner: TileMatrix): void {
    for (const shard of this.#news(inner))
      for (const open of openings)
        for (const close of closings)
          this.#visit(shard, {
            kernel: kernels.bracket,
            workPerTile: TILE_WORK * open.longestRun * (close.longestRun + Math.log2(close.count)),
            buffers: [...open.buffers, ...close.buffers],
          });
  }

  /** (v, v) for each row v of the source that is not empty, or each such column. */
  diagonal(source: TileMatrix, of: "rows" | "columns"): void {
    const parameters = [of === "columns" ? 1 : 0];
    for (const shard of this.#news(source))
      this.#visit(shard, { kernel: kernels.diagonal, workPerTile: TILE_WORK, parameters });
  }

  transpose(source: TileMatrix): void {
    for (const shard of this.#news(source)) this.#visit(shard, { kernel: kernels.transpose, workPerTile: PAIR_WORK });
  }

  /** `right` must not be changing. */
  difference(left: TileMatrix, right: TileMatrix): void {
    for (const shard of this.#alongside(this.#news(left)))
      for (const other of this.#alongside(right.shards))
        this.#visit(shard, {
          kernel: kernels.difference,
          workPerTile: 2 * TILE_WORK,
          buffers: [other.tiles, other.directory],
          parameters: [other.capacity, other.index, other.mask],
        });
  }

  /** `left` must not be changing. */
  kronecker(left: TileMatrix, right: TileMatrix): void {
    for (const shard of this.#news(right))
      for (const other of left.shards)
        for (let first = 0; first < other.tileBound; first += KRONECKER_TILES)
          this.#visit(shard, {
            kernel: kernels.kronecker,
            workPerTile: 2 * TILE_WORK * PAIR_WORK * Math.min(KRONECKER_TILES, other.tileBound - first),
            buffers: [other.tiles],
            parameters: [right.size, first, first + KRONECKER_TILES],
          });
  }

  commit(round: number): void {
    const { gpu, inbox } = this;
    const { capacity, tiles, lines, directory } = this.target;
    gpu.dispatch({
      kernel: kernels.place,
      parameters: [capacity],
      buffers: [inbox, tiles, lines, directory],
      groups: [Math.min(gpu.fillingGroups, Math.ceil(capacity / GROUP_SIZE))],
      work: capacity * PUT_WORK,
    });
    gpu.dispatch({
      kernel: kernels.merge,
      parameters: [capacity, round],
      buffers: [inbox, tiles],
      groups: groupsFor(gpu, capacity),
      work: capacity * TILE_WORK,
    });
  }
}
