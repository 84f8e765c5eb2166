// Jobs as users write them, and their checked form.

import { GRAMMAR_READING, LAYOUT, RELATIONS, SETS } from "../api/accepted.js";
import { Result } from "../api/result.js";
import { ENDS, type QueryOptions } from "../engine/options.js";
import { relationNames, startOf } from "../engine/relations.js";
import { isBytes } from "../formats/io/bytes.js";
import type { Layout } from "../formats/options.js";
import type { Vertex } from "../formats/read/input.js";
import { Grammar } from "../grammar/grammar.js";
import type { GrammarReading } from "../grammar/parse.js";
import { printGrammar } from "../grammar/print.js";
import { Graph } from "../graph/graph.js";
import { isTerm, termName } from "../graph/terms.js";
import type { Index } from "../indexes/reachability-index.js";
import { CfpqError, located, type Place } from "../support/errors.js";
import { checked, FLAG, type Kinds, kind, oneOf, picked, wholeNumber } from "../support/options.js";
import { type Failure, failureOf, type Meaning, type Request, type Source } from "./task.js";

/** Text, or a file, which only the `batch` of `cfpq/node` can read. */
type Unparsed = string | { readonly text: string } | { readonly file: string };

/** One query of a batch. */
export interface Job extends GrammarReading, Layout, Pick<QueryOptions, "relations" | "ignoreUnknown"> {
  /** Copied to the job's outcome. It need not be unique. */
  readonly id: string | number;
  readonly graph: Graph | readonly (readonly Vertex[])[] | Unparsed;
  readonly grammar: Grammar | Unparsed;
  /** Leave the pairs out of the outcome. */
  readonly count?: boolean;
  /** In place of the pairs, their number for each vertex at this end. */
  readonly countBy?: QueryOptions["countBy"];
  /** Keep to the pairs that start at these vertices. */
  readonly from?: readonly Vertex[] | Vertex;
  /** Keep to the pairs that end at these vertices. */
  readonly to?: readonly Vertex[] | Vertex;
  /** Keep to the paths that touch none of these vertices. */
  readonly avoid?: readonly Vertex[] | Vertex;
  /** The vertices of each set that the grammar tests with `[Name]`. */
  readonly sets?: Readonly<Record<string, readonly Vertex[]>>;
  /** Divide the sources into this many parts, which different workers can take. */
  readonly split?: number;
}

/** A job that asks an index, in place of solving a graph and a grammar. */
export interface IndexJob extends Omit<Job, "graph" | "grammar" | (typeof FIXED_BY_INDEX)[number]> {
  /** An index, its file, or its saved bytes, which must not change while the batch runs. */
  readonly index: Index | Uint8Array | string | { readonly file: string };
}

/** What an index settled when it was built. */
const FIXED_BY_INDEX = ["grammarFormat", "headEdges", "sets", ...(Object.keys(LAYOUT) as (keyof Layout)[])] as const;

type Fields = Partial<Job & IndexJob>;

/** A checked copy of a job, so the caller may change or reuse the original. */
export interface ValidJob extends Pick<Job, "id" | "start"> {
  readonly meaning: Meaning;
  readonly layout: Layout;
  readonly graph: Source;
  readonly grammar: Source;
  readonly request: Request;
  readonly split: number;
}

export type CheckedJob = ValidJob | { readonly id: Job["id"] | null; readonly failure: Failure };

/** Each part parses the graph or finds it cached, and repeats what it shares with the others. */
const MAX_SPLIT = 1024;

/** For a field whose many forms are told apart below. */
const ANY = kind("", () => true);

export const FIELDS: Kinds<Fields> = {
  id: ANY,
  graph: ANY,
  grammar: ANY,
  index: ANY,
  count: FLAG,
  countBy: oneOf(ENDS),
  relations: RELATIONS,
  from: ANY,
  to: ANY,
  avoid: ANY,
  ignoreUnknown: FLAG,
  sets: SETS,
  split: wholeNumber(1, MAX_SPLIT),
  ...GRAMMAR_READING,
  ...LAYOUT,
};

