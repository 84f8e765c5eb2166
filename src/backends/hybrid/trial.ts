// Tries a stratum on a GPU, from the state that WebAssembly has reached. Any lower bound is a valid start, so the GPU
// works in legs with growing budgets, each from the last one's pairs. If a leg finds pairs clearly faster than WebAssembly
// did, the GPU keeps the stratum for as long as it stays ahead. Otherwise the trial ends by its deadline. WebAssembly's
// state is never touched, and it gets the pairs of the last whole leg if the GPU fails or falls behind after taking over.
import { NO_EDGES } from "../../graph/edges.js";
import { CfpqError, typed } from "../../support/errors.js";
import { Monitor } from "../../support/monitor.js";
import type { Backend, Matrix } from "../backend.js";
import type { Handback, Underway } from "../relief.js";
import type { RowTable } from "../row-table.js";
import { copy, type Definition, operandsOf } from "../system.js";

/** The first leg's budget for each vertex, which is a round or two, and how much each leg's exceeds the last one's. */
const FIRST_WORK = 1024;
const GROWTH = 4;
/** The pace of a fixpoint is uneven, so the GPU must seem this many times faster. */
const MARGIN = 1.5;

export interface Surroundings {
  /** In milliseconds. */
  now(): number;
  /** A backend on a hardware GPU, if there is one. */
  openGpu(): Promise<Backend | undefined>;
}

class PastDeadline extends Error {}

/** Passes on a query's pauses, and stops a leg that is still running at the deadline. */
class LegMonitor extends Monitor {
  constructor(
    private readonly outer: Monitor,
    private readonly isLate: () => boolean,
  ) {
    super();
  }

  override get due(): boolean {
    return this.outer.due || this.isLate();
  }

  override async pause(mustYield?: boolean): Promise<void> {
    this.outer.rounds += this.rounds;
    this.rounds = 0;
    await this.outer.pause(mustYield);
    if (this.isLate()) throw new PastDeadline();
  }
}

export class Trial {
  /** There is none, or it failed, so no later trial is worth starting. */
  hasNoGpu = false;
  #hasTakenOver = false;
  #tables: RowTable[] | undefined;

  constructor(
    private readonly underway: Underway,
    private readonly surroundings: Surroundings,
    private readonly monitor: Monitor,
  ) {}

  /** Undefined if WebAssembly is to go on as it was. */
  async run(pairsPerMs: number, deadline: number): Promise<Handback | undefined> {
    let gpu: Backend | undefined;
    try {
      gpu = await this.surroundings.openGpu();
      this.hasNoGpu = !gpu;
      if (gpu && (await this.#runLegs(gpu, pairsPerMs, deadline)))
        return { tables: this.#tables as RowTable[], isFinished: true };
    } catch (thrown) {
      const error = typed(thrown);
      if (error instanceof PastDeadline) return undefined;
      if (!(error instanceof CfpqError)) throw error;
      this.hasNoGpu = true;
      this.monitor.warn(`the query goes on in WebAssembly alone, because the GPU failed: ${error.message}`);
    } finally {
      gpu?.close();
    }
    return this.#tables && { tables: this.#tables, isFinished: false };
  }

  /** The stratum's equations, over copies of its operands on the GPU. Other relations are not read. */
  async #relationsOn(gpu: Backend, isLate: () => boolean): Promise<Definition[]> {
    const { system, stratum } = this.underway;
    const relations = system.relations.map((): Definition => ({ kind: "edges", edges: NO_EDGES }));
    for (const relation of new Set(stratum.flatMap((its) => [its, ...operandsOf(system.relations[its])]))) {
      if (isLate()) throw new PastDeadline();
      const definition = system.relations[relation];
      const isAsDefined = stratum.includes(relation) || definition.kind === "edges" || definition.kind === "identity";
      relations[relation] = isAsDefined
        ? definition
        : { kind: "matrix", matrix: await gpu.fromRows(this.underway.read(relation)) };
    }
    return relations;
  }

  /** The same, with a lower bound as one more term of each of the stratum's relations. */
  #seeded(relations: readonly Definition[], bounds: readonly Matrix[]): Definition[] {
    const seeded = [...relations];
    this.underway.stratum.forEach((relation, at) => {
      const sum = relations[relation] as Definition & { kind: "sum" };
      const bound = seeded.push({ kind: "matrix", matrix: bounds[at] }) - 1;
      seeded[relation] = { ...sum, terms: [...sum.terms, copy(bound)] };
    });
    return seeded;
  }

  /** Returns whether the GPU finished the stratum. */
  async #runLegs(gpu: Backend, pairsPerMs: number, deadline: number): Promise<boolean> {
    const { now } = this.surroundings;
    const { system, stratum } = this.underway;
    const isLate = (ms = 0): boolean => !this.#hasTakenOver && now() + ms >= deadline;
    const monitor = new LegMonitor(this.monitor, isLate);
    const relations = await this.#relationsOn(gpu, isLate);
    const bounds: Matrix[] = [];
    for (const relation of stratum) {
      if (isLate()) return false;
      bounds.push(await gpu.fromRows(this.underway.read(relation)));
    }
    for (let budget = FIRST_WORK * system.size, legMs = 0; !isLate(GROWTH * legMs); budget *= GROWTH) {
      const began = now();
      const seeded = { size: system.size, relations: this.#seeded(relations, bounds) };
      const { matrices, isFinished } = await gpu.solve(seeded, stratum, monitor, { budget });
      legMs = now() - began;
      let gained = 0;
      for (const [at, matrix] of matrices.entries()) {
        // A leg that was stopped early may give less than it was given.
        const more = (await gpu.count(matrix)) - (await gpu.count(bounds[at]));
        gpu.free(more >= 0 ? bounds[at] : matrix);
        if (more >= 0) bounds[at] = matrix;
        gained += Math.max(0, more);
      }
      this.#hasTakenOver ||= isFinished || gained > MARGIN * pairsPerMs * legMs;
      const tables: RowTable[] = [];
      for (const matrix of this.#hasTakenOver ? bounds : []) tables.push(await gpu.read(matrix));
      if (this.#hasTakenOver) this.#tables = tables;
      this.monitor.rounds += monitor.rounds;
      monitor.rounds = 0;
      if (isFinished) return true;
      if (this.#hasTakenOver && gained < pairsPerMs * legMs) return false;
    }
    return false;
  }
}
