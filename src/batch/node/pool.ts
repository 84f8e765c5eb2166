// Runs parcels on worker threads, which start when they are first needed.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { readGrammar, readGraph } from "../../formats/read/files.js";
import { THREAD_LIMITS, threadsThatFit } from "../../support/address-space.js";
import { CfpqError } from "../../support/errors.js";
import { type Answer, Crash, type Executor, type Parcel } from "../parcel.js";
import { Runner } from "../runner.js";

/** Half of V8's default, which is as fast on small jobs, and saves that much for each core. */
const YOUNG_MB = 24;

class Thread {
  isAlive = true;
  // The build puts this module in dist/chunks/, since it loads on demand, and thread.ts at dist/batch-thread.js.
  // The parent's flags are not passed on, because some, such as --input-type, stop a worker from starting.
  readonly #worker = new Worker(new URL("../batch-thread.js", import.meta.url), {
    execArgv: [],
    resourceLimits: { ...THREAD_LIMITS, maxYoungGenerationSizeMb: YOUNG_MB },
  });
  #caller?: { resolve(answers: Answer[]): void; reject(error: unknown): void };

  constructor() {
    const die = (error: unknown): void => {
      this.isAlive = false;
      this.#caller?.reject(error);
    };
    this.#worker
      .on("message", (answers: Answer[]) => {
        this.#worker.unref();
        this.#caller?.resolve(answers);
      })
      .on("error", (cause: NodeJS.ErrnoException) => {
        if (cause.code === "ERR_WORKER_OUT_OF_MEMORY") die(new Crash("the job's worker ran out of memory"));
        else if (!cause.code?.endsWith("MODULE_NOT_FOUND")) die(cause);
        else die(new CfpqError("unavailable", "a worker thread cannot start; keep cfpq out of your bundle", { cause }));
      })
      .on("exit", (code) => die(new Crash(`the job's worker stopped with code ${code}`)));
  }

  run(parcel: Parcel): Promise<Answer[]> {
    return new Promise((resolve, reject) => {
      this.#caller = { resolve, reject };
      this.#worker.ref();
      this.#worker.postMessage(parcel);
    });
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }
}

/** Neither a parsed graph nor a WebGPU device can leave the thread that has it. */
const mustStay = ({ settings, groups }: Parcel): boolean =>
  settings.backend === "webgpu" || settings.device !== undefined || groups.some(({ graph }) => "parsed" in graph);

export class Pool implements Executor {
  readonly #threads = new Set<Thread>();
  readonly #idle: Thread[] = [];
  readonly #local = new Runner({ readGraph, readGrammar });
  readonly lanes: number;

  constructor(workers: number = availableParallelism(), onWarning?: (message: string) => void) {
    this.lanes = Math.max(1, threadsThatFit(workers));
    if (this.lanes < workers)
      onWarning?.(
        `the cap on virtual memory has room for ${this.lanes} of ${workers} workers; raise ulimit -v for more`,
      );
  }

  async run(parcel: Parcel): Promise<Answer[]> {
    if (mustStay(parcel)) return this.#local.run(parcel);
    const idle = this.#idle.pop();
    if (!idle?.isAlive && threadsThatFit(1) === 0) return this.#local.run(parcel);
    const thread = idle?.isAlive ? idle : new Thread();
    this.#threads.add(thread);
    try {
      // The pool already fills the cores.
      return await thread.run({ ...parcel, settings: { ...parcel.settings, threads: parcel.settings.threads ?? 1 } });
    } finally {
      if (thread.isAlive) this.#idle.push(thread);
      else this.#threads.delete(thread);
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.#local.close(), ...Array.from(this.#threads, (thread) => thread.stop())]);
  }
}
