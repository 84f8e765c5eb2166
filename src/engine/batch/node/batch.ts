import { CfpqError } from "../../../support/errors.js";
import { type BatchOptions, type Jobs, type Outcome, outcomesOf } from "../batch.js";
import type { Executor } from "../parcel.js";

export interface PoolOptions extends BatchOptions {
  /** How many workers to keep busy. By default, one thread for each core, or up to 64 workers through Redis. */
  readonly workers?: number;
  /** The URL of a Redis whose `cfpq worker` processes run the jobs, in place of this machine. */
  readonly redis?: string;
}

export async function openExecutor({ workers, redis, device, onWarning }: PoolOptions): Promise<Executor> {
  if (workers !== undefined && !(Number.isInteger(workers) && workers > 0))
    throw new CfpqError("bad-option", `workers must be a positive whole number, not ${JSON.stringify(workers)}`);
  if (redis === undefined) return new (await import("./pool.js")).Pool(workers);
  if (device) throw new CfpqError("bad-option", "a device cannot go to Redis; give the backend webgpu in its place");
  return (await import("../redis/submit.js")).openQueue(redis, workers, onWarning);
}

/** Runs jobs on a pool of workers, and yields one outcome for each, in their order. */
export const batch = (jobs: Jobs, options: PoolOptions = {}): AsyncGenerator<Outcome, void> =>
  outcomesOf(jobs, () => openExecutor(options), options);
