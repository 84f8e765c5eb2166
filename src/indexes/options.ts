// What the calls of an index take.
import { ENGINE, PROBLEM, QUERY } from "../api/accepted.js";
import type { EngineOptions, ProblemOptions } from "../engine/options.js";
import type { GraphInput } from "../formats/read/input.js";
import type { Watch } from "../support/monitor.js";
import { checked, type Kinds, kind, picked, TEXT, WATCH } from "../support/options.js";

/** How an index solves, now and in its updates. */
export type SolverOptions = Pick<EngineOptions, "backend" | "threads" | "memoryLimit" | "device">;

export interface IndexOptions extends SolverOptions, ProblemOptions {}

export interface OpenIndexOptions extends SolverOptions, Pick<Watch, "signal"> {
  /** The file's name, for messages. */
  readonly file?: string;
}

/** A batch of edits. Each part is edges in any form that a graph may have. Deletions apply first. */
export interface Edits {
  readonly insert?: GraphInput;
  readonly delete?: GraphInput;
}

export interface UpdateOptions extends Watch, Pick<ProblemOptions, "columns" | "label" | "fileColumns"> {}

const { backend, threads, memoryLimit, device } = ENGINE;
const { columns, label, fileColumns } = PROBLEM;
const SOLVER: Kinds<SolverOptions> = { backend, threads, memoryLimit, device };
/** Reading them tells their many forms apart. */
const EDGES = kind("", () => true);

const hintFor = (key: string): string | undefined =>
  Object.hasOwn(QUERY, key) ? "an index holds all pairs of one start symbol, as the closure finds them" : undefined;

/** @internal */
export const indexOptions = (given?: IndexOptions): IndexOptions =>
  checked(given, { ...SOLVER, ...PROBLEM }, { name: "buildIndex", hintFor });

/** @internal */
export const openOptions = (given?: OpenIndexOptions): OpenIndexOptions =>
  checked(given, { ...SOLVER, signal: WATCH.signal, file: TEXT }, { name: "openIndex" });

/** @internal */
export const updateOptions = (given?: UpdateOptions): UpdateOptions =>
  checked(given, { ...WATCH, columns, label, fileColumns }, { name: "update" });

/** @internal */
export const editsOf = (given: Edits): Edits =>
  checked(given, { insert: EDGES, delete: EDGES }, { name: "an update", noun: "part" });

/** @internal */
export const solverOptionsOf = (options: SolverOptions): SolverOptions => picked(options, SOLVER);
