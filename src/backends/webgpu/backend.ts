// The backend on the compute shaders of kernels/. Between operations the host holds the matrices, and each stratum of a
// system makes one visit to the device, where all its rounds run.
import type { Edges } from "../../graph/edges.js";
import { Monitor } from "../../support/monitor.js";
import type { AgmyTask } from "../agmy.js";
import type { Backend, Matrix, Solved, SolveOptions } from "../backend.js";
import type { RowTable } from "../row-table.js";
import { product, type System } from "../system.js";
import { platformDevice } from "./device.js";
import { allowanceOf, Fixpoint } from "./fixpoint.js";
import { Gpu, type Traffic } from "./gpu.js";
import { renumbered } from "./numbering.js";
import { solve } from "./solve.js";
import type { Operation } from "./stratum.js";
import { WordMatrix } from "./words.js";

export interface WebGpuOptions {
  /** By default, the platform's. */
  readonly device?: GPUDevice;
  /** In bytes. */
  readonly memoryLimit?: number;
}

/** A matrix whose vertex v is the caller's `names[v]`. Counting needs no names, so they are restored only on demand. */
interface Held {
  readonly value: WordMatrix;
  readonly names?: Uint32Array;
}

export class WebGpuBackend implements Backend {
  readonly name = "webgpu";
  readonly hasCostlyRounds = true;
  readonly #matrices = new Map<Matrix, Held>();

  static async open({ device, memoryLimit }: WebGpuOptions = {}): Promise<WebGpuBackend> {
    return new WebGpuBackend(new Gpu(device ?? (await platformDevice()), memoryLimit));
  }

  private constructor(readonly gpu: Gpu) {}

  get details(): Readonly<Record<keyof Traffic, number>> {
    return { ...this.gpu.traffic };
  }

  #held(matrix: Matrix): Held {
    const held = this.#matrices.get(matrix);
    if (!held) throw new Error("the matrix was freed, or belongs to another backend");
    return held;
  }

  #wordsOf(matrix: Matrix): WordMatrix {
    const { value, names } = this.#held(matrix);
    if (names) this.#matrices.set(matrix, { value: value.renamed(names) });
    return this.#held(matrix).value;
  }

  #adopt(value: WordMatrix, names?: Uint32Array): Matrix {
    const matrix = { size: value.size };
    this.#matrices.set(matrix, { value, names });
    return matrix;
  }

  /** One operation, whose relations are these operands in order. */
  async #apply(operation: Operation, ...operands: Matrix[]): Promise<Matrix> {
    const known = new Map(operands.map((operand, relation) => [relation, this.#wordsOf(operand)]));
    const stratum = { size: operands[0].size, equations: new Map([[known.size, [operation]]]), known };
    const [value] = await new Fixpoint(this.gpu, stratum, new Monitor()).solve([known.size]);
    return this.#adopt(value);
  }

  async fromEdges(size: number, edges: Edges): Promise<Matrix> {
    return this.#adopt(WordMatrix.fromEdges(size, edges));
  }

  async fromRows(rows: RowTable): Promise<Matrix> {
    return this.#adopt(WordMatrix.fromRows(rows));
  }

  product(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.#apply(product(0, 1), left, right);
  }

  difference(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.#apply({ kind: "difference", left: 0, right: 1 }, left, right);
  }

  transpose(matrix: Matrix): Promise<Matrix> {
    return this.#apply({ kind: "transpose", source: 0 }, matrix);
  }

  async kronecker(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.#adopt(this.#wordsOf(left).kronecker(this.#wordsOf(right)));
  }

  async agmyProduct(task: AgmyTask, monitor: Monitor): Promise<Uint32Array> {
    return (await import("./agmy.js")).agmyProduct(this.gpu, task, monitor);
  }

  async solve(given: System, outputs: readonly number[], monitor: Monitor, options?: SolveOptions): Promise<Solved> {
    const { system, names } = renumbered(given);
    const context = { gpu: this.gpu, monitor, wordsOf: (matrix: Matrix) => this.#wordsOf(matrix) };
    const { values, isFinished } = await solve(context, system, outputs, allowanceOf(options));
    return { matrices: values.map((value) => this.#adopt(value, names)), isFinished };
  }

  async count(matrix: Matrix): Promise<number> {
    return this.#held(matrix).value.count;
  }

  async read(matrix: Matrix): Promise<RowTable> {
    return this.#wordsOf(matrix).toRows();
  }

  free(matrix: Matrix): void {
    this.#held(matrix);
    this.#matrices.delete(matrix);
  }

  close(): void {
    this.#matrices.clear();
    this.gpu.close();
  }
}
