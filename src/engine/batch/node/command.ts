// The work of `cfpq batch`: from a jobs file to result lines.
import { once } from "node:events";
import { createReadStream } from "node:fs";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setFlagsFromString } from "node:v8";
import { fileError } from "../../../formats/files.js";
import { CfpqError } from "../../../support/errors.js";
import { runJobs } from "../batch.js";
import { openExecutor, type PoolOptions } from "./executor.js";
import { jobsIn } from "./jobs-file.js";
import { lineOf, openResults, type Tally } from "./results-file.js";

/** Lines are written together, unless that would make a very long string. */
const JOINED_LENGTH = 2 ** 22;

/**
 * V8 lets a busy heap grow to four times what is live, so a long batch would take a quarter more memory than a short one
 * (bench/batch.mjs memory). The flag holds for the whole process, so the library leaves it alone.
 */
const HEAP_GROWTH = "--heap-growing-percent=30";

export interface FileOptions extends PoolOptions {
  /** By default, standard output. */
  readonly output?: string;
  readonly resume?: boolean;
  onProgress?(tally: Tally): void;
}

async function openJobs(file: string): Promise<Readable> {
  if (file === "-") return process.stdin;
  const input = createReadStream(file);
  await once(input, "ready").catch((cause) => Promise.reject(fileError(cause, file)));
  return input;
}

/** The tally includes the jobs that an earlier run finished. */
export async function runJobsFile(file: string, options: FileOptions): Promise<Tally> {
  const { output: results, resume = false, onProgress } = options;
  if (resume && results === undefined) throw new CfpqError("bad-option", "--resume needs the --output to go on from");
  setFlagsFromString(HEAP_GROWTH);
  const input = await openJobs(file);
  try {
    const tally = { done: 0, failed: 0 };
    const jobs = jobsIn(input, file === "-" ? "standard input" : file);
    const { output, remaining } =
      results === undefined
        ? { output: process.stdout, remaining: jobs }
        : await openResults(results, jobs, tally, resume);
    // A failure is kept from the pipeline, which would drop the lines that it has not written yet.
    let failure: { reason: unknown } | undefined;
    async function* text(): AsyncGenerator<string> {
      try {
        for await (const finished of runJobs(remaining, () => openExecutor(options), options)) {
          const lines = finished.map(lineOf);
          if (lines.reduce((length, line) => length + line.length, 0) < JOINED_LENGTH) yield lines.join("");
          else yield* lines;
          tally.done += finished.length;
          tally.failed += finished.filter(({ answer }) => "error" in answer).length;
          onProgress?.(tally);
        }
      } catch (reason) {
        failure = { reason };
      }
    }
    await pipeline(text, output, { end: results !== undefined }).catch((cause) => {
      throw new CfpqError("limit", `cannot write the results: ${cause.message}`, { file: results, cause });
    });
    if (failure) throw failure.reason;
    return tally;
  } finally {
    input.destroy();
  }
}
