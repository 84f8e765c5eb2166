// The work of `cfpq batch`: from a jobs file to result lines.
import { once } from "node:events";
import { createReadStream, fstatSync } from "node:fs";
import { dirname } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setFlagsFromString } from "node:v8";
import { fileError, STANDARD_INPUT } from "../../formats/read/files.js";
import { CfpqError } from "../../support/errors.js";
import { runJobs } from "../batch.js";
import { openExecutor, type PoolOptions } from "./executor.js";
import { jobsIn } from "./jobs-file.js";
import { lineOf, openResults, type Tally } from "./results-file.js";

/** Lines are written together, unless that would make a very long string. */
const JOINED_LENGTH = 2 ** 22;

/**
 * V8 lets a busy heap grow to four times what is live, so a long batch would take a quarter more memory than a short one
 * (bench/studies/batch.mjs memory). The flag holds for the whole process, so the library leaves it alone.
 */
const HEAP_GROWTH = "--heap-growing-percent=30";

export interface FileOptions extends PoolOptions {
  /** By default, standard output. */
  readonly output?: string;
  readonly resume?: boolean;
  /** The encoding of the jobs file. */
  readonly charset?: string;
  onProgress?(tally: Tally): void;
}

/** A pipe has no folder of its own, so its jobs' paths start from the current one. */
async function openJobs(file: string): Promise<{ input: Readable; name: string; folder: string }> {
  if (file === STANDARD_INPUT || file === "/dev/stdin") return { input: process.stdin, name: "stdin", folder: "." };
  const input = createReadStream(file);
  const [descriptor] = await once(input, "open").catch((cause) => Promise.reject(fileError(cause, file)));
  return { input, name: file, folder: fstatSync(descriptor).isFile() ? dirname(file) : "." };
}

/** The tally includes the jobs that an earlier run finished. */
export async function runJobsFile(file: string, options: FileOptions): Promise<Tally> {
  const { output: results, resume = false, charset, onProgress, onWarning } = options;
  setFlagsFromString(HEAP_GROWTH);
  const { input, name, folder } = await openJobs(file);
  try {
    const tally = { done: 0, failed: 0 };
    const jobs = jobsIn(input, folder, { file: name, charset, onWarning });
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
