import { type AlgorithmName, algorithms } from "../algorithms/registry.js";
import type { BackendName } from "../backends/backend.js";
import type { Vertex } from "../formats/input.js";
import { CfpqError } from "../support/errors.js";
import type { Watch } from "../support/monitor.js";

export const BACKENDS = ["auto", "js", "wasm", "webgpu"] as const;
export const ALGORITHMS = ["auto", ...Object.keys(algorithms)] as const;
export const ENCODINGS = ["boolean", "agmy"] as const;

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

export interface QueryOptions extends EngineOptions, Watch {
  /** The start symbol, in place of the grammar's own. */
  readonly start?: string;
  /** For a Dyck or semi-Dyck grammar of one bracket pair: the paths with this many more opening than closing edges. */
  readonly cost?: -1 | 0 | 1;
  /** Keep to the pairs that start at these vertices. */
  readonly from?: Iterable<Vertex> | Vertex;
  /** Keep to the pairs that end at these vertices. */
  readonly to?: Iterable<Vertex> | Vertex;
  /** @internal Nothing but the result's figures will be read. */
  readonly countOnly?: boolean;
  /** For a graph given as text, the order of its columns, such as `"from,label,to"`. */
  readonly columns?: string;
}

/** Callers in plain JavaScript get no help from the types. */
export function checkOptions({
  backend = "auto",
  algorithm = "auto",
  encoding,
  memoryLimit,
  threads,
  device,
  cost,
  signal,
  onWarning,
  onProgress,
}: QueryOptions): void {
  const reject = (name: string, value: unknown, expected: string): never => {
    throw new CfpqError("bad-option", `${name} must be ${expected}, not ${JSON.stringify(value)}`);
  };
  if (!(BACKENDS as readonly string[]).includes(backend)) reject("backend", backend, `one of ${BACKENDS.join(", ")}`);
  if (!ALGORITHMS.includes(algorithm)) reject("algorithm", algorithm, `one of ${ALGORITHMS.join(", ")}`);
  if (encoding !== undefined && !ENCODINGS.includes(encoding))
    reject("encoding", encoding, `one of ${ENCODINGS.join(", ")}`);
  if (memoryLimit !== undefined && !(typeof memoryLimit === "number" && memoryLimit > 0))
    reject("memoryLimit", memoryLimit, "a positive number of bytes");
  if (threads !== undefined && !(Number.isInteger(threads) && threads > 0))
    reject("threads", threads, "a positive whole number");
  if (cost !== undefined && ![-1, 0, 1].includes(cost)) reject("cost", cost, "-1, 0 or 1");
  if (signal && typeof signal.throwIfAborted !== "function")
    throw new CfpqError("bad-option", "signal must be an AbortSignal, such as an AbortController's signal");
  if (onWarning && typeof onWarning !== "function") reject("onWarning", onWarning, "a function");
  if (onProgress && typeof onProgress !== "function") reject("onProgress", onProgress, "a function");
  if (device !== undefined && !(device?.limits && device.queue && device.lost))
    throw new CfpqError("bad-option", "device must be a GPUDevice, as adapter.requestDevice() resolves to");
}
