// The backend on the AssemblyScript SIMD kernels of wasm/.
import type { Edges } from "../../graph/edges.js";
import { Spare } from "../../support/address-space.js";
import { CfpqError } from "../../support/errors.js";
import { Monitor } from "../../support/monitor.js";
import type { AgmyTask } from "../agmy.js";
import type { Backend, Matrix, Solved, SolveOptions } from "../backend.js";
import type { RowTable } from "../row-table.js";
import type { Definition, System } from "../system.js";
import { Instance, MAX_BYTES } from "./instance.js";
import type { Address, Kernels } from "./kernels.js";
import { Pool } from "./pool.js";
import { type Host, type Output, Solve } from "./solve.js";
import { importTable, TakenRows } from "./table.js";

export interface WasmOptions {
  /** In bytes. */
  readonly memoryLimit?: number;
  /** The most threads to use, the caller's included. */
  readonly threads?: number;
}

/** A row's handle has 30 bits for a column, and a matrix that large would fill the memory by itself. */
const MAX_SIZE = 2 ** 30 - 1;
/** Memory never shrinks, so only an instance this small is kept for the next query. */
const REUSED_BYTES = 32 * 2 ** 20;
/** A collection needs room for a second copy of the live rows, and the next may come at three times their size. */
const SPILL_BYTES = 2 ** 29;

const spare = new Spare<Instance>();

export class WasmBackend implements Backend, Host {
  readonly name = "wasm";
  readonly evaluatesInOrder = true;
  readonly instance: Instance;
  readonly pool: Pool;
  spill: Host["spill"];
  relief: Host["relief"];
  readonly #matrices = new Map<Matrix, Output & { table?: RowTable }>();

  static async open({ memoryLimit = Infinity, threads }: WasmOptions = {}): Promise<WasmBackend> {
    const limit = Math.min(memoryLimit, MAX_BYTES);
    const reused = spare.take((instance) => instance.limit === limit);
    return new WasmBackend(reused ?? (await Instance.create(limit)), threads, memoryLimit);
  }

  constructor(instance: Instance, threads?: number, memoryLimit = instance.limit) {
    this.instance = instance;
    this.pool = new Pool(instance, threads);
    // Within a limit that the module can hold by itself, moving rows out of it would gain nothing.
    this.spill =
      memoryLimit > MAX_BYTES ? { above: SPILL_BYTES, limit: memoryLimit } : { above: Infinity, limit: Infinity };
  }

  #held(matrix: Matrix): Output & { table?: RowTable } {
    const held = this.#matrices.get(matrix);
    if (held === undefined || this.instance.isBroken)
      throw new Error("the matrix was freed, or belongs to another backend");
    return held;
  }

  /** The whole matrix in the kernels. Rows that have moved to the host are brought back. */
  addressOf(matrix: Matrix): Address {
    const { address, taken } = this.#held(matrix);
    if (!taken) return address;
    const whole = importTable(this.instance, this.#tableOf(matrix));
    this.instance.kernels.releaseMatrix(address);
    this.#matrices.set(matrix, { address: whole });
    return whole;
  }

  #tableOf(matrix: Matrix): RowTable {
    const held = this.#held(matrix);
    const { address, taken } = held;
    if (!taken) return new TakenRows(this.instance, matrix.size, true).withRest(address);
    if (!taken.isKept) throw new Error("only the matrix's count was asked for");
    held.table ??= taken.withRest(address);
    return held.table;
  }

  /** Takes charge of a matrix that a kernel returned. */
  #adopt(size: number, address: Address, taken?: TakenRows): Matrix {
    const matrix = { size };
    this.#matrices.set(matrix, { address, taken });
    return matrix;
  }

  /** Takes charge of the matrix that a kernel makes, outside a solve, where nothing else would collect dead rows. */
  #made(size: number, make: (kernels: Kernels) => Address): Matrix {
    const { kernels } = this.instance;
    fitting(size);
    kernels.collectIfDue();
    return this.#adopt(size, make(kernels));
  }

  async fromEdges(size: number, { from, to }: Edges): Promise<Matrix> {
    return this.#made(size, () => this.instance.fromEdges(size, from, to));
  }

  async fromRows(rows: RowTable): Promise<Matrix> {
    return this.#made(rows.size, () => importTable(this.instance, rows));
  }

  async #combine(kind: "product" | "difference", left: Matrix, right: Matrix): Promise<Matrix> {
    const relations: Definition[] = [left, right].map((matrix) => ({ kind: "matrix", matrix }));
    relations.push({ kind: "sum", terms: [{ kind, left: 0, right: 1 }] });
    return (await this.solve({ size: left.size, relations }, [2], new Monitor())).matrices[0];
  }

  product(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.#combine("product", left, right);
  }

  difference(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.#combine("difference", left, right);
  }

  async transpose(matrix: Matrix): Promise<Matrix> {
    return this.#made(matrix.size, (kernels) => kernels.transpose(this.addressOf(matrix)));
  }

  async kronecker(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.#made(left.size * right.size, (kernels) =>
      kernels.kronecker(this.addressOf(left), this.addressOf(right)),
    );
  }

  async agmyProduct(task: AgmyTask, monitor: Monitor): Promise<Uint32Array> {
    return (await import("./agmy.js")).agmyProduct(this.instance, task, monitor);
  }

  async solve(
    system: System,
    outputs: readonly number[],
    monitor: Monitor,
    options: SolveOptions = {},
  ): Promise<Solved> {
    const size = fitting(system.size);
    const solved = await new Solve(this, system, outputs, monitor, options).run();
    const matrices = solved.outputs.map(({ address, taken }) => this.#adopt(size, address, taken));
    return { matrices, isFinished: solved.isFinished };
  }

  async count(matrix: Matrix): Promise<number> {
    const { address, taken, table } = this.#held(matrix);
    return table?.count ?? this.instance.kernels.count(address, 0) + (taken?.count ?? 0);
  }

  async read(matrix: Matrix): Promise<RowTable> {
    return this.#tableOf(matrix);
  }

  free(matrix: Matrix): void {
    if (!this.instance.isBroken) this.instance.kernels.releaseMatrix(this.#held(matrix).address);
    this.#matrices.delete(matrix);
  }

  close(): void {
    const { instance } = this;
    this.pool.stop();
    if (!instance.isBroken && !this.pool.hasStarted && instance.bytes <= REUSED_BYTES) {
      for (const matrix of this.#matrices.keys()) this.free(matrix);
      instance.kernels.collect();
      instance.kernels.restoreCredit();
      spare.keep(instance);
    } else instance.discard();
    this.#matrices.clear();
  }
}

function fitting(size: number): number {
  if (size > MAX_SIZE)
    throw new CfpqError("out-of-memory", `out of memory: a matrix of ${size} rows does not fit in WebAssembly's 4 GiB`);
  return size;
}
