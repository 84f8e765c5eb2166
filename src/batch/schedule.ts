// Runs a stream of jobs through a window: jobs enter at its back, leave in parcels for the executor in any order, and
// are handed on from its front. So answers keep the order of their jobs, and memory is bounded by the window's.
import { getOrInsert } from "../support/collections.js";
import { CfpqError } from "../support/errors.js";
import { Monitor, type Watch } from "../support/monitor.js";
import { Intake, READ_BYTES, READ_JOBS, type Slot } from "./intake.js";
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
} from "./parcel.js";

/** Parcels start with one group, and double up to this while workers finish them in time. */
const MAX_GROUPS = 256;
/** In characters of pairs: for one parcel's answers, and for all answers that wait behind an unfinished job. */
const PARCEL_ROOM = 2 ** 22;
const WINDOW_ROOM = 2 ** 26;
/** Each warning is given once, and only so many, since a batch repeats its grammars. */
const MAX_WARNINGS = 100;

export interface Finished {
  readonly id: Slot["id"];
  readonly answer: Answer;
}

type Work = NonNullable<Slot["work"]>;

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
  #window: Slot[] = [];
  #inputBytes = 0;
  #answerLength = 0;
  #groupsPerParcel = 1;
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

  /** Starts whatever can start. Each thing wakes the loop when it ends. */
  #advance(): void {
    const watched = (task: Promise<void>): unknown =>
      task.then(
        () => this.#wake(),
        (reason) => this.#stop(reason),
      );
    const hasRoom = this.#window.length <= READ_JOBS && this.#inputBytes <= 2 * READ_BYTES;
    if (!this.#isReading && !this.intake.isDone && (hasRoom || this.#window.length < this.executor.lanes))
      watched(this.#read());
    while (this.#running < this.executor.lanes) {
      const groups = this.#pack();
      if (groups.length === 0) break;
      watched(this.#send(groups));
    }
  }

  async #read(): Promise<void> {
    this.#isReading = true;
    for (const slot of await this.intake.read()) {
      this.#window.push(slot);
      this.#inputBytes += slot.bytes;
    }
    this.#isReading = false;
  }

  /** The earliest waiting jobs, each with all that can share its solve. A full window runs only its front job. */
  #pack(): Slot[][] {
    const isWaiting = (slot: Slot): boolean => !slot.answer && !slot.isRunning;
    const waiting = this.#window.filter(isWaiting);
    if (waiting.length === 0 || (this.#answerLength > WINDOW_ROOM && waiting[0] !== this.#window[0])) return [];
    const share = Math.min(this.#groupsPerParcel, Math.ceil(waiting.length / this.executor.lanes));
    const size = waiting[0].travelsAlone ? 1 : share;
    const groups = new Map<string, Slot[]>();
    for (const slot of waiting) {
      const { key } = slot.work as Work;
      if (groups.size === 0 || groups.has(key) || (groups.size < size && !slot.travelsAlone))
        getOrInsert(groups, key, () => []).push(slot);
    }
    return [...groups.values()];
  }

  async #send(groups: Slot[][]): Promise<void> {
    const slots = groups.flat();
    for (const slot of slots) slot.isRunning = true;
    this.#running++;
    try {
      const answers = await this.executor.run({
        settings: this.settings,
        groups: groups.map((group) => ({
          ...(group[0].work as Work).topic,
          asks: group.map((slot) => (slot.work as Work).ask),
        })),
        room: this.#answerLength > WINDOW_ROOM ? 0 : PARCEL_ROOM,
      });
      for (const [at, answer] of answers.entries()) {
        // A missing device would fail every job alike, and leave nothing to resume.
        if ("error" in answer && answer.code === "unavailable") throw new CfpqError(answer.code, answer.error);
        slots[at].answer = answer;
        this.#answerLength += lengthOf(answer);
      }
      const done = groups.filter(([first]) => first.answer).length;
      this.#groupsPerParcel =
        answers.length < slots.length ? done : Math.min(MAX_GROUPS, Math.max(this.#groupsPerParcel, 2 * done));
    } catch (error) {
      if (!(error instanceof Crash)) throw error;
      // Only a job that kills a worker by itself is to blame. Groups are sent alone, and then in halves, to find it.
      for (const [at, slot] of slots.entries()) {
        slot.travelsAlone = true;
        if (slots.length === 1) slot.answer = { error: error.message, code: "limit" };
        else if (groups.length === 1) (slot.work as Work).key += 2 * at < slots.length ? "<" : ">";
      }
    }
    for (const slot of slots) slot.isRunning = false;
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

  #warn(id: Slot["id"], warning: string): void {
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
