// Reads jobs a few thousand at a time, and gives equal inputs one key.
import type { Graph } from "../graph/graph.js";
import { Cache } from "./cache.js";
import type { CheckedJob, Job, SoundJob } from "./job.js";
import { bytesOf } from "./loader.js";
import type { Answer, Ask, Input, Source, Topic } from "./parcel.js";

/** Jobs that are read together can share a solve. A read ends at this many jobs or this many bytes. */
export const READ_JOBS = 4096;
export const READ_BYTES = 2 ** 20;
/** A slow source is not waited for longer than this before the jobs in hand are run. */
const LINGER_MS = 100;
const KNOWN_TEXT_BYTES = 2 ** 24;
const BYTES_PER_NAME = 32;

/** A job, or one part of a split job, from when it is read until its answer is handed on. */
export interface Slot {
  readonly id: Job["id"] | null;
  /** Absent if the job was refused. Slots with one key can share a solve. */
  readonly work?: { key: string; readonly topic: Topic; readonly ask: Ask };
  /** Roughly the memory that it took on when it was read. */
  readonly bytes: number;
  /** A later slot has the next part of its job. */
  readonly continues?: boolean;
  /** It shares its parcel with no other group. */
  travelsAlone?: boolean;
  isRunning?: boolean;
  answer?: Answer;
}

export class Intake {
  isDone = false;
  /** What the source threw, if it did. */
  failure?: { readonly reason: unknown };
  readonly #jobs: AsyncIterator<CheckedJob>;
  readonly #texts = new Cache<Input>(KNOWN_TEXT_BYTES);
  readonly #graphs = new WeakMap<Graph, Input>();
  #next?: Promise<IteratorResult<CheckedJob>>;
  #keys = 0;
  #bytes = 0;

  constructor(jobs: AsyncIterable<CheckedJob>) {
    this.#jobs = jobs[Symbol.asyncIterator]();
  }

  async read(): Promise<Slot[]> {
    const slots: Slot[] = [];
    let timer: ReturnType<typeof setTimeout> | undefined;
    let late: Promise<undefined> | undefined;
    try {
      for (this.#bytes = 0; slots.length < READ_JOBS && this.#bytes < READ_BYTES; ) {
        this.#next ??= this.#jobs.next();
        const step = await (late ? Promise.race([this.#next, late]) : this.#next);
        if (step === undefined) break;
        this.#next = undefined;
        this.isDone ||= step.done === true;
        if (this.isDone) break;
        const job: CheckedJob = step.value;
        if ("failure" in job) slots.push({ id: job.id, bytes: 0, answer: job.failure });
        else slots.push(...this.#slotsOf(job));
        late ??= new Promise((resolve) => {
          timer = setTimeout(() => resolve(undefined), LINGER_MS);
        });
      }
    } catch (reason) {
      this.isDone = true;
      this.failure = { reason };
    }
    clearTimeout(timer);
    return slots;
  }

  /** Does not wait, because a source that has stalled would not answer. */
  close(): void {
    if (!this.isDone) this.#jobs.return?.().catch(() => {});
    this.isDone = true;
  }

  #slotsOf({ id, ask, start, meaning, layout, split, ...sources }: SoundJob): Slot[] {
    const before = this.#bytes;
    const topic = {
      graph: this.#inputOf(sources.graph),
      grammar: this.#inputOf(sources.grammar),
      start,
      meaning,
      layout,
    };
    for (const names of [ask.from, ask.to, meaning.avoid, ...Object.values(meaning.sets ?? {})])
      this.#bytes += BYTES_PER_NAME * (names?.length ?? 0);
    const bytes = this.#bytes - before;
    // One solve for some sources and for some other targets would be a solve for all pairs.
    const isByTarget = split > 1 && ask.countBy === "to" ? "split" : !ask.from && !!ask.to;
    const key = JSON.stringify([topic.graph.key, topic.grammar.key, start, meaning, layout, isByTarget]);
    if (split === 1) return [{ id, work: { key, topic, ask }, bytes }];
    return Array.from({ length: split }, (_, index) => ({
      id,
      work: { key: `${key} ${index}/${split}`, topic: { ...topic, part: [index, split] }, ask },
      bytes: index === split - 1 ? bytes : 0,
      continues: index < split - 1,
      travelsAlone: true,
    }));
  }

  #inputOf(source: Source): Input {
    if ("file" in source) return { ...source, key: `file ${source.file}` };
    if ("parsed" in source) {
      const input = this.#graphs.get(source.parsed) ?? this.#admit(source, bytesOf(source.parsed));
      this.#graphs.set(source.parsed, input);
      return input;
    }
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
