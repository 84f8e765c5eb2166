// The backend on the compute shaders of kernels/. Matrices are sparse sets of bit tiles, and stay on the device.
import type { Edges } from "../../graph/edges.js";
import type { Monitor } from "../../support/monitor.js";
import type { AgmyTask } from "../agmy.js";
import type { Backend, Matrix, Solved } from "../backend.js";
import type { RowTable } from "../row-table.js";
import type { System } from "../system.js";
import type { Derivation } from "./derivation.js";
import { platformDevice } from "./device.js";
import { Fixpoints } from "./fixpoint.js";
import { Gpu } from "./gpu.js";
import { solve } from "./solve.js";
import { TileMatrix } from "./tiles.js";
import { countOf, fromWords, toRows, wordsOfEdges, wordsOfRows } from "./transfer.js";

export interface WebGpuOptions {
  /** By default, the platform's. */
  readonly device?: GPUDevice;
  /** In bytes. */
  readonly memoryLimit?: number;
}

export class WebGpuBackend implements Backend {
  readonly name = "webgpu";
  readonly #fixpoints: Fixpoints;
  readonly #matrices = new Map<Matrix, TileMatrix>();

  static async open({ device, memoryLimit }: WebGpuOptions = {}): Promise<WebGpuBackend> {
    return new WebGpuBackend(new Gpu(device ?? (await platformDevice()), memoryLimit));
  }

  private constructor(readonly gpu: Gpu) {
    this.#fixpoints = new Fixpoints(gpu);
  }

  #tilesOf(matrix: Matrix): TileMatrix {
    const tiles = this.#matrices.get(matrix);
    if (!tiles) throw new Error("the matrix was freed, or belongs to another backend");
    return tiles;
  }

  #adopt(tiles: TileMatrix): Matrix {
    const matrix = { size: tiles.size };
    this.#matrices.set(matrix, tiles);
    return matrix;
  }

  /** A new matrix, derived from the operands. It is guessed to need no more tiles than they have together. */
  async #derived(
    size: number,
    operands: readonly Matrix[],
    derive: (into: Derivation, ...operands: TileMatrix[]) => void,
  ): Promise<Matrix> {
    const tiles = operands.map((operand) => this.#tilesOf(operand));
    const guess = tiles.reduce((sum, { tileBound }) => sum + tileBound, 0);
    const unknown = new TileMatrix(this.gpu, size, guess);
    await this.#fixpoints.settle([{ unknown, derive: (into) => derive(into, ...tiles) }], false);
    return this.#adopt(unknown);
  }

  async fromEdges(size: number, edges: Edges): Promise<Matrix> {
    return this.#adopt(await fromWords(this.gpu, this.#fixpoints, size, wordsOfEdges(edges)));
  }

  async fromRows(rows: RowTable): Promise<Matrix> {
    return this.#adopt(await fromWords(this.gpu, this.#fixpoints, rows.size, wordsOfRows(rows)));
  }

  product(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.#derived(left.size, [left, right], (into, a, b) => into.product(a, b));
  }

  difference(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.#derived(left.size, [left, right], (into, a, b) => into.difference(a, b));
  }

  transpose(matrix: Matrix): Promise<Matrix> {
    return this.#derived(matrix.size, [matrix], (into, source) => into.transpose(source));
  }

  kronecker(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.#derived(left.size * right.size, [left, right], (into, a, b) => into.kronecker(a, b));
  }

  async agmyProduct(task: AgmyTask, monitor: Monitor): Promise<Uint32Array> {
    return (await import("./agmy.js")).agmyProduct(this.gpu, task, monitor);
  }

  async solve(system: System, outputs: readonly number[], monitor: Monitor): Promise<Solved> {
    const solver = { gpu: this.gpu, fixpoints: this.#fixpoints, tilesOf: (its: Matrix) => this.#tilesOf(its) };
    return {
      matrices: (await solve(solver, system, outputs, monitor)).map((tiles) => this.#adopt(tiles)),
      isFinished: true,
    };
  }

  async count(matrix: Matrix): Promise<number> {
    return countOf(this.gpu, this.#tilesOf(matrix));
  }

  async read(matrix: Matrix): Promise<RowTable> {
    return toRows(this.gpu, this.#tilesOf(matrix));
  }

  free(matrix: Matrix): void {
    this.#tilesOf(matrix).release();
    this.#matrices.delete(matrix);
  }

  close(): void {
    this.#matrices.clear();
    this.gpu.close();
  }
}
