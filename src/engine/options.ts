import type { BackendName } from "../backends/backend.js";
import type { ReadingOptions } from "../formats/options.js";
import type { Vertex } from "../formats/read/input.js";
import type { GrammarReading } from "../grammar/parse.js";
import type { Watch } from "../support/monitor.js";
import { type AlgorithmName, algorithms } from "./registry.js";

export const BACKENDS = ["auto", "js", "wasm", "webgpu"] as const;
export const ALGORITHMS = ["auto", ...Object.keys(algorithms)] as const;
export const ENCODINGS = ["boolean", "agmy"] as const;
export const ENDS = ["from", "to"] as const;
export type End = (typeof ENDS)[number];

/** A GPUDevice. It is described here so that these types compile in a project that has none for WebGPU. */
interface Device {
  readonly limits: object;
  readonly queue: object;
  readonly lost: Promise<unknown>;
}

/** Settings for all of an engine's queries. A query may override them. */
export interface EngineOptions extends Pick<Watch, "onWarning"> {
  readonly backend?: BackendName | "auto";
  readonly algorithm?: AlgorithmName | "auto";
  /** How `sign-closure` holds its matrices. */
  readonly encoding?: (typeof ENCODINGS)[number];
  /** The most bytes that the solver's matrices may take. */
  readonly memoryLimit?: number;
  /** The most threads that one query may use. By default, one for each core when the work repays them. */
  readonly threads?: number;
  /** The application's own GPUDevice, used wherever the platform's would be. It is never destroyed. */
  readonly device?: Device;
}

export type BatchOptions = EngineOptions & Pick<Watch, "signal">;

/** For any call that takes a graph and a grammar. */
export interface ProblemOptions extends GrammarReading, ReadingOptions, Watch {
  /** The vertices of each set that the grammar tests with `[Name]`. */
  readonly sets?: Readonly<Record<string, Iterable<Vertex>>>;
  /** A vertex that is chosen, avoided or in a set, but is not in the graph, is passed over instead of being an error. */
  readonly ignoreUnknown?: boolean;
}

export interface AvoidOptions {
  /** Keep to the paths that touch none of these vertices, not even at their ends. */
  readonly avoid?: Iterable<Vertex> | Vertex;
}

export interface QueryOptions extends EngineOptions, ProblemOptions, AvoidOptions {
  /** For a Dyck or semi-Dyck grammar of one bracket pair: the paths with this many more opening than closing edges. */
  readonly cost?: -1 | 0 | 1;
  /** Keep to the pairs that start at these vertices. */
  readonly from?: Iterable<Vertex> | Vertex;
  /** Keep to the pairs that end at these vertices. */
  readonly to?: Iterable<Vertex> | Vertex;
  /** Nonterminals to solve together, as the result's `relations`: a list, or names parted by commas. */
  readonly relations?: readonly string[] | string;
  /** Also count each vertex's pairs at this end, as the result's `counts`. */
  readonly countBy?: End;
}
