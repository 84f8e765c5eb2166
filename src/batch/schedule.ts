// Runs a stream of jobs through a sliding window. Jobs enter at its back, are sent to the executor in tasks that may
// finish in any order, and leave from its front. So answers keep the order of their jobs, and memory is bounded.
import { getOrInsert } from "../support/collections.js";
import { CfpqError } from "../support/errors.js";
import { Monitor, type Watch } from "../support/monitor.js";
import { Intake, type PendingJob, READ_BYTES, READ_JOBS } from "./intake.js";
import type { CheckedJob } from "./job.js";
import {
  type Answer,
  Crash,
  checkPairsLength,
  type Executor,
  failureOf,
  lengthOf,
  type Settings,
  type Success,
} from "./task.js";

/** Tasks start with one group, and double up to this while workers finish them in time. */
const MAX_GROUPS = 256;
/**
 * Limits on the text of pairs, in characters: for one task's answers, and for all that wait behind an unfinished job.
 */
const TASK_ROOM = 2 ** 22;
const WINDOW_ROOM = 2 ** 26;
/** Each warning is given once, and only so many, since a batch repeats its grammars. */
const MAX_WARNINGS = 100;

export interface Finished {
  readonly id: PendingJob["id"];
  readonly answer: Answer;
}

type Work = NonNullable<PendingJob["work"]>;

const joinedItems = (first?: string, second?: string): string | undefined =>
  first && second ? `${first},${second}` : first || second;

const sumOf = (first: Success, second: Success): Success => ({
  count: first.count + second.count,
  pairs: joinedItems(first.pairs, second.pairs),
  counts: joinedItems(first.counts, second.counts),
  relations: first.relations?.map(([name, part], at) => [name, sumOf(part, second.relations?.[at][1] as Success)]),
});

/** The answer for two neighbouring runs of vertices. */
function joined(first: Answer, second: Answer): Answer {
  if ("error" in first) return first;
  if ("error" in second) return second;
  try {
    checkPairsLength(lengthOf(first) + lengthOf(second));
  } catch (error) {
    return failureOf(error);
  }
  return sumOf(first, second);
}

class Scheduler {
  #window: PendingJob[] = [];
  #inputBytes = 0;
  #answerLength = 0;
  #groupsPerTask = 1;
  #running = 0;
  #isReading = false;
  #earlierParts?: Answer;
  #end?: { readonly reason: unknown };
  #wake = (): void => {};
  readonly #warned = new Set<string>();

  constructor(
    readonly intake: Intake,
    readonly executor: Executor,
    readonly settings: Settings,
    readonly watch: Watch,
  ) {}

  async *run(): AsyncGenerator<Finished[]> {
    const { intake, executor, watch } = this;
    const abort = (): void => this.#stop(watch.signal?.reason);
    watch.signal?.addEventListener("abort", abort);
    try {
      const monitor = new Monitor({ signal: watch.signal });
      while (!intake.isDone || this.#isReading || this.#window.length > 0) {
        if (this.#end) throw this.#end.reason;
        const finished = this.#takeFinished();
        this.#advance();
        if (finished.length > 0) yield finished;
        else
          await new Promise<void>((wake) => {
            this.#wake = wake;
          });
        if (monitor.due) await monitor.pause();
      }
      if (intake.failure) throw intake.failure.reason;
    } finally {
      watch.signal?.removeEventListener("abort", abort);
      this.#stop(undefined);
      intake.close();
      await executor.close();
    }
  }

  #stop(reason: unknown): void {
    this.#end ??= { reason };
    this.#wake();
  }

