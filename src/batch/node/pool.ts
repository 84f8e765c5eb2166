// Runs tasks on worker threads, which start when they are first needed.
import { existsSync } from "node:fs";
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { readGrammar, readGraph, readGraphContent } from "../../formats/read/files.js";
import { THREAD_LIMITS, threadsThatFit } from "../../support/address-space.js";
import { Runner } from "../runner.js";
import { type Answer, Crash, type Executor, type Task } from "../task.js";

/** Half of V8's default, which is as fast on small jobs, and saves that much for each core. */
const YOUNG_MB = 24;

/**
 * The build puts this module in dist/chunks/, since it loads on demand, and thread.ts at dist/batch-thread.js. A user's
 * bundle leaves that file behind, and has no `import.meta.url` if it is CommonJS.
 */
function threadScript(): URL | undefined {
  const script = import.meta.url ? new URL("../batch-thread.js", import.meta.url) : undefined;
  return script && existsSync(script) ? script : undefined;
}

class Thread {
  isAlive = true;
  readonly #worker: Worker;
  #caller?: { resolve(answers: Answer[]): void; reject(error: unknown): void };

  constructor(script: URL) {
    // The parent's flags are not passed on, because some, such as --input-type, stop a worker from starting.
    this.#worker = new Worker(script, {
      execArgv: [],
      resourceLimits: { ...THREAD_LIMITS, maxYoungGenerationSizeMb: YOUNG_MB },
    });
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
        die(cause.code === "ERR_WORKER_OUT_OF_MEMORY" ? new Crash("the job's worker ran out of memory") : cause);
      })
      .on("exit", (code) => die(new Crash(`the job's worker stopped with code ${code}`)));
  }

  run(task: Task): Promise<Answer[]> {
    return new Promise((resolve, reject) => {
      this.#caller = { resolve, reject };
      this.#worker.ref();
      this.#worker.postMessage(task);
    });
  }

  async stop(): Promise<void> {
    await this.#worker.terminate();
  }
}

/** Neither a parsed graph nor a WebGPU device can leave the thread that has it. */
const mustStay = ({ settings, groups }: Task): boolean =>
  settings.backend === "webgpu" || settings.device !== undefined || groups.some(({ graph }) => "parsed" in graph);

export class Pool implements Executor {
  readonly #threads = new Set<Thread>();
  readonly #idle: Thread[] = [];
  readonly #local = new Runner({ readGraph, readGrammar, readGraphContent });
  readonly #script = threadScript();
  readonly concurrency: number;

  constructor(workers: number = availableParallelism(), onWarning?: (message: string) => void) {
    this.concurrency = this.#script ? Math.max(1, threadsThatFit(workers)) : 1;
    if (!this.#script) onWarning?.("jobs run on the calling thread, since cfpq is in a bundle; mark it as external");
    else if (this.concurrency < workers)
      onWarning?.(
        `the cap on virtual memory has room for ${this.concurrency} of ${workers} workers; raise ulimit -v for more`,
      );
  }

  /** Undefined if none can start. */
  #takeThread(): Thread | undefined {
    const idle = this.#idle.pop();
    if (idle?.isAlive) return idle;
    return this.#script && threadsThatFit(1) > 0 ? new Thread(this.#script) : undefined;
  }

  async run(task: Task): Promise<Answer[]> {
    const thread = mustStay(task) ? undefined : this.#takeThread();
    if (!thread) return this.#local.run(task);
    this.#threads.add(thread);
    try {
      // The pool already fills the cores.
      return await thread.run({ ...task, settings: { ...task.settings, threads: task.settings.threads ?? 1 } });
    } finally {
      if (thread.isAlive) this.#idle.push(thread);
      else this.#threads.delete(thread);
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.#local.close(), ...Array.from(this.#threads, (thread) => thread.stop())]);
  }
}
