// What passes between the scheduler and whatever runs the jobs: this thread, a pool of threads, or Redis.

import type { End, EngineOptions } from "../engine/options.js";
import type { Layout } from "../formats/options.js";
import type { GrammarReading } from "../grammar/parse.js";
import type { Graph } from "../graph/graph.js";
import { CfpqError, type ErrorCode, typed } from "../support/errors.js";

/** A graph or a grammar, not yet parsed. */
export type Source =
  | { readonly text: string }
  /** Edges, as JSON. */
  | { readonly edges: string }
  | { readonly file: string }
  /** A file or folder that was read elsewhere. Its name only tells the format, and appears in messages. */
  | { readonly content: Uint8Array | { readonly files: Record<string, Uint8Array> }; readonly name: string }
  /** One that could not be read there. */
  | { readonly unreadable: Failure }
  | { readonly parsed: Graph };

/** Inputs with equal keys have equal content. */
export type Input = Source & { readonly key: string };

/** What one job needs from its group's solve. */
export interface Request {
  readonly count?: boolean;
  readonly countBy?: End;
  readonly from?: readonly string[];
  readonly to?: readonly string[];
}

/** What a job says of its query, besides its inputs and the start symbol, that jobs must agree on to share a solve. */
export interface Meaning extends Omit<GrammarReading, "start"> {
  readonly sets?: Readonly<Record<string, readonly string[]>>;
  readonly avoid?: readonly string[];
  readonly relations?: readonly string[];
  readonly ignoreUnknown?: boolean;
  /** The input `graph` is an index file, which has the grammar too. The input `grammar` is then empty. */
  readonly index?: boolean;
}

/** What is to be solved. Jobs with equal inputs can share one solve. */
export interface Inputs<I = Input> {
  readonly graph: I;
  readonly grammar: I;
  readonly start?: string;
  readonly meaning?: Meaning;
  readonly layout: Layout;
  /** For a split job: divide the sources into `count` equal ranges, and solve only range number `index`. */
  readonly part?: readonly [index: number, count: number];
}

/** Jobs that share one solve. */
export interface Group<I = Input> extends Inputs<I> {
  /** One request for each job. The field's name is part of the stored format. */
  readonly asks: readonly Request[];
}

export type Settings = Omit<EngineOptions, "onWarning">;

/** The jobs that go to a worker together. Tasks are stored in Redis, so their fields keep their names for good. */
export interface Task<I = Input> {
  readonly settings: Settings;
  readonly groups: readonly Group<I>[];
  /** The runner stops once its answers list this many characters of pairs. */
  readonly room: number;
}

export interface Failure {
  readonly error: string;
  readonly code: ErrorCode | "internal";
}

export interface Success {
  readonly count: number;
  /** The items of a JSON array, without its brackets. Text crosses threads and networks far faster than arrays do. */
  readonly pairs?: string;
  /** Under `countBy`, the items of a JSON array of `[vertex, count]`, in place of the pairs. */
  readonly counts?: string;
  /** Under `relations`, each one's name and answer. `count` is then their sum. */
  readonly relations?: readonly (readonly [name: string, answer: Success])[];
}

export type Answer = (Success | Failure) & { readonly warnings?: readonly string[] };

export function lengthOf(answer: Answer): number {
  if ("error" in answer) return 0;
  const own = (answer.pairs ?? answer.counts ?? "").length;
  return answer.relations?.reduce((sum, [, part]) => sum + lengthOf(part), 0) ?? own;
}

/** The members of a result line, after its id. */
export function membersOf({ count, pairs, counts, relations }: Success): string {
  const parts = relations?.map(([name, part]) => `${JSON.stringify(name)}:{${membersOf(part)}}`);
  if (parts) return `"count":${count},"relations":{${parts.join(",")}}`;
  if (counts !== undefined) return `"count":${count},"counts":[${counts}]`;
  return pairs === undefined ? `"count":${count}` : `"count":${count},"pairs":[${pairs}]`;
}

export interface Executor {
  /** How many tasks it takes at once. */
  readonly concurrency: number;
  /** Answers the task's requests in order: the first always, and the rest as far as its time and `room` allow. */
  run(task: Task): Promise<Answer[]>;
  /** Abandons the tasks that are running. */
  close(): Promise<void>;
}

/** A task killed its worker. Any other rejection of `run` ends the batch. */
export class Crash extends Error {}

export function failureOf(thrown: unknown): Failure {
  const error = typed(thrown);
  if (error instanceof CfpqError) return { error: error.message, code: error.code };
  return { error: `internal error; please report it: ${error}`, code: "internal" };
}

/** Half of the longest string that V8 can hold, so that a program can still read the line. */
const MAX_PAIRS_LENGTH = 2 ** 28;

export function checkPairsLength(length: number): void {
  if (length > MAX_PAIRS_LENGTH)
    throw new CfpqError(
      "limit",
      'the pairs pass 256 MiB, too many for one result; ask for "count", give "from", or stream them with a query',
    );
}
