// A backend as the algorithms that count their own rounds use it: sums of products, and matrices that are freed together.
import type { Backend, Matrix } from "../backends/backend.js";
import { copy, type Definition, product } from "../backends/system.js";
import { type Edges, firstVertices, loopsAt } from "../graph/edges.js";
import { Monitor } from "../support/monitor.js";
import type { Context } from "./algorithm.js";

/** Stands for the sum itself, as the right factor of a term:  L·SELF ∪ Y  is  L*·Y. */
export const SELF = Symbol("self");

/** A matrix, or the product of two. */
export type Summand = Matrix | readonly [left: Matrix, right: Matrix | typeof SELF];

/** Pauses when its parent would, but keeps a backend's rounds out of the parent's count. */
class InnerMonitor extends Monitor {
  constructor(readonly parent: Monitor) {
    super();
  }

  override get due(): boolean {
    return this.parent.due;
  }

  override pause(mustYield?: boolean): Promise<void> {
    return this.parent.pause(mustYield);
  }

  override warn(message: string): void {
    this.parent.warn(message);
  }
}

export class Workspace {
  /** The matrix products so far. */
  products = 0;
  readonly #made = new Set<Matrix>();

  static async open(context: Context): Promise<Workspace> {
    return new Workspace(await context.backend(), new InnerMonitor(context.monitor));
  }

  private constructor(
    readonly backend: Backend,
    readonly monitor: Monitor,
  ) {}

  /** Takes charge of a matrix that the backend made. */
  own(matrix: Matrix): Matrix {
    this.#made.add(matrix);
    return matrix;
  }

  /** Frees every matrix but these. */
  keepOnly(...kept: Matrix[]): void {
    for (const matrix of this.#made) {
      if (kept.includes(matrix)) continue;
      this.backend.free(matrix);
      this.#made.delete(matrix);
    }
  }

  async matrix(size: number, edges: Edges): Promise<Matrix> {
    return this.own(await this.backend.fromEdges(size, edges));
  }

  identity(size: number): Promise<Matrix> {
    return this.matrix(size, loopsAt(firstVertices(size)));
  }

  /** The union of one or more summands, in one operation that can be aborted. */
  async sum(...summands: Summand[]): Promise<Matrix> {
    const matrices = [...new Set(summands.flat())].filter((matrix) => matrix !== SELF);
    const relationOf = (matrix: Matrix | typeof SELF): number =>
      matrix === SELF ? matrices.length : matrices.indexOf(matrix);
    const terms = summands.map((each) =>
      "size" in each ? copy(relationOf(each)) : product(relationOf(each[0]), relationOf(each[1])),
    );
    this.products += terms.filter(({ kind }) => kind === "product").length;
    const relations = matrices.map((matrix): Definition => ({ kind: "matrix", matrix })).concat({ kind: "sum", terms });
    const solved = await this.backend.solve({ size: matrices[0].size, relations }, [relationOf(SELF)], this.monitor);
    return this.own(solved.matrices[0]);
  }

  /** The product of two or more factors. */
  async product(first: Matrix, ...factors: Matrix[]): Promise<Matrix> {
    let whole = first;
    for (const factor of factors) whole = await this.sum([whole, factor]);
    return whole;
  }

  async difference(left: Matrix, right: Matrix): Promise<Matrix> {
    return this.own(await this.backend.difference(left, right));
  }
}
