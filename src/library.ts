// The calls that users make. Each checks its arguments, and hands over to the part that does the work and documents it.
import * as accepted from "./api/accepted.js";
import * as dynamic from "./api/bidirected-index.js";
import type { FindPathsOptions } from "./api/path-options.js";
import type * as paths from "./api/path-queries.js";
import * as engine from "./api/query.js";
import * as reduction from "./api/reduction.js";
import { type Result, withPaths } from "./api/result.js";
import type * as subgraphs from "./api/subgraph.js";
import type { Remote } from "./api/worker/remote.js";
import { type Jobs, type Outcome, outcomesOf } from "./batch/batch.js";
import * as each from "./batch/query-each.js";
import { Runner } from "./batch/runner.js";
import type { Explanation } from "./engine/explanation.js";
import type { BatchOptions, EngineOptions, QueryOptions } from "./engine/options.js";
import * as input from "./formats/read/input.js";
import { Grammar } from "./grammar/grammar.js";
import * as parser from "./grammar/parse.js";
import * as printer from "./grammar/print.js";
import type * as indexes from "./indexes/build.js";
import * as schemas from "./json-schema/parse.js";
import type { Path } from "./paths/path.js";
import type * as sarif from "./paths/sarif.js";
import { CfpqError } from "./support/errors.js";
import { checked, FLAG, type Kinds, wrongValue } from "./support/options.js";

const hintIn = (kinds: object, hint: string) => (key: string) => (Object.hasOwn(kinds, key) ? hint : undefined);
const parseFirst = hintIn(accepted.LAYOUT, "give it to parseGraph, and the parsed graph to this call");
const makeEngine = hintIn({ worker: true }, "make a new Engine({ worker: true }), and call its query");

/** The options of a call that takes a graph in any form. */
const forProblem = <Options>(name: string, options: Options | undefined, kinds: Kinds<Options>): Options =>
  checked(options, kinds, { name, hintFor: (key) => parseFirst(key) ?? makeEngine(key) });

interface WorkerOption {
  /** Solve on a thread of the engine's own, so that the calling thread stays free. */
  readonly worker?: boolean;
}

/** Runs queries under one set of options. Queries may overlap. */
export class Engine {
  readonly #options: EngineOptions;
  readonly #hasWorker: boolean;
  #remote: Promise<Remote> | undefined;
  #isClosed = false;

  constructor(options?: EngineOptions & WorkerOption) {
    const hintFor = hintIn(accepted.QUERY, "give it to each query");
    const kinds = { ...accepted.ENGINE, worker: FLAG };
    const { worker = false, ...forQueries } = checked(options, kinds, { name: "an Engine", hintFor });
    this.#options = forQueries;
    this.#hasWorker = worker;
  }

  /** The pairs of vertices joined by a path that spells a word of the grammar. */
  async query(graph: input.GraphInput, grammar: Grammar | string, options?: QueryOptions): Promise<Result> {
    const all = this.#optionsOf("query", options);
    return this.#hasWorker ? this.#onWorker("query", graph, grammar, all) : engine.query(graph, grammar, all);
  }

  /** How `query` would solve this, and why, without solving it. */
  async explain(graph: input.GraphInput, grammar: Grammar | string, options?: QueryOptions): Promise<Explanation> {
    const all = this.#optionsOf("explain", options);
    return this.#hasWorker ? this.#onWorker("explain", graph, grammar, all) : engine.explain(graph, grammar, all);
  }

