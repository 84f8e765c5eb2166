// The work of `cfpq worker`. This thread talks to Redis and keeps its jobs' locks fresh, while a pool solves.
import { once } from "node:events";
import type { Job } from "bullmq";
import { ENGINE } from "../../api/accepted.js";
import { CfpqError } from "../../support/errors.js";
import { checked } from "../../support/options.js";
import { Cache } from "../cache.js";
import { FIELDS } from "../job.js";
import { Pool } from "../node/pool.js";
import type { Input, Settings, Source } from "../task.js";
import { connect, type Link } from "./connect.js";
import { answersKey, convertInputs, inputKey, PREFIX, type Shipped, type ShippedTask } from "./protocol.js";
import { upload } from "./upload.js";

export interface ServeOptions {
  readonly redis: string;
  readonly workers?: number;
  /** It bounds whatever a submitter asks for. */
  readonly memoryLimit?: number;
  /** In seconds. */
  readonly stallTimeout: number;
  /** The worker finishes the tasks in hand, and then stops. */
  readonly signal: AbortSignal;
  onReady(place: string): void;
  onWarning(message: string): void;
}

const FETCHED_BYTES = 2 ** 27;
/** A task fails once more workers than this have died with it, since it may be what kills them. */
const MAX_STALLS = 2;
/** While Redis is away, every retry fails alike. */
const REPEAT_WARNING_MS = 60_000;

/** Builds each input anew from bytes in Redis, so nothing that a task holds can become a path to open. */
function fetcher({ redis, bullmq }: Link): (input: Shipped) => Promise<Input> {
  const fetched = new Cache<Uint8Array>(FETCHED_BYTES);
  async function bytesAt(digest: string): Promise<Uint8Array> {
    const known = fetched.get(digest);
    if (known) return known;
    const bytes = await redis.getBuffer(inputKey(digest));
    if (!bytes) throw new bullmq.UnrecoverableError("an input is no longer in Redis");
    // The reply may be a view of a larger buffer, all of which would be kept, and copied to the pool's thread.
    return fetched.set(digest, new Uint8Array(bytes), bytes.length);
  }
  const textAt = async (digest: string): Promise<string> => new TextDecoder().decode(await bytesAt(digest));
  async function sourceOf(input: Shipped): Promise<Source> {
    switch (input.form) {
      case "text":
        return { text: await textAt(input.digest) };
      case "edges":
        return { edges: await textAt(input.digest) };
      case "file":
        return { name: input.name, content: await bytesAt(input.digest) };
      case "folder": {
        const files = Object.entries(input.digests).map(async ([name, digest]) => [name, await bytesAt(digest)]);
        return { name: input.name, content: { files: Object.fromEntries(await Promise.all(files)) } };
      }
      case "unreadable":
        return { unreadable: input.failure };
      default:
        throw new bullmq.UnrecoverableError("an input has no form that this worker knows");
    }
  }
  return async function fetchInput(input: Shipped): Promise<Input> {
    if (input.form !== "guarded") return { ...(await sourceOf(input)), key: JSON.stringify(input) };
    const unknown = input.fields.find((field) => !Object.hasOwn(FIELDS, field));
    if (unknown) throw new bullmq.UnrecoverableError(`this worker does not know the field "${unknown}"; upgrade it`);
    return fetchInput(input.input);
  };
}

/** The submitter may be a later release, with an algorithm that this one lacks. */
function within(asked: Settings, limit = Infinity): Settings {
  const settings = checked(asked, ENGINE, { name: "this worker" });
  const memoryLimit = Math.min(settings.memoryLimit ?? Infinity, limit);
  return memoryLimit < Infinity ? { ...settings, memoryLimit } : settings;
}

export async function serve(options: ServeOptions): Promise<void> {
  const { stallTimeout, signal, onWarning } = options;
  const link = await connect(options.redis, { persists: true });
  const { bullmq, redis, place, describe } = link;
  const pool = new Pool(options.workers, onWarning);
  const fetchInput = fetcher(link);

  async function run({ id, data }: Job<ShippedTask>): Promise<void> {
    const task = await convertInputs(data, JSON.stringify, fetchInput);
    const answers = await pool.run({ ...task, settings: within(task.settings, options.memoryLimit) });
    // They are not the job's return value, which BullMQ would copy into its long log of events.
    await upload(redis, answersKey(id as string), Buffer.from(JSON.stringify(answers)));
  }

  const worker = new bullmq.Worker(link.queue, run, {
    connection: redis,
    prefix: PREFIX,
    concurrency: pool.concurrency,
    lockDuration: 1000 * stallTimeout,
    stalledInterval: 1000 * stallTimeout,
    maxStalledCount: MAX_STALLS,
  });
  let warnedAt = -Infinity;
  worker.on("failed", (_, error) => onWarning(`a task of jobs failed: ${describe(error)}`));
  worker.on("error", (error) => {
    if (Date.now() - warnedAt < REPEAT_WARNING_MS) return;
    warnedAt = Date.now();
    onWarning(`Redis at ${place}: ${describe(error)}; trying again`);
  });
  try {
    await worker.waitUntilReady().catch((error) => {
      throw new CfpqError("unavailable", `Redis at ${place}: ${describe(error)}`);
    });
    options.onReady(place);
    if (!signal.aborted) await once(signal, "abort");
  } finally {
    await worker.close(redis.status !== "ready");
    await pool.close();
    redis.disconnect();
  }
}
