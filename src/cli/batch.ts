import type { Command } from "commander";
import { positiveInteger, type SolverFlags, solverOptions, withSolver } from "./solver.js";
import { clearProgress, showStatus, warn } from "./terminal.js";

interface Flags extends SolverFlags {
  readonly output?: string;
  readonly resume?: boolean;
  readonly workers?: number;
  readonly redis?: string;
}

const SOME_FAILED = 1;

/** Aborts at the first request to stop, which leaves a second one its usual effect. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  function stop(name: NodeJS.Signals): void {
    process.off("SIGINT", stop).off("SIGTERM", stop);
    controller.abort(name);
  }
  process.on("SIGINT", stop).on("SIGTERM", stop);
  return controller.signal;
}

async function run(file: string, flags: Flags): Promise<void> {
  const { runJobsFile } = await import("../engine/batch/node/command.js");
  const { output, resume, workers, redis } = flags;
  const showsProgress = process.stderr.isTTY && (output !== undefined || !process.stdout.isTTY);
  // Parcels are taken back from Redis before the process ends. A local batch has nothing to undo.
  const signal = redis === undefined ? undefined : stopSignal();
  try {
    const { done, failed } = await runJobsFile(file, {
      ...solverOptions(flags),
      ...{ output, resume, workers, redis, signal },
      onWarning: warn,
      onProgress: showsProgress ? (tally) => showStatus(`${tally.done} jobs done, ${tally.failed} failed`) : undefined,
    });
    clearProgress();
    if (failed === 0) return;
    process.stderr.write(`cfpq: ${failed} of ${done} jobs failed; their lines have an "error"\n`);
    process.exitCode = SOME_FAILED;
  } catch (error) {
    if (!signal?.aborted) throw error;
    process.kill(process.pid, signal.reason);
  }
}

export function addBatch(program: Command): void {
  withSolver(program.command("batch"))
    .description("run many queries, and print a result line for each, in order")
    .argument("<jobs>", 'a file with a job on each line, such as {"id": 1, "graph": "g.txt", "grammar": "g.cfg"}, or -')
    .option("-o, --output <file>", "write the results to this new file, as they come")
    .option("--resume", "keep the results that --output already has, and run the rest")
    .option("--workers <n>", "how many workers to keep busy (default: one a core, or 64 with --redis)", positiveInteger)
    .option("--redis <url>", "run the jobs on the cfpq workers that serve this Redis")
    .action(run);
}
