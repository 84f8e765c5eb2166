// The host's part of the sparse solver, which kernels/sparse/control.wgsl describes. It records the same round many
// times, reads back a few words to learn how they went, and enlarges the buffers when the cells have run out.
import * as wgsl from "../../../generated/kernels.js";
import { CfpqError } from "../../../support/errors.js";
import type { Monitor } from "../../../support/monitor.js";
import { printBytes } from "../../../support/print-bytes.js";
import type { Dispatch, Range } from "../commands.js";
import type { Gpu } from "../gpu.js";
import { type Kernel, kernelOf } from "../kernel.js";
import type { Batch, Solver, Stratum } from "../stratum.js";
import { strideOf, type WordMatrix } from "../words.js";
import {
  CONTROL_WORDS,
  CROWDED,
  controlOf,
  FAMILIES,
  GROUP_SIZE,
  LISTS,
  NARROW,
  setControl,
  TEAM_SIZE,
  WINDOW,
  wordsOfJob,
} from "./control.js";
import { type Program, programOf } from "./program.js";
import { placedRelationsOf } from "./rules.js";
import { matrixIn, ROW_WORDS, tablesOf } from "./tables.js";

const ON_TABLES = [wgsl.sparseControlWgsl, wgsl.sparseTablesWgsl];
const PLAN = kernelOf("plan", wgsl.sparseControlWgsl, wgsl.sparsePlanWgsl);
const GROW = kernelOf("grow", ...ON_TABLES, wgsl.sparseGrowWgsl);
const TAKE = kernelOf("take", ...ON_TABLES, wgsl.sparseTakeWgsl);
const DERIVE = [
  wgsl.sparseWordwiseWgsl,
  wgsl.sparseLeftFactorWgsl,
  wgsl.sparseRightFactorWgsl,
  wgsl.sparseBracketWgsl,
  wgsl.sparseTiledFactorWgsl,
].map((code, family) => kernelOf(FAMILIES[family], ...ON_TABLES, wgsl.sparsePutWgsl, wgsl.sparseDeriveWgsl, code));
export const SPARSE_KERNELS = [PLAN, GROW, TAKE, ...DERIVE];

/** The bytes of an entry of the queue, and of an item in each of the lists. */
const [QUEUE_BYTES, LIST_BYTES] = [8, 20 * LISTS];
/** A list has an item for so many cells, up to enough to fill a large GPU. */
const CELLS_PER_ITEM = 8;
const MAX_ITEMS = 2 ** 18;
/** Each enlargement costs a readback, so there is room to spare from the start, and it grows in long strides. */
const GROWTH = 4;
const MIN_CELLS = 2 ** 16;
/** Tables of no more words than this come back with every readback, which costs less than one more of their own. */
const SMALL_TABLES = 2 ** 18;

const tooLarge = (what: string): CfpqError =>
  new CfpqError("limit", `${what} on the WebGPU device; use the wasm backend`);

/** The buffers whose sizes follow the number of cells. */
type Room = Record<"keys" | "bits" | "pending" | "queue" | "lists", GPUBuffer>;

export class SparseSolver implements Solver {
  readonly #size: number;
  readonly #places: readonly (number | undefined)[];
  readonly #program: Omit<Program, "words">;
  readonly #control = new Uint32Array(CONTROL_WORDS);
  readonly #fixed: Record<"rows" | "program" | "sizes", GPUBuffer>;
  #room: Room;
  /** Of the cells, and of the queue too. */
  #capacity: number;
  /** Of the tables as they are now, if they came with the last readback. */
  #copies: Uint32Array[] | undefined;

  constructor(
    private readonly gpu: Gpu,
    stratum: Stratum,
    private readonly monitor: Monitor,
  ) {
    const { size } = stratum;
    const relations = placedRelationsOf(stratum);
    const rowCount = size * relations.length;
    gpu.checkSize(4 * ROW_WORDS * rowCount);
    const { words, ...program } = programOf(size, relations);
    // An oversized indirect dispatch is skipped without an error.
    if (Math.max(...program.widest) > WINDOW * gpu.maxGroups) throw tooLarge("one vertex has too many brackets");
    const { rows, keys, bits } = tablesOf(size, relations);
    this.#size = size;
    this.#places = relations.map(({ relation }) => relation);
    this.#program = program;
    // A row's tables double at least, so those that it has left behind are shorter together than its last.
    const guess = Math.min(2 * rowCount * strideOf(size), Math.max(MIN_CELLS, GROWTH * keys.length));
    this.#capacity = this.#capacityFor(keys.length, Math.max(1, guess));
    this.#fixed = { rows: gpu.upload(rows), program: gpu.upload(words), sizes: gpu.allocateSizes(LISTS + 1) };
    this.#room = this.#newRoom(keys, bits);
    setControl(this.#control, { cells: keys.length });
  }

  #capacityFor(needed: number, wanted: number): number {
    const { maxBytes } = this.gpu;
    if (QUEUE_BYTES * needed > maxBytes)
      throw tooLarge(`the relations of one stratum outgrow a binding of ${printBytes(maxBytes)}`);
    return Math.min(wanted, maxBytes / QUEUE_BYTES);
  }

