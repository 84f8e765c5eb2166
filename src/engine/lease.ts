// The backend of one query: opened as planned on first use, and closed when the query ends.
import type { Problem } from "../algorithms/algorithm.js";
import type { Backend } from "../backends/backend.js";
import type { Assistant } from "../backends/hybrid/assistant.js";
import { GpuWatch, realSurroundings } from "../backends/hybrid/watch.js";
import { WasmBackend } from "../backends/wasm/backend.js";
import { CfpqError } from "../support/errors.js";
import type { Monitor } from "../support/monitor.js";
import type { QueryOptions } from "./options.js";
import { makePlan, type Planned } from "./plan.js";

const openJs = async (options: QueryOptions): Promise<Backend> =>
  new (await import("../backends/js/backend.js")).JsBackend(options);

/** @internal */
export class Lease {
  /** Once it is open. */
  backend: Backend | undefined;
  #opening: Promise<Backend> | undefined;
  #assistant: Assistant | undefined;
  #watch: GpuWatch | undefined;

  constructor(private readonly planned: Pick<Planned, "plan" | "options" | "monitor">) {}

  /** Of the backend that the closure algorithm would be given. */
  static async forClosure(problem: Problem, options: QueryOptions, monitor: Monitor): Promise<Lease> {
    return new Lease({ plan: await makePlan(problem, { ...options, algorithm: "closure" }), options, monitor });
  }

  /** What the backend adds to a result's `details`, if anything. */
  get details(): Backend["details"] {
    const gpuProducts = this.#assistant?.gpuProducts;
    const gpuStrata = this.#watch?.gpuStrata;
    if (!gpuProducts && !gpuStrata) return this.backend?.details;
    return { ...(gpuProducts && { gpuProducts }), ...(gpuStrata && { gpuStrata }) };
  }

  async open(): Promise<Backend> {
    this.#opening ??= this.#openPlanned();
    this.backend = await this.#opening;
    return this.backend;
  }

  async #openPlanned(): Promise<Backend> {
    const { plan, options, monitor } = this.planned;
    if (plan.backend.name === "js") return openJs(options);
    if (plan.backend.name === "webgpu") {
      const { WebGpuBackend } = await import("../backends/webgpu/backend.js");
      return WebGpuBackend.open({ ...options, device: options.device as GPUDevice | undefined });
    }
    let wasm: WasmBackend;
    try {
      wasm = await WasmBackend.open(options);
    } catch (error) {
      if (options.backend === "wasm" || !(error instanceof CfpqError && error.code === "unavailable")) throw error;
      monitor.warn(`the query runs in plain JavaScript, which is much slower: ${error.message}`);
      return openJs(options);
    }
    if (options.backend !== "wasm") {
      const watch = new GpuWatch(realSurroundings(options), monitor);
      this.#watch = watch;
      wasm.relief = (underway) => watch.watch(underway);
    }
    if (!plan.offersProducts) return wasm;
    this.#assistant = new (await import("../backends/hybrid/assistant.js")).Assistant(wasm, options, monitor);
    return this.#assistant.backend(plan.isDense);
  }
}
