import type { Command } from "commander";
import { CfpqError } from "../support/errors.js";
import { isStandardOutput } from "./output.js";
import { positiveInteger, type SolverFlags, solverOptions, withEngine } from "./solver.js";
import { isTerminal, openStandardOutput } from "./standard-output.js";
import { stopSignal } from "./stop-signal.js";
import { clearProgress, showStatus, warn } from "./terminal.js";

interface Flags extends SolverFlags {
  readonly output?: string;
  readonly resume?: boolean;
  readonly charset?: string;
  readonly workers?: number;
  readonly redis?: string;
}

const SOME_FAILED = 1;

/** Undefined for standard output. */
function resultsFile({ output, resume }: Flags): string | undefined {
  const file = isStandardOutput(output) ? undefined : output;
  if (resume && file === undefined) throw new CfpqError("bad-option", "--resume needs the --output to go on from");
  if (file && /\.gz$/i.test(file))
    throw new CfpqError("bad-option", "--output is not packed, so that it can be resumed; pipe the results to gzip");
  return file;
}

async function run(file: string, flags: Flags): Promise<void> {
  const { runJobsFile } = await import("../batch/node/command.js");
  const { resume, charset, workers, redis } = flags;
  const output = resultsFile(flags);
  const showsProgress = isTerminal("stderr") && (output !== undefined || !isTerminal("stdout"));
  if (output === undefined) openStandardOutput();
  // Tasks are taken back from Redis before the process ends. A local batch has nothing to undo.
  const signal = redis === undefined ? undefined : stopSignal();
  try {
    const { done, failed } = await runJobsFile(file, {
      ...solverOptions(flags),
      ...{ output, resume, charset, workers, redis, signal },
      onWarning: warn,
      onProgress: showsProgress ? (tally) => showStatus(`${tally.done} jobs done, ${tally.failed} failed`) : undefined,
    });
    clearProgress();
    if (done === 0) warn("there are no jobs");
    if (failed === 0) return;
    process.stderr.write(`cfpq: ${failed} of ${done} jobs failed; their lines have an "error"\n`);
    process.exitCode = SOME_FAILED;
  } catch (error) {
    if (!signal?.aborted) throw error;
    process.kill(process.pid, signal.reason);
  }
}

export function addCommands(program: Command): void {
  withEngine(program.command("batch"))
    .description("run many queries, and print a result line for each, in order")
    .argument("<jobs>", 'a file with a job on each line, such as {"id": 1, "graph": "g.txt", "grammar": "g.cfg"}, or -')
    .option("-o, --output <file>", "write the results to this new file, as they come")
    .option("--resume", "keep the results that --output already has, and run the rest")
    .option("--charset <name>", "the encoding of a jobs file that is not UTF-8, such as windows-1251")
    .option("--workers <n>", "how many workers to keep busy (default: one a core, or 64 with --redis)", positiveInteger)
    .option("--redis <url>", "run the jobs on the cfpq workers that serve this Redis")
    .action(run);
}