  get #listCapacity(): number {
    const { maxBytes, maxGroups } = this.gpu;
    const most = Math.min(MAX_ITEMS, maxBytes / LIST_BYTES, (maxGroups * GROUP_SIZE) / TEAM_SIZE);
    const wanted = Math.min(Math.floor(most / GROUP_SIZE), Math.ceil(this.#capacity / CELLS_PER_ITEM / GROUP_SIZE));
    return GROUP_SIZE * Math.max(wanted, Math.ceil(this.#program.mostItems / GROUP_SIZE));
  }

  #newRoom(keys: Uint32Array = new Uint32Array(0), bits = keys): Room {
    const { gpu } = this;
    const plane = (words: Uint32Array): GPUBuffer => gpu.upload(words, 4 * this.#capacity);
    const [queue, lists] = [QUEUE_BYTES * this.#capacity, LIST_BYTES * this.#listCapacity];
    setControl(this.#control, { slice: this.#listCapacity });
    return {
      keys: plane(keys),
      bits: plane(bits),
      pending: plane(bits),
      queue: gpu.allocate(queue),
      lists: gpu.allocate(lists),
    };
  }

  #enlarge(): void {
    const { gpu } = this;
    const [old, cells, items] = [this.#room, this.#capacity, this.#listCapacity];
    const { head, tail } = controlOf(this.#control);
    this.#capacity = this.#capacityFor(cells + 1, GROWTH * cells);
    const room = this.#newRoom();
    for (const plane of ["keys", "bits", "pending"] as const)
      gpu.copy({ buffer: old[plane], words: cells }, room[plane]);
    gpu.copy({ buffer: old.lists, words: (LIST_BYTES * items) / 4 }, room.lists);
    const beforeWrap = Math.min(tail, cells) - head;
    gpu.copy({ buffer: old.queue, first: 2 * head, words: 2 * beforeWrap }, room.queue);
    gpu.copy({ buffer: old.queue, words: 2 * (tail - head - beforeWrap) }, room.queue, 2 * beforeWrap);
    for (const buffer of Object.values(old)) gpu.release(buffer);
    this.#room = room;
    setControl(this.#control, { head: 0, tail: tail - head, cells });
  }

  #round(control: GPUBuffer, workLimit: number): Dispatch[] {
    const { rows, program, sizes } = this.#fixed;
    const { keys, bits, pending, queue, lists } = this.#room;
    const { levelEnds, lastLevel, mostItems, widest } = this.#program;
    const job = {
      size: this.#size,
      stride: strideOf(this.#size),
      capacity: this.#capacity,
      listCapacity: this.#listCapacity,
      maxSlice: Math.floor(this.#listCapacity / mostItems),
      levelEnds,
      lastLevel,
      workLimit,
    };
    const plan = (part: number): Dispatch => ({
      kernel: PLAN,
      parameters: wordsOfJob({ ...job, part }),
      buffers: [control, program, sizes],
      groups: [1],
    });
    const sized = (kernel: Kernel, part: number): Dispatch => ({
      kernel,
      parameters: wordsOfJob({ ...job, part }),
      buffers: [control, program, rows, keys, bits, pending, queue, lists],
      groups: { sizes, at: part },
    });
    const alone = DERIVE.flatMap((kernel, family) => (widest[family] > 0 ? [sized(kernel, family)] : []));
    const inTeams = DERIVE.flatMap((kernel, family) =>
      widest[family] > NARROW ? [sized(kernel, FAMILIES.length + family)] : [],
    );
    return [
      plan(0),
      sized(GROW, CROWDED),
      sized(TAKE, LISTS),
      plan(1),
      ...alone,
      ...(inTeams.length > 0 ? [plan(1), ...inTeams] : []),
    ];
  }

  async advance(rounds: number, work: number): Promise<Batch> {
    const { gpu } = this;
    if (controlOf(this.#control).cells > this.#capacity) this.#enlarge();
    const buffer = gpu.upload(this.#control);
    const round = this.#round(buffer, work);
    for (let left = rounds; left > 0; left--) for (const dispatch of round) gpu.dispatch(dispatch);
    // With no work allowed, a plan only ends the last round.
    gpu.dispatch(this.#round(buffer, 0)[0]);
    const tables = this.#tableRanges(this.#capacity);
    const isSmall = tables.reduce((sum, { words }) => sum + words, 0) <= SMALL_TABLES;
    const [words, ...copies] = await gpu.read(
      [{ buffer, words: CONTROL_WORDS }, ...(isSmall ? tables : [])],
      this.monitor,
    );
    this.#control.set(words);
    this.#copies = isSmall ? copies : undefined;
    gpu.release(buffer);
    const control = controlOf(this.#control);
    const [head, waiting] = [control.head % this.#capacity, control.tail - control.head];
    setControl(this.#control, { head, tail: head + waiting, rounds: 0, work: 0 });
    const isSolved = waiting === 0 && control.seed === this.#program.seedCount;
    return { isSolved, rounds: control.rounds, work: control.work };
  }

  #tableRanges(cells: number): Range[] {
    return [
      { buffer: this.#fixed.rows, words: ROW_WORDS * this.#size * this.#places.length },
      { buffer: this.#room.keys, words: cells },
      { buffer: this.#room.bits, words: cells },
    ];
  }

  async read(relations: readonly number[]): Promise<WordMatrix[]> {
    const cells = Math.min(controlOf(this.#control).cells, this.#capacity);
    const [rows, keys, bits] = this.#copies ?? (await this.gpu.read(this.#tableRanges(cells), this.monitor));
    return relations.map((relation) => matrixIn({ rows, keys, bits }, this.#size, this.#places.indexOf(relation)));
  }

  release(): void {
    for (const buffer of Object.values({ ...this.#fixed, ...this.#room })) this.gpu.release(buffer);
  }
}
