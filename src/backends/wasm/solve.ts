// Solves a system in the kernels, which have two ways to do it (wasm/schedule/).
//
// First the outputs' rows are evaluated in dependency order, through all strata at once. That computes only the rows that
// they read, each of them once, and lets rows go after their last reader. It is blocked by a large nonlinear cycle of rows.
// Then the strata are solved in turn, each in order if it can be, and otherwise in semi-naive rounds. Rows that were
// finished stay finished.
import { CfpqError } from "../../support/errors.js";
import type { Monitor } from "../../support/monitor.js";
import { printBytes } from "../../support/print-bytes.js";
import type { Matrix, SolveOptions } from "../backend.js";
import type { Handback, Relief, Underway } from "../relief.js";
import { operandsOf, type System, strataOf } from "../system.js";
import { Equations, needsSolving } from "./equations.js";
import type { Instance } from "./instance.js";
import { type Address, Status } from "./kernels.js";
import type { Pool } from "./pool.js";
import { importTable, TakenRows } from "./table.js";

/** The work, a few milliseconds' worth, that the kernels do before they let the host look up. */
const WORK_PER_SLICE = 2_000_000;
/** A matrix with a pair in this many places is dense: Four Russians takes about this many (wasm/evaluate/). */
const PLACES_PER_DENSE_PAIR = 40;

/** What a solve needs of its backend. */
export interface Host {
  readonly instance: Instance;
  readonly pool: Pool;
  /** Once the kernels' rows take more than `above` bytes, an output's finished rows move to the host, up to `limit`. */
  readonly spill: { readonly above: number; readonly limit: number };
  /** Who may take over a stratum that is in rounds. */
  readonly relief?: Relief;
  addressOf(matrix: Matrix): Address;
}

/** An output: the rows that are still in the kernels, and any that have left. */
export interface Output {
  readonly address: Address;
  readonly taken?: TakenRows;
}

export class Solve {
  readonly #equations: Equations;
  readonly #strata: number[][];
  readonly #stratumOf = new Map<number, number[]>();
  /** For a relation that later strata read, the last of them. */
  readonly #lastReader = new Map<number, number[]>();
  readonly #taken = new Map<number, TakenRows>();
  /** What is left of the budget. */
  #allowed: number;
  /** Likewise of the budget for rounds, from when evaluation in order is first blocked. */
  #allowedInRounds = Infinity;
  /** The stratum that blocked evaluation in order. */
  #blocked: number[] | undefined;
  #mayDrop = true;
  #hasDropped = false;

