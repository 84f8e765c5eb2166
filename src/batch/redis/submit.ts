// Runs tasks as BullMQ jobs. BullMQ hands them out, retries them, and takes them back from a worker that has died.
// A task may therefore run twice, but its answers are collected once.
import { randomUUID } from "node:crypto";
import type { JobsOptions, Queue, QueueEvents } from "bullmq";
import { CfpqError } from "../../support/errors.js";
import { type Answer, Crash, type Executor, type Task } from "../task.js";
import { connect, type Link } from "./connect.js";
import { answersKey, LIFETIME_SECONDS, PREFIX, type ShippedTask } from "./protocol.js";
import { Shipper } from "./shipper.js";
import { KEEPS_LOSING } from "./upload.js";

const DEFAULT_CONCURRENCY = 64;
/** An event can be missed while a connection is down, so a task is also looked at this often. */
const POLL_MS = 2000;
/** How often a task is submitted when Redis keeps losing it or its inputs, to restarts or to eviction. */
const SUBMISSIONS = 3;
/** The interval at which it checks that waiting tasks have a worker to take them. */
const WORKER_CHECK_MS = 3000;
/** ioredis connects again and repeats a command that has timed out, without end if it always does. */
const MAX_TIMEOUTS = 5;
const CLOSE_MS = 2000;

const JOB_OPTIONS: JobsOptions = {
  attempts: 3,
  backoff: { type: "fixed", delay: 500 },
  removeOnComplete: true,
  removeOnFail: { age: LIFETIME_SECONDS },
};

class Submitter implements Executor {
  readonly #link: Link;
  readonly #queue: Queue<ShippedTask>;
  readonly #events: QueueEvents;
  readonly #shipper: Shipper;
  /** The jobs in the queue, each with the way to make it look at its state at once. */
  readonly #pending = new Map<string, () => void>();
  readonly #running = new Set<(error: unknown) => void>();
  readonly #workerCheck: NodeJS.Timeout;
  /** Whether it has warned that there is no worker. Any answer resets this. */
  #hasWarned = false;
  /** How often the connection has timed out since the last answer. */
  #timeouts = 0;
  #isClosed = false;

  constructor(
    link: Link,
    readonly concurrency: number,
    onWarning?: (message: string) => void,
  ) {
    const { bullmq, redis } = link;
    this.#link = link;
    this.#shipper = new Shipper(redis);
    const options = { connection: redis, prefix: PREFIX };
    const wake = ({ jobId }: { jobId: string }): void => this.#pending.get(jobId)?.();
    // A failure that matters also rejects a command, or ends the connection.
    const ignore = (): void => {};
    this.#queue = new bullmq.Queue<ShippedTask>(link.queue, options).on("error", ignore);
    this.#events = new bullmq.QueueEvents(link.queue, options)
      .on("error", ignore)
      .on("completed", wake)
      .on("failed", wake);
    const failAll = (message: string): void => {
      for (const fail of this.#running) fail(new Error(message));
    };
    redis.once("end", () => failAll("the connection was lost, and did not come back"));
    redis.on(redis.isCluster ? "node error" : "error", ({ message }: Error) => {
      if (!message.startsWith("Socket timeout")) return;
      if (++this.#timeouts < MAX_TIMEOUTS) onWarning?.(`Redis at ${link.place} gave no reply in time; trying again`);
      else failAll("it keeps giving no reply in time; check the network and the server's load");
    });
    this.#workerCheck = setInterval(() => this.#lookForWorkers(onWarning).catch(ignore), WORKER_CHECK_MS);
  }

  async #lookForWorkers(onWarning?: (message: string) => void): Promise<void> {
    const { redis, place, database } = this.#link;
    if (this.#hasWarned || this.#pending.size === 0 || redis.status !== "ready") return;
    // The list covers every database of the server. A provider that forbids it gives one entry, with no database.
    if ((await this.#queue.getWorkers()).some(({ db }) => db === undefined || Number(db) === database)) return;
    this.#hasWarned = true;
    onWarning?.(`waiting for a worker, as none serves Redis at ${place}; start one with cfpq worker --redis URL`);
  }

  run(task: Task): Promise<Answer[]> {
    return new Promise((resolve, reject) => {
      const { place, describe } = this.#link;
      const fail = (error: unknown): void => {
        const isOurs = error instanceof Crash || error instanceof CfpqError;
        reject(isOurs ? error : new CfpqError("unavailable", `Redis at ${place}: ${describe(error)}`));
      };
      this.#running.add(fail);
      this.#submit(task)
        .then(resolve, fail)
        .finally(() => this.#running.delete(fail));
    });
  }

  async #submit(task: Task): Promise<Answer[]> {
    for (let submission = 0; submission < SUBMISSIONS && !this.#isClosed; submission++) {
      const shipped = await this.#shipper.ship(task);
      const jobId = randomUUID();
      try {
        const answers = await this.#outcome(jobId, shipped);
        if (answers) return answers;
      } finally {
        this.#pending.delete(jobId);
      }
    }
    throw new Error(KEEPS_LOSING);
  }

  /** Undefined if Redis has lost the job or one of its inputs. */
  async #outcome(jobId: string, task: ShippedTask): Promise<Answer[] | undefined> {
    const { redis } = this.#link;
    await this.#events.waitUntilReady();
    if (this.#isClosed) return undefined;
    let news = this.#newsOf(jobId);
    // The job's name is part of the stored format.
    await this.#queue.add("parcel", task, { ...JOB_OPTIONS, jobId });
    for (await news; !this.#isClosed; await news) {
      news = this.#newsOf(jobId);
      // Answers are stored before their job is removed, so they are read after its state.
      const state = await this.#queue.getJobState(jobId);
      const answers = await redis.get(answersKey(jobId));
      if (answers !== null) {
        await redis.del(answersKey(jobId));
        this.#hasWarned = false;
        this.#timeouts = 0;
        return JSON.parse(answers);
      }
      if (state === "unknown") break;
      const hasInputs = await this.#shipper.renew(task);
      if (hasInputs && state !== "failed") continue;
      const reason = (await this.#queue.getJob(jobId))?.failedReason;
      await this.#queue.remove(jobId);
      if (hasInputs) throw new Crash(`no worker could finish the job: ${reason}`);
      break;
    }
    return undefined;
  }

  #newsOf(jobId: string): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, POLL_MS).unref();
      this.#pending.set(jobId, () => {
        clearTimeout(timer);
        resolve();
      });
    });
  }

  async close(): Promise<void> {
    const { redis } = this.#link;
    this.#isClosed = true;
    clearInterval(this.#workerCheck);
    const removals = Array.from(this.#pending.keys(), (jobId) => this.#queue.remove(jobId));
    const late = new Promise((resolve) => setTimeout(resolve, CLOSE_MS).unref());
    await Promise.race([Promise.allSettled([...removals, this.#events.close(), this.#queue.close()]), late]);
    redis.disconnect();
  }
}

export const openQueue = async (
  url: string,
  concurrency = DEFAULT_CONCURRENCY,
  onWarning?: (message: string) => void,
): Promise<Executor> => new Submitter(await connect(url, { persists: false }), concurrency, onWarning);