  /** Refuses further queries. A worker is stopped, and the queries that it was running reject. Results stay valid. */
  async close(): Promise<void> {
    this.#isClosed = true;
    await (await this.#remote)?.close(closed());
  }

  #optionsOf(name: string, options: QueryOptions | undefined): QueryOptions {
    if (this.#isClosed) throw closed();
    return { ...this.#options, ...forProblem(name, options, accepted.QUERY) };
  }

  async #onWorker<Value>(...call: Parameters<Remote["run"]>): Promise<Value> {
    this.#remote ??= import("./api/worker/remote.js").then(({ Remote }) => new Remote());
    return (await this.#remote).run(...call);
  }
}

const closed = (): CfpqError => new CfpqError("released", "this engine has been closed; make a new one");

/** The pairs of vertices joined by a path that spells a word of the grammar. */
export const query: Engine["query"] = (graph, grammar, options) => new Engine().query(graph, grammar, options);

/** How `query` would solve this, and why, without solving it. */
export const explain: Engine["explain"] = (graph, grammar, options) => new Engine().explain(graph, grammar, options);

export const queryEach: typeof each.queryEach = async (graphs, grammar, options) => {
  const ownEndpoints = hintIn(
    accepted.QUERY,
    "it finds all pairs, so use batch to give each graph its own from and to",
  );
  const hintFor = (key: string): string | undefined => ownEndpoints(key) ?? parseFirst(key);
  return each.queryEach(graphs, grammar, checked(options, accepted.QUERY_EACH, { name: "queryEach", hintFor }));
};

/** Runs jobs on the calling thread, and yields one outcome for each, in their order. `cfpq/node` has one with a pool. */
export async function* batch(jobs: Jobs, options?: BatchOptions): AsyncGenerator<Outcome, void> {
  const hintFor = hintIn({ workers: true, redis: true }, 'import batch from "cfpq/node"');
  yield* outcomesOf(jobs, () => new Runner(), checked(options, accepted.BATCH, { name: "batch", hintFor }));
}

export const findPath: typeof paths.findPath = async (graph, grammar, from, to, options) => {
  const own = forProblem("findPath", options, accepted.FIND_PATH);
  return withPaths(({ findPath }) => findPath(graph, grammar, from, to, own));
};

/** An accepted path for each pair of a query, from one solve. Each is found when it is asked for. */
export async function* findPaths(
  graph: input.GraphInput,
  grammar: Grammar | string,
  options?: FindPathsOptions,
): AsyncGenerator<Path, void> {
  const own = forProblem("findPaths", options, accepted.FIND_PATHS);
  const { held } = await engine.query(graph, grammar, own);
  yield* await withPaths(async ({ pathsOf }) => pathsOf(held, own));
}

export const toSarif: typeof sarif.toSarif = async (found, options) => {
  const own = checked(options, accepted.SARIF, { name: "toSarif" });
  return (await import("./paths/sarif.js")).toSarif(found, own);
};

export const findForest: typeof paths.findForest = async (graph, grammar, options) => {
  const own = forProblem("findForest", options, accepted.FOREST);
  return withPaths(({ findForest }) => findForest(graph, grammar, own));
};

/** The edges that lie on accepted paths, from and to the given vertices or any. */
export const findSubgraph: typeof subgraphs.findSubgraph = async (graph, grammar, options) => {
  const own = forProblem("findSubgraph", options, accepted.SUBGRAPH);
  return (await import("./api/subgraph.js")).findSubgraph(graph, grammar, own);
};

/** An upper bound on the pairs that are joined by one path that every grammar accepts, with the edges that remain. */
export const refine: typeof subgraphs.refine = async (graph, grammars, options) => {
  const own = forProblem("refine", options, accepted.REFINE);
  return (await import("./api/subgraph.js")).refine(graph, grammars, own);
};

/** Solves a query, and keeps its answer as an index that can be updated and saved. */
export const buildIndex: typeof indexes.buildIndex = async (graph, grammar, options) =>
  (await import("./indexes/build.js")).buildIndex(graph, grammar, options);

/**
 * The index that `save` gave these bytes for, or that `cfpq index` wrote.
 * @throws {CfpqError} `bad-file`, if they are damaged or of a later version.
 */
export const openIndex: typeof indexes.openIndex = async (bytes, options) =>
  (await import("./indexes/build.js")).openIndex(bytes, options);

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