  constructor(
    private readonly host: Host,
    private readonly system: System,
    private readonly outputs: readonly number[],
    private readonly monitor: Monitor,
    private readonly options: SolveOptions,
  ) {
    this.#equations = new Equations(host.instance, system, (matrix) => host.addressOf(matrix));
    this.#strata = strataOf(system, outputs);
    this.#allowed = options.budget ?? Infinity;
    for (const stratum of this.#strata) {
      for (const relation of stratum) this.#stratumOf.set(relation, stratum);
      for (const operand of this.#operandsOf(stratum))
        if (this.#stratumOf.get(operand) !== stratum) this.#lastReader.set(operand, stratum);
    }
  }

  #operandsOf(stratum: readonly number[]): number[] {
    return stratum.flatMap((relation) => operandsOf(this.system.relations[relation]));
  }

  async run(): Promise<{ outputs: Output[]; isFinished: boolean }> {
    const { instance } = this.host;
    const equations = this.#equations;
    try {
      instance.kernels.collectIfDue();
      instance.kernels.takeWork();
      for (const relation of this.#stratumOf.keys())
        if (needsSolving(this.system.relations[relation])) equations.define(relation);
      const isFinished = await this.#solve();
      const outputs: Output[] = [];
      for (const relation of this.outputs) {
        const earlier = outputs[this.outputs.indexOf(relation)];
        if (earlier) outputs.push({ address: instance.kernels.duplicate(earlier.address) });
        else outputs.push({ address: equations.take(relation), taken: this.#taken.get(relation) });
      }
      return { outputs, isFinished };
    } finally {
      if (!instance.isBroken) equations.freeAll();
    }
  }

  /** Like the methods that it calls, it returns false if the budget runs out. */
  async #solve(): Promise<boolean> {
    if (!(await this.#byStrata(this.#eagerStrata()))) return false;
    const undo = this.#equations.multiplyFromRight();
    if (await this.#inOrder(this.outputs).finally(undo)) return true;
    if (!this.#blocked) return false;
    // Rows that were dropped may be wanted again now, and would be dropped again on the way to them.
    this.#mayDrop = !this.#hasDropped;
    return this.#byStrata(this.#strata);
  }

  /** The strata that are solved whole, before the outputs. */
  #eagerStrata(): number[][] {
    const { relations, size } = this.system;
    const { kernels } = this.host.instance;
    const needed: number[] = [];
    for (const relation of this.#stratumOf.keys()) {
      const definition = relations[relation];
      if (definition.kind === "reach") needed.push(relation);
      else if (definition.kind === "sum" && definition.demand !== undefined) needed.push(definition.demand);
      // A dense operand is read whole anyway, and only whole products can use Four Russians.
      else if (definition.kind === "matrix" || definition.kind === "edges") {
        const pairs =
          definition.kind === "edges" ? definition.edges.from.length : kernels.count(this.#equations.at(relation), 0);
        if (pairs * PLACES_PER_DENSE_PAIR >= size * size) return this.#strata;
      }
    }
    return needed.length === 0
      ? []
      : strataOf(this.system, needed).map(([its]) => this.#stratumOf.get(its) as number[]);
  }

  #isWanted(relation: number): boolean {
    return this.#lastReader.has(relation) || this.outputs.includes(relation);
  }

  /** Solves each stratum whole, and frees each relation after its last reader. */
  async #byStrata(strata: readonly number[][]): Promise<boolean> {
    const equations = this.#equations;
    this.#addGoals(strata.flat().filter((relation) => this.#isWanted(relation)));
    const freeable = strata === this.#strata;
    for (const stratum of strata) {
      if (equations.targetsOf(stratum[0]).length === 0) continue;
      const needsRounds =
        stratum === this.#blocked || stratum.some((relation) => this.system.relations[relation].kind === "reach");
      const isSolved = !needsRounds && (await this.#inOrder(stratum.filter((relation) => this.#isWanted(relation))));
      if (!isSolved && !(await this.#inRounds(stratum))) return false;
      for (const relation of stratum) equations.freeze(relation);
      for (const relation of stratum) if (!this.#isWanted(relation)) equations.free(relation);
      for (const operand of freeable ? this.#operandsOf(stratum) : [])
        if (this.#lastReader.get(operand) === stratum && !this.outputs.includes(operand)) equations.free(operand);
    }
    return true;
  }

  /** Returns the matrices of those that are still unsolved. */
  #addGoals(relations: readonly number[]): Address[] {
    const goals = relations.flatMap((relation) => this.#equations.targetsOf(relation)[0] ?? []);
    for (const goal of goals) this.host.instance.kernels.addGoal(goal);
    return goals;
  }

  /** It also returns false if it is blocked, and then sets `#blocked`. */
  async #inOrder(relations: readonly number[]): Promise<boolean> {
    for (const goal of this.#addGoals(relations)) {
      this.host.instance.kernels.beginInOrder(goal);
      this.monitor.rounds++;
      if (!(await this.#proceed(true))) return false;
    }
    return true;
  }

  async #inRounds(stratum: readonly number[]): Promise<boolean> {
    const { instance, relief } = this.host;
    const { kernels } = instance;
    const { system } = this;
    const equations = this.#equations;
    const underway: Underway = {
      system,
      stratum,
      count: (relation) => kernels.count(equations.at(relation), 0),
      read: (relation) => new TakenRows(instance, system.size, true).withRest(equations.at(relation)),
    };
    // A solve with a budget is itself a trial, and a set of vertices is never dense.
    const mayLeave = this.#allowed === Infinity && stratum.every((its) => system.relations[its].kind === "sum");
    const look = mayLeave ? relief?.(underway) : undefined;
    for (;;) {
      for (const relation of stratum) for (const target of equations.targetsOf(relation)) kernels.addToRounds(target);
      kernels.beginRounds();
      const outcome = await this.#proceed(false, look);
      if (typeof outcome === "boolean") return outcome;
      for (const [at, table] of outcome.tables.entries()) importTable(instance, table, equations.at(stratum[at]));
      if (outcome.isFinished) return true;
    }
  }

  /** Runs what the kernels have begun, slice by slice. Returns whether it is done, or what a `look` has brought. */
  async #proceed(isInOrder: boolean, look?: ReturnType<Relief>): Promise<boolean | Handback> {
    const { monitor } = this;
    const { pool, instance } = this.host;
    const { kernels } = instance;
    try {
      // Slices start short, because V8 swaps in optimised code only at a call.
      for (let slice = WORK_PER_SLICE / 64; ; slice = Math.min(2 * slice, WORK_PER_SLICE)) {
        if (this.#allowedInRounds < 0 && !this.options.roundsBudget?.applies()) this.#allowedInRounds = Infinity;
        const allowed = Math.min(this.#allowed, this.#allowedInRounds);
        if (allowed < 0) return false;
        const status = kernels.proceed(Math.min(slice, allowed + 1));
        const work = kernels.takeWork();
        monitor.work += work;
        this.#allowed -= work;
        this.#allowedInRounds -= work;
        monitor.rounds += kernels.takeRounds();
        await pool.noteProgress(monitor);
        if (monitor.due) await monitor.pause(pool.isArriving);
        if (status === Status.done) return true;
        if (status === Status.blocked) {
          if (!this.#blocked) this.#allowedInRounds = this.options.roundsBudget?.work ?? Infinity;
          this.#blocked = this.#stratumOf.get(this.#equations.originOf(kernels.blockedRelation()));
          return false;
        }
        const handback = await look?.();
        if (handback) return handback;
        if (status !== Status.full) continue;
        if (isInOrder && this.#mayDrop) this.#letRowsGo();
        kernels.collectMidway();
      }
    } finally {
      if (!instance.isBroken) kernels.stop();
    }
  }

  /** Takes the outputs' finished rows if they are only to be counted, or are many, and drops what no row will read. */
  #letRowsGo(): void {
    const { instance, spill } = this.host;
    const { kernels } = instance;
    const { countOnly = false } = this.options;
    const takesRows = countOnly || this.#taken.size > 0 || kernels.rowBytes() > spill.above;
    for (const relation of takesRows ? this.outputs : []) {
      const [goal] = this.#equations.targetsOf(relation);
      const isRepeated = this.outputs.indexOf(relation) !== this.outputs.lastIndexOf(relation);
      if (goal === undefined || isRepeated || this.#lastReader.has(relation)) continue;
      kernels.addGoal(goal);
      const taken = this.#taken.get(relation) ?? new TakenRows(instance, this.system.size, !countOnly);
      this.#taken.set(relation, taken);
      const vertices = kernels.takeFinishedRows(goal);
      taken.take(goal, vertices);
      kernels.release(vertices);
    }
    if ([...this.#taken.values()].reduce((bytes, taken) => bytes + taken.bytes, instance.bytes) > spill.limit)
      throw new CfpqError(
        "out-of-memory",
        `out of memory: the query needs more than the memory limit of ${printBytes(spill.limit)}`,
      );
    kernels.dropUnreadRows();
    this.#hasDropped = true;
  }
}
