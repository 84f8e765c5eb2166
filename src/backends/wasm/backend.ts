// The backend on the AssemblyScript SIMD kernels of wasm/.
import type { Edges } from "../../graph/edges.js";
import { Spare } from "../../support/address-space.js";
import { CfpqError } from "../../support/errors.js";
import { Monitor } from "../../support/monitor.js";
import type { AgmyTask } from "../agmy.js";
import type { Backend, Matrix, Solved, SolveOptions } from "../backend.js";
import { RowTable } from "../row-table.js";
import { type Definition, product, type System } from "../system.js";
import { Instance, MAX_BYTES } from "./instance.js";
import type { Address } from "./kernels.js";
import { solve } from "./solve.js";
import { Team } from "./team.js";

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

const spare = new Spare<Instance>();

export class WasmBackend implements Backend {
  readonly name = "wasm";
  readonly instance: Instance;
  readonly team: Team;
  readonly #addresses = new Map<Matrix, Address>();

  static async open({ memoryLimit = MAX_BYTES, threads }: WasmOptions = {}): Promise<WasmBackend> {
    const reused = spare.take((instance) => instance.limit === memoryLimit);
    return new WasmBackend(reused ?? (await Instance.create(memoryLimit)), threads);
  }

  constructor(instance: Instance, threads?: number) {
    this.instance = instance;
    this.team = new Team(instance, threads);
  }

  addressOf(matrix: Matrix): Address {
    const address = this.#addresses.get(matrix);
    if (address === undefined || this.instance.isBroken)
      throw new Error("the matrix was freed, or belongs to another backend");
    return address;
  }

  /** Takes charge of a matrix that a kernel returned. */
  adopt(size: number, address: Address): Matrix {
    const matrix = { size };
    this.#addresses.set(matrix, address);
    return matrix;
  }

  async fromEdges(size: number, { from, to }: Edges): Promise<Matrix> {
    return this.adopt(size, this.instance.fromEdges(fitting(size), from, to));
  }

  async fromRows({ size, handles, words }: RowTable): Promise<Matrix> {
    const table = this.instance.upload(handles, words);
    const address = this.instance.kernels.fromTable(size, table);
    this.instance.kernels.release(table);
    return this.adopt(size, address);
  }

  async product(left: Matrix, right: Matrix): Promise<Matrix> {
    const relations: Definition[] = [left, right].map((matrix) => ({ kind: "matrix", matrix }));
    relations.push({ kind: "sum", terms: [product(0, 1)] });
    return (await this.solve({ size: left.size, relations }, [2], new Monitor())).matrices[0];
  }

  async difference(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.adopt(left.size, this.instance.kernels.difference(this.addressOf(left), this.addressOf(right)));
  }

  async transpose(matrix: Matrix): Promise<Matrix> {
    return this.adopt(matrix.size, this.instance.kernels.transpose(this.addressOf(matrix)));
  }

  async kronecker(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.adopt(
      fitting(left.size * right.size),
      this.instance.kernels.kronecker(this.addressOf(left), this.addressOf(right)),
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
    const { addresses, isFinished } = await solve(this, system, outputs, monitor, options);
    return { matrices: addresses.map((address) => this.adopt(size, address)), isFinished };
  }

  async count(matrix: Matrix): Promise<number> {
    return this.instance.kernels.count(this.addressOf(matrix));
  }

  async read(matrix: Matrix): Promise<RowTable> {
    const { kernels } = this.instance;
    const table = kernels.toTable(this.addressOf(matrix));
    const words = this.instance.words(table, kernels.lastTableLength()).slice();
    kernels.release(table);
    return new RowTable(words.subarray(0, matrix.size), words.subarray(matrix.size), await this.count(matrix));
  }

  free(matrix: Matrix): void {
    if (!this.instance.isBroken) this.instance.kernels.releaseMatrix(this.addressOf(matrix));
    this.#addresses.delete(matrix);
  }

  close(): void {
    const { instance } = this;
    this.team.stop();
    if (!instance.isBroken && !this.team.hasStarted && instance.bytes <= REUSED_BYTES) {
      for (const matrix of this.#addresses.keys()) this.free(matrix);
      instance.kernels.collect();
      spare.keep(instance);
    } else instance.discard();
    this.#addresses.clear();
  }
}

function fitting(size: number): number {
  if (size > MAX_SIZE)
    throw new CfpqError("out-of-memory", `out of memory: a matrix of ${size} rows does not fit in WebAssembly's 4 GiB`);
  return size;
}