function reject(message: string): never {
  throw new CfpqError("bad-option", message);
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** JSON rounds a longer number, which would then name something else. */
const isExact = (value: unknown): value is string | number =>
  typeof value === "string" || (typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER);

function nameOf(value: unknown, field: string): string {
  if (isExact(value) || typeof value === "bigint") return String(value);
  if (isTerm(value)) return termName(value);
  return reject(`"${field}" takes names, as strings or as numbers below 2^53`);
}

function namesOf(value: unknown, field: string): string[] | undefined {
  if (value === undefined) return undefined;
  return Array.from(Array.isArray(value) ? value : [value], (name) => nameOf(name, field));
}

function edgesAsJson(edges: readonly unknown[]): string {
  function exact(edge: unknown): unknown {
    if (!Array.isArray(edge)) reject('each edge of "graph" must be [from, label, to] or [from, label, to, index]');
    return edge.every(isExact) ? edge : edge.map((name) => nameOf(name, "graph"));
  }
  return JSON.stringify(edges.map(exact));
}

/** Where jobs come from a file, their strings are paths. */
export interface Origin extends Place {
  pathOf?(written: string): string;
}

/** To the readers, "-" is standard input. */
const fileAt = (path: string, { pathOf }: Origin): Source => ({ file: (pathOf?.(path) ?? path).replace(/^-$/, "./-") });

function sourceOf(value: unknown, field: "graph" | "grammar", origin: Origin): Source {
  const { pathOf } = origin;
  if (typeof value === "string") return pathOf ? fileAt(value, origin) : { text: value };
  if (field === "graph" && value instanceof Graph) return { parsed: value };
  if (field === "graph" && Array.isArray(value)) return { edges: edgesAsJson(value) };
  if (field === "grammar" && value instanceof Grammar) return { text: printGrammar(value) };
  if (isRecord(value) && Object.keys(value).length === 1) {
    const { file, text } = value;
    if (typeof file === "string") return fileAt(file, origin);
    if (typeof text === "string") return { text };
  }
  const forms = pathOf ? 'a path or {"text": "..."}' : `text, { file } or a parsed ${field}`;
  return reject(`"${field}" must be ${field === "graph" ? "an array of edges, " : ""}${forms}`);
}

function indexOf(job: Fields, origin: Origin): Source {
  const rival = (["graph", "grammar", ...FIXED_BY_INDEX] as const).find((field) => job[field] !== undefined);
  if (rival) reject(`an index has its own "${rival}"; leave out either that or "index"`);
  const index: unknown = job.index;
  const bytes = index instanceof Result ? (index as Index).bytes : index;
  if (isBytes(bytes)) return { content: bytes, name: "index" };
  const file = isRecord(index) && Object.keys(index).length === 1 ? index.file : index;
  if (typeof file === "string") return fileAt(file, origin);
  return reject(`"index" must be a path${origin.pathOf ? "" : ", an index, or the bytes that its save gave"}`);
}

function inputsOf(job: Fields, origin: Origin): Pick<ValidJob, "graph" | "grammar"> {
  if (job.index !== undefined) return { graph: indexOf(job, origin), grammar: { text: "" } };
  return { graph: sourceOf(job.graph, "graph", origin), grammar: sourceOf(job.grammar, "grammar", origin) };
}

function meaningOf(job: Fields): Meaning {
  const { grammar, grammarFormat, headEdges, sets, ignoreUnknown } = job;
  const listed = Object.entries(sets ?? {}).map(([name, members]) => [
    name,
    Array.from(members, (each) => nameOf(each, "sets")),
  ]);
  // A parsed grammar travels as our own text, whatever it was read from.
  return {
    grammarFormat: grammar instanceof Grammar ? undefined : grammarFormat,
    headEdges,
    sets: sets && Object.fromEntries(listed),
    avoid: namesOf(job.avoid, "avoid"),
    relations: relationNames(job),
    ignoreUnknown,
    index: job.index === undefined ? undefined : true,
  };
}

function check(written: unknown, origin: Origin): ValidJob {
  if (!isRecord(written)) reject('a job must be an object with "id", "graph" and "grammar"');
  const job = checked<Fields>(written, FIELDS, { name: "a job", noun: "field" });
  const { id, count, countBy, split = 1 } = job;
  if (count && countBy) reject('"count" leaves out what "countBy" asks for; give one of them');
  if (!isExact(id)) reject('a job needs an "id": a string, or a number below 2^53');
  return {
    id,
    ...inputsOf(job, origin),
    start: startOf(job),
    meaning: meaningOf(job),
    layout: { ...picked<Layout>(job, LAYOUT), fileColumns: structuredClone(job.fileColumns) },
    request: { count, countBy, from: namesOf(job.from, "from"), to: namesOf(job.to, "to") },
    split,
  };
}

export function checkJob(job: unknown, origin: Origin = {}): CheckedJob {
  try {
    return check(job, origin);
  } catch (thrown) {
    const { error, code } = failureOf(thrown);
    return { id: isRecord(job) && isExact(job.id) ? job.id : null, failure: { error: located(error, origin), code } };
  }
}
