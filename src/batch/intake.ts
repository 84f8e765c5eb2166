// Reads jobs a few thousand at a time, and gives equal inputs one key.
import { getOrInsert } from "../support/collections.js";
import { Cache } from "./cache.js";
import type { CheckedJob, Job, ValidJob } from "./job.js";
import { bytesOf } from "./loader.js";
import type { Answer, Input, Inputs, Request, Source } from "./task.js";

/** Jobs that are read together can share a solve. A read ends at this many jobs or this many bytes. */
export const READ_JOBS = 4096;
export const READ_BYTES = 2 ** 20;
/** A slow source is not waited for longer than this before the jobs in hand are run. */
const LINGER_MS = 100;
const KNOWN_TEXT_BYTES = 2 ** 24;
const BYTES_PER_NAME = 32;

/** A job, or one part of a split job, from when it is read until its answer is handed on. */
export interface PendingJob {
  readonly id: Job["id"] | null;
  /** Absent if the job was refused. Jobs with one key can share a solve. */
  readonly work?: { key: string; readonly inputs: Inputs; readonly request: Request };
  /** Roughly how much memory its inputs added when it was read. */
  readonly bytes: number;
  /** The next entry is another part of the same job. */
  readonly continues?: boolean;
  /** It shares its task with no other group. */
  runsAlone?: boolean;
  isRunning?: boolean;
  answer?: Answer;
}

export class Intake {
  isDone = false;
  /** What the source threw, if it did. */
  failure?: { readonly reason: unknown };
  readonly #jobs: AsyncIterator<CheckedJob>;
  readonly #texts = new Cache<Input>(KNOWN_TEXT_BYTES);
  readonly #objects = new WeakMap<object, Input>();
  #next?: Promise<IteratorResult<CheckedJob>>;
  #keys = 0;
  #bytes = 0;

  constructor(jobs: AsyncIterable<CheckedJob>) {
    this.#jobs = jobs[Symbol.asyncIterator]();
  }

  async read(): Promise<PendingJob[]> {
    const pendingJobs: PendingJob[] = [];
    let timer: ReturnType<typeof setTimeout> | undefined;
    let late: Promise<undefined> | undefined;
    try {
      for (this.#bytes = 0; pendingJobs.length < READ_JOBS && this.#bytes < READ_BYTES; ) {
        this.#next ??= this.#jobs.next();
        const step = await (late ? Promise.race([this.#next, late]) : this.#next);
        if (step === undefined) break;
        this.#next = undefined;
        this.isDone ||= step.done === true;
        if (this.isDone) break;
        const job: CheckedJob = step.value;
        if ("failure" in job) pendingJobs.push({ id: job.id, bytes: 0, answer: job.failure });
        else pendingJobs.push(...this.#partsOf(job));
        late ??= new Promise((resolve) => {
          timer = setTimeout(() => resolve(undefined), LINGER_MS);
        });
      }
    } catch (reason) {
      this.isDone = true;
      this.failure = { reason };
    }
    clearTimeout(timer);
    return pendingJobs;
  }

  /** Does not wait, because a source that has stalled would not answer. */
  close(): void {
    if (!this.isDone) this.#jobs.return?.().catch(() => {});
    this.isDone = true;
  }

  #partsOf({ id, request, start, meaning, layout, split, ...sources }: ValidJob): PendingJob[] {
    const before = this.#bytes;
    const inputs = {
      graph: this.#inputOf(sources.graph),
      grammar: this.#inputOf(sources.grammar),
      start,
      meaning,
      layout,
    };
    for (const names of [request.from, request.to, meaning.avoid, ...Object.values(meaning.sets ?? {})])
      this.#bytes += BYTES_PER_NAME * (names?.length ?? 0);
    const bytes = this.#bytes - before;
    // Jobs that choose sources are kept apart from those that choose only targets, or their joint solve would need all
    // pairs.
    const isByTarget = split > 1 && request.countBy === "to" ? "split" : !request.from && !!request.to;
    const key = JSON.stringify([inputs.graph.key, inputs.grammar.key, start, meaning, layout, isByTarget]);
    if (split === 1) return [{ id, work: { key, inputs, request }, bytes }];
    return Array.from({ length: split }, (_, index) => ({
      id,
      work: { key: `${key} ${index}/${split}`, inputs: { ...inputs, part: [index, split] }, request },
      bytes: index === split - 1 ? bytes : 0,
      continues: index < split - 1,
      runsAlone: true,
    }));
  }

  #inputOf(source: Source): Input {
    if ("file" in source) return { ...source, key: `file ${source.file}` };
    if ("parsed" in source)
      return getOrInsert(this.#objects, source.parsed, () => this.#admit(source, bytesOf(source.parsed)));
    if ("content" in source)
      return getOrInsert(this.#objects, source.content, () =>
        this.#admit(source, (source.content as Uint8Array).length),
      );
    const text = "edges" in source ? source.edges : (source as { text: string }).text;
    const known = this.#texts.get(text);
    if (known && "edges" in known === "edges" in source) return known;
    return this.#texts.set(text, this.#admit(source, text.length), text.length);
  }

  #admit(source: Source, bytes: number): Input {
    this.#bytes += bytes;
    return { ...source, key: String(this.#keys++) };
  }
}
