// A stream of jobs to a stream of their answers, as the command and the library take them.

import type { BatchOptions } from "../engine/options.js";
import { CfpqError, type ErrorCode } from "../support/errors.js";
import { type CheckedJob, checkJob, type IndexJob, type Job } from "./job.js";
import { type Finished, schedule } from "./schedule.js";
import { type Executor, membersOf } from "./task.js";

export type Jobs = Iterable<Job | IndexJob> | AsyncIterable<Job | IndexJob>;

interface Found {
  readonly count: number;
  readonly pairs?: [from: string, to: string][];
  /** Under `countBy`, in place of the pairs. */
  readonly counts?: [vertex: string, count: number][];
}

/** What became of one job. The `id` of a job that had none is null. */
export type Outcome =
  | (Found & {
      readonly id: Job["id"];
      /** Under `relations`, what was found for each. `count` is then their sum. */
      readonly relations?: Record<string, Found>;
      readonly error?: undefined;
      readonly code?: undefined;
    })
  | {
      readonly id: Job["id"] | null;
      readonly count?: undefined;
      readonly pairs?: undefined;
      readonly counts?: undefined;
      readonly relations?: undefined;
      readonly error: string;
      readonly code: ErrorCode | "internal";
    };

/** Opens an executor and runs the jobs on it. */
export async function* runJobs(
  jobs: AsyncIterable<CheckedJob>,
  open: () => Executor | Promise<Executor>,
  options: BatchOptions,
): AsyncGenerator<Finished[]> {
  const { backend, algorithm, encoding, threads, device } = options;
  // Settings may travel as JSON, which has no Infinity.
  const memoryLimit = options.memoryLimit === Infinity ? undefined : options.memoryLimit;
  yield* schedule(jobs, await open(), { backend, algorithm, encoding, memoryLimit, threads, device }, options);
}

async function* checked(jobs: Jobs): AsyncGenerator<CheckedJob> {
  for await (const job of jobs) yield checkJob(job);
}

export async function* outcomesOf(
  jobs: Jobs,
  open: () => Executor | Promise<Executor>,
  options: BatchOptions,
): AsyncGenerator<Outcome, void> {
  if (typeof jobs !== "object" || jobs === null || !(Symbol.iterator in jobs || Symbol.asyncIterator in jobs))
    throw new CfpqError("bad-option", "batch takes a list of jobs, or an async iterable of them");
  for await (const finished of runJobs(checked(jobs), open, options))
    for (const { id, answer } of finished) {
      options.signal?.throwIfAborted();
      if ("error" in answer) yield { id, error: answer.error, code: answer.code };
      else yield { id, ...JSON.parse(`{${membersOf(answer)}}`) };
    }
}
