// The calls that users make. Each checks its arguments, and hands over to the part that does the work and documents it.
import * as accepted from "./api/accepted.js";
import * as dynamic from "./api/bidirected-index.js";
import * as paths from "./api/paths.js";
import * as engine from "./api/query.js";
import * as reduction from "./api/reduction.js";
import type { Result } from "./api/result.js";
import { type BatchOptions, type Jobs, type Outcome, outcomesOf } from "./batch/batch.js";
import * as each from "./batch/query-each.js";
import { Runner } from "./batch/runner.js";
import type { Explanation } from "./engine/explanation.js";
import type { EngineOptions, QueryOptions } from "./engine/options.js";
import * as input from "./formats/read/input.js";
import { Grammar } from "./grammar/grammar.js";
import * as parser from "./grammar/parse.js";
import * as printer from "./grammar/print.js";
import * as schemas from "./json-schema/parse.js";
import { checked, type Kinds, wrongValue } from "./support/options.js";

const hintIn = (kinds: object, hint: string) => (key: string) => (Object.hasOwn(kinds, key) ? hint : undefined);
const parseFirst = hintIn(accepted.LAYOUT, "give it to parseGraph, and the parsed graph to this call");

/** The options of a call that takes a graph in any form. */
const forProblem = <Options>(name: string, options: Options | undefined, kinds: Kinds<Options>): Options =>
  checked(options, kinds, { name, hintFor: parseFirst });

/** Runs queries under one set of options. Queries may overlap. */
export class Engine {
  readonly #options: EngineOptions;

  constructor(options?: EngineOptions) {
    const hintFor = hintIn(accepted.QUERY, "give it to each query");
    this.#options = checked(options, accepted.ENGINE, { name: "an Engine", hintFor });
  }

  /** The pairs of vertices joined by a path that spells a word of the grammar. */
  async query(graph: input.GraphInput, grammar: Grammar | string, options?: QueryOptions): Promise<Result> {
    return engine.query(graph, grammar, { ...this.#options, ...forProblem("query", options, accepted.QUERY) });
  }

  /** How `query` would solve this, and why, without solving it. */
  async explain(graph: input.GraphInput, grammar: Grammar | string, options?: QueryOptions): Promise<Explanation> {
    return engine.explain(graph, grammar, { ...this.#options, ...forProblem("explain", options, accepted.QUERY) });
  }
}

/** The pairs of vertices joined by a path that spells a word of the grammar. */
export const query: Engine["query"] = (graph, grammar, options) => new Engine().query(graph, grammar, options);

/** How `query` would solve this, and why, without solving it. */
export const explain: Engine["explain"] = (graph, grammar, options) => new Engine().explain(graph, grammar, options);

export const queryEach: typeof each.queryEach = async (graphs, grammar, options) => {
  const ownEnds = hintIn(accepted.QUERY, "it finds all pairs, so use batch to give each graph its own from and to");
  const hintFor = (key: string): string | undefined => ownEnds(key) ?? parseFirst(key);
  return each.queryEach(graphs, grammar, checked(options, accepted.QUERY_EACH, { name: "queryEach", hintFor }));
};

/** Runs jobs on the calling thread, and yields one outcome for each, in their order. `cfpq/node` has one with a pool. */
export async function* batch(jobs: Jobs, options?: BatchOptions): AsyncGenerator<Outcome, void> {
  const hintFor = hintIn({ workers: true, redis: true }, 'import batch from "cfpq/node"');
  yield* outcomesOf(jobs, () => new Runner(), checked(options, accepted.BATCH, { name: "batch", hintFor }));
}

export const findPath: typeof paths.findPath = async (graph, grammar, from, to, options) =>
  paths.findPath(graph, grammar, from, to, forProblem("findPath", options, accepted.FIND_PATH));

export const findForest: typeof paths.findForest = async (graph, grammar, options) =>
  paths.findForest(graph, grammar, forProblem("findForest", options, accepted.FOREST));

export const bidirectedIndex: typeof dynamic.bidirectedIndex = async (graph, grammar, options) =>
  dynamic.bidirectedIndex(graph, grammar, forProblem("bidirectedIndex", options, accepted.PROBLEM));

export const reduceToDyck: typeof reduction.reduceToDyck = async (graph, grammar, options) =>
  reduction.reduceToDyck(graph, grammar, forProblem("reduceToDyck", options, accepted.REDUCTION));

export const parseGraph: typeof input.parseGraph = async (graph, options) =>
  input.parseGraph(graph, checked(options, accepted.GRAPH, { name: "parseGraph" }));

export const parseGrammar: typeof parser.parseGrammar = (text, options) =>
  parser.parseGrammar(text, checked(options, accepted.GRAMMAR, { name: "parseGrammar" }));

export const parseJsonSchema: typeof schemas.parseJsonSchema = (schema, options) =>
  schemas.parseJsonSchema(schema, checked(options, accepted.JSON_SCHEMA, { name: "parseJsonSchema" }));

export const printGrammar: typeof printer.printGrammar = (grammar) => {
  if (!(grammar instanceof Grammar)) throw wrongValue("the grammar to print", "what parseGrammar returned", grammar);
  return printer.printGrammar(grammar);
};
