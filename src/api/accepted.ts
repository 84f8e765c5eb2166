// The options that each public call accepts. They are checked once, at the entries, and trusted everywhere below.

import {
  ALGORITHMS,
  BACKENDS,
  type BatchOptions,
  ENCODINGS,
  ENDS,
  type EngineOptions,
  type ProblemOptions,
  type QueryOptions,
} from "../engine/options.js";
import {
  GRAPH_FORMATS,
  type GraphOptions,
  type Layout,
  type ReadingOptions,
  type TextOptions,
} from "../formats/options.js";
import { Grammar } from "../grammar/grammar.js";
import { GRAMMAR_FORMATS } from "../grammar/notations/notations.js";
import type { GrammarOptions, GrammarReading } from "../grammar/parse.js";
import { isVertex } from "../graph/graph.js";
import type { JsonSchemaOptions } from "../json-schema/parse.js";
import type { SarifOptions } from "../paths/sarif.js";
import { FLAG, type Kinds, kind, oneOf, TEXT, WATCH, wholeNumber } from "../support/options.js";
import type {
  FindPathOptions,
  FindPathsOptions,
  ForestOptions,
  PathOptions,
  RefineOptions,
  SubgraphOptions,
} from "./path-options.js";
import type { ReductionOptions } from "./reduction.js";

const { signal, onWarning } = WATCH;

/** The items are checked as they are read, since an iterator can be read only once. */
const vertices = kind(
  "a vertex's name or a list of names",
  (value) => isVertex(value) || typeof (value as Iterable<unknown> | null)?.[Symbol.iterator] === "function",
);
export const SETS = kind(
  'an object with a list of vertices for each name, such as { Clean: ["escape"] }',
  (value) =>
    typeof value === "object" &&
    value !== null &&
    !(Symbol.iterator in value) &&
    Object.values(value).every((members) => typeof members === "object" && vertices.accepts(members)),
);
export const RELATIONS = kind(
  'a list of one or more nonterminals, such as ["A", "B"]',
  (value) => typeof value === "string" || (Array.isArray(value) && value.length > 0 && value.every(TEXT.accepts)),
);
const memoryLimit = kind("a positive number of bytes", (value) => typeof value === "number" && value > 0);
const device = kind("a GPUDevice, as adapter.requestDevice() resolves to", (value) => {
  const { limits, queue, lost } = (value ?? {}) as Partial<GPUDevice>;
  return Boolean(limits && queue && lost);
});
const grammar = kind("what parseGrammar returned", (value) => value instanceof Grammar);
const fileColumns = kind(
  'an object such as { Load: "from,index,to" }, or a list such as ["Load:from,index,to"]',
  (value) =>
    typeof value === "object" &&
    value !== null &&
    (Array.isArray(value) || !(Symbol.iterator in value)) &&
    Object.values(value).every(TEXT.accepts),
);

/** What of a graph's reading any call that takes a graph may set. */
const READING: Kinds<ReadingOptions> = { columns: TEXT, label: TEXT, fileColumns, keepVertices: FLAG };

export const LAYOUT: Kinds<Layout> = {
  format: oneOf(GRAPH_FORMATS),
  ...READING,
  delimiter: TEXT,
  header: FLAG,
  charset: TEXT,
};
export const GRAPH: Kinds<GraphOptions> = { ...LAYOUT, grammar, file: TEXT, signal, onWarning };
export const GRAMMAR_READING: Kinds<GrammarReading> = {
  start: TEXT,
  grammarFormat: oneOf(GRAMMAR_FORMATS),
  headEdges: FLAG,
};
export const GRAMMAR: Kinds<GrammarOptions> = { ...GRAMMAR_READING, file: TEXT };
export const GRAMMAR_FILE: Kinds<GrammarOptions & TextOptions> = { ...GRAMMAR, charset: TEXT, signal, onWarning };
export const JSON_SCHEMA: Kinds<JsonSchemaOptions> = { file: TEXT, onWarning };

export const ENGINE: Kinds<EngineOptions> = {
  backend: oneOf(BACKENDS),
  algorithm: oneOf(ALGORITHMS),
  encoding: oneOf(ENCODINGS),
  threads: wholeNumber(1),
  memoryLimit,
  device,
  onWarning,
};
export const BATCH: Kinds<BatchOptions> = { ...ENGINE, signal };

/** For any call that takes a graph and a grammar. */
export const PROBLEM: Kinds<ProblemOptions> = {
  ...GRAMMAR_READING,
  sets: SETS,
  ignoreUnknown: FLAG,
  ...READING,
  ...WATCH,
};
const AVOID = { avoid: vertices };
const CHOSEN = { from: vertices, to: vertices };

export const QUERY_EACH: Kinds<Omit<QueryOptions, "from" | "to">> = {
  ...ENGINE,
  ...PROBLEM,
  ...AVOID,
  relations: RELATIONS,
  countBy: oneOf(ENDS),
  cost: oneOf([-1, 0, 1]),
};
export const QUERY: Kinds<QueryOptions> = { ...QUERY_EACH, ...CHOSEN };
const MATCHING = {
  backend: ENGINE.backend,
  threads: ENGINE.threads,
  memoryLimit,
  device,
  ...PROBLEM,
  ...AVOID,
  ...CHOSEN,
};
export const SUBGRAPH: Kinds<SubgraphOptions> = { ...MATCHING, cost: QUERY.cost };
export const REFINE: Kinds<RefineOptions> = { ...MATCHING, countBy: QUERY.countBy };
export const REDUCTION: Kinds<ReductionOptions> = { ...PROBLEM, ...AVOID, manyKinds: FLAG };

export const DISTANCES: Kinds<Omit<PathOptions, "shortest">> = { memoryLimit, ...WATCH };
export const PATH: Kinds<PathOptions> = { shortest: FLAG, ...DISTANCES };
export const FIND_PATH: Kinds<FindPathOptions> = { ...PATH, ...PROBLEM, ...AVOID };
export const FIND_PATHS: Kinds<FindPathsOptions> = { ...ENGINE, ...FIND_PATH, ...CHOSEN, cost: QUERY.cost };
export const SARIF: Kinds<SarifOptions> = { ruleId: TEXT, message: TEXT, level: oneOf(["error", "warning", "note"]) };
export const FOREST: Kinds<ForestOptions> = { ...CHOSEN, ...PROBLEM, ...AVOID, memoryLimit };