  /** Starts a read and as many tasks as there is room for. Each wakes the main loop when it ends. */
  #advance(): void {
    const watched = (step: Promise<void>): unknown =>
      step.then(
        () => this.#wake(),
        (reason) => this.#stop(reason),
      );
    const hasRoom = this.#window.length <= READ_JOBS && this.#inputBytes <= 2 * READ_BYTES;
    if (!this.#isReading && !this.intake.isDone && (hasRoom || this.#window.length < this.executor.concurrency))
      watched(this.#read());
    while (this.#running < this.executor.concurrency) {
      const groups = this.#pack();
      if (groups.length === 0) break;
      watched(this.#send(groups));
    }
  }

  async #read(): Promise<void> {
    this.#isReading = true;
    for (const pending of await this.intake.read()) {
      this.#window.push(pending);
      this.#inputBytes += pending.bytes;
    }
    this.#isReading = false;
  }

  /**
   * The next task's groups: the earliest waiting jobs, each with all others that can share its solve. If finished
   * answers fill the window, only the front job runs, since nothing can leave before it.
   */
  #pack(): PendingJob[][] {
    const isWaiting = (pending: PendingJob): boolean => !pending.answer && !pending.isRunning;
    const waiting = this.#window.filter(isWaiting);
    if (waiting.length === 0 || (this.#answerLength > WINDOW_ROOM && waiting[0] !== this.#window[0])) return [];
    const share = Math.min(this.#groupsPerTask, Math.ceil(waiting.length / this.executor.concurrency));
    const size = waiting[0].runsAlone ? 1 : share;
    const groups = new Map<string, PendingJob[]>();
    for (const pending of waiting) {
      const { key } = pending.work as Work;
      if (groups.size === 0 || groups.has(key) || (groups.size < size && !pending.runsAlone))
        getOrInsert(groups, key, () => []).push(pending);
    }
    return [...groups.values()];
  }

  async #send(groups: PendingJob[][]): Promise<void> {
    const pendingJobs = groups.flat();
    for (const pending of pendingJobs) pending.isRunning = true;
    this.#running++;
    try {
      const answers = await this.executor.run({
        settings: this.settings,
        groups: groups.map((group) => ({
          ...(group[0].work as Work).inputs,
          asks: group.map((pending) => (pending.work as Work).request),
        })),
        room: this.#answerLength > WINDOW_ROOM ? 0 : TASK_ROOM,
      });
      for (const [at, answer] of answers.entries()) {
        // A missing device would fail every job alike, and leave nothing to resume.
        if ("error" in answer && answer.code === "unavailable") throw new CfpqError(answer.code, answer.error);
        pendingJobs[at].answer = answer;
        this.#answerLength += lengthOf(answer);
      }
      const done = groups.filter(([first]) => first.answer).length;
      this.#groupsPerTask =
        answers.length < pendingJobs.length ? done : Math.min(MAX_GROUPS, Math.max(this.#groupsPerTask, 2 * done));
    } catch (error) {
      if (!(error instanceof Crash)) throw error;
      // Only a job that kills a worker by itself is to blame. Groups are sent alone, and then in halves, to find it.
      for (const [at, pending] of pendingJobs.entries()) {
        pending.runsAlone = true;
        if (pendingJobs.length === 1) pending.answer = { error: error.message, code: "limit" };
        else if (groups.length === 1) (pending.work as Work).key += 2 * at < pendingJobs.length ? "<" : ">";
      }
    }
    for (const pending of pendingJobs) pending.isRunning = false;
    this.#running--;
  }

  #takeFinished(): Finished[] {
    const finished: Finished[] = [];
    let taken = 0;
    for (const { id, answer, bytes, continues } of this.#window) {
      if (!answer) break;
      taken++;
      this.#inputBytes -= bytes;
      this.#answerLength -= lengthOf(answer);
      for (const warning of answer.warnings ?? []) this.#warn(id, warning);
      const whole: Answer = this.#earlierParts ? joined(this.#earlierParts, answer) : answer;
      this.#earlierParts = continues ? whole : undefined;
      if (!continues) finished.push({ id, answer: whole });
    }
    if (taken > 0) this.#window = this.#window.slice(taken);
    return finished;
  }

  #warn(id: PendingJob["id"], warning: string): void {
    if (this.#warned.has(warning) || this.#warned.size > MAX_WARNINGS) return;
    const isLast = this.#warned.add(warning).size > MAX_WARNINGS;
    this.watch.onWarning?.(isLast ? "further warnings are left out" : `job ${JSON.stringify(id)}: ${warning}`);
  }
}

/** The jobs' answers, in the jobs' order and a few at a time. It closes the executor. */
export const schedule = (
  jobs: AsyncIterable<CheckedJob>,
  executor: Executor,
  settings: Settings,
  watch: Watch,
): AsyncGenerator<Finished[]> => new Scheduler(new Intake(jobs), executor, settings, watch).run();
