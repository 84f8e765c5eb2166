// Worker threads for one instance. Each runs the kernels' `serve` over the instance's memory: see wasm/schedule/pool.ts.
import { THREAD_LIMITS, threadsThatFit } from "../../support/address-space.js";
import type { Monitor } from "../../support/monitor.js";
import { untuneV8 } from "../../support/v8-tuning.js";
import type { Instance } from "./instance.js";

/**
 * A query earns its workers by doing this much work in passes that they could have shared. With a fifth of it,
 * aa-leela and aa-x264 started workers that came too late to help, and took a sixth longer.
 */
const EARNING_WORK = 5_000_000;
/** A worker has started by then, even on a slow machine. */
const START_MS = 80;
/** Finding the dirty rows and light updates run on one thread, so more threads than this gain little unless asked for. */
const DEFAULT_MAX_THREADS = 8;
const MAX_THREADS = 64;

/** Kept as text, so that no bundler has a file to find or a function to rewrite. */
const SERVE = `({ module, memory }) => {
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports;
  try { kernels.serve(); } catch { kernels.abandon(); }
}`;

type Stop = () => void;

function startWorker({ module, memory }: Instance, onError: (cause: unknown) => void): Stop {
  if (typeof Worker === "function") {
    const source = `onmessage = ({ data }) => { (${SERVE})(data); close(); };`;
    const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    const worker = new Worker(url, { type: "module" });
    worker.onerror = (event) => {
      event.preventDefault();
      onError(event.message ?? "the worker was refused");
    };
    worker.postMessage({ module, memory });
    return () => {
      worker.terminate();
      URL.revokeObjectURL(url);
    };
  }
  if (!globalThis.process?.getBuiltinModule) throw new Error("threads need Node 20.16 or later");
  untuneV8();
  const threads = process.getBuiltinModule("node:worker_threads");
  const source = `(${SERVE})((process.getBuiltinModule ?? require)("node:worker_threads").workerData)`;
  const worker = new threads.Worker(source, {
    eval: true,
    execArgv: [],
    resourceLimits: THREAD_LIMITS,
    workerData: { module, memory },
  });
  worker.on("error", onError).unref();
  return () => void worker.terminate();
}

const cores = (): number =>
  globalThis.navigator?.hardwareConcurrency ??
  globalThis.process?.getBuiltinModule?.("node:os").availableParallelism() ??
  1;

/** How many threads a large solve gets, where there can be workers. */
export const threadCount = (asked: number | undefined): number =>
  Math.min(asked ?? Math.min(cores(), DEFAULT_MAX_THREADS), MAX_THREADS);

export class Pool {
  readonly #instance: Instance;
  readonly #threads: number | undefined;
  #stops: Stop[] | undefined;
  #hasFailed = false;
  #shareableWork = 0;

  constructor(instance: Instance, threads: number | undefined) {
    this.#instance = instance;
    this.#threads = threads;
  }

  /** Whether workers have been in the instance's memory. */
  get hasStarted(): boolean {
    return Boolean(this.#stops?.length);
  }

  /** Some worker is on its way. In a browser it arrives only while the event loop turns. */
  get isArriving(): boolean {
    return !this.#hasFailed && this.#instance.kernels.workerCount() < (this.#stops?.length ?? 0);
  }

  /** Starts the workers once the work so far shows that they will repay it. */
  async noteProgress(monitor: Monitor): Promise<void> {
    if (this.#stops) return;
    this.#shareableWork += this.#instance.kernels.takeShareableWork();
    // Where there can be none, a caller who asked for them is told at once.
    if (this.#instance.isShared && this.#shareableWork < EARNING_WORK) return;
    this.start(monitor);
    const now = Date.now();
    // A browser needs several turns of the event loop to start a worker, and the next ones may be seconds apart.
    while (globalThis.crossOriginIsolated && this.isArriving && Date.now() - now < START_MS) await monitor.pause(true);
  }

  start(monitor: Monitor): void {
    if (this.#stops) return;
    this.#stops = [];
    const onError = (cause: unknown): void => {
      if (!this.#hasFailed) monitor.warn(`a worker thread could not start, so the query goes on without it (${cause})`);
      this.#hasFailed = true;
    };
    if (!this.#instance.isShared) {
      if ((this.#threads ?? 1) > 1)
        onError("threads need shared memory, which in a browser takes a cross-origin isolated page");
      return;
    }
    try {
      const wanted = threadCount(this.#threads) - 1;
      const fitting = threadsThatFit(wanted);
      while (this.#stops.length < fitting) this.#stops.push(startWorker(this.#instance, onError));
      if (fitting < wanted) onError("the cap on virtual memory leaves no room for it; raise ulimit -v");
    } catch (cause) {
      onError(cause);
    }
  }

  stop(): void {
    this.#hasFailed = true;
    if (!this.hasStarted) return;
    this.#instance.kernels.dismiss();
    for (const stop of this.#stops ?? []) stop();
  }
}
