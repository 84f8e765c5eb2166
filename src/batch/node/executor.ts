// Chooses what runs the jobs: a pool of threads here, or workers through Redis.

import type { BatchOptions } from "../../engine/options.js";
import { CfpqError } from "../../support/errors.js";
import type { Executor } from "../task.js";

export interface PoolOptions extends BatchOptions {
  /** How many workers to keep busy. By default, one thread for each core, or up to 64 workers through Redis. */
  readonly workers?: number;
  /** The URL of a Redis whose `cfpq worker` processes run the jobs, in place of this machine. */
  readonly redis?: string;
}

export async function openExecutor({ workers, redis, device, onWarning }: PoolOptions): Promise<Executor> {
  if (redis === undefined) return new (await import("./pool.js")).Pool(workers, onWarning);
  if (device) throw new CfpqError("bad-option", "a device cannot go to Redis; give the backend webgpu in its place");
  return (await import("../redis/submit.js")).openQueue(redis, workers, onWarning);
}
