// The worker that solves a query, and then holds its result for the page to browse.
import { CfpqError, explain, type Graph, type Result } from "cfpq";
import { expose, type Remark } from "../remote.js";
import { csvOf } from "./csv.js";
import { answer, faultOf, parse, type Question, remarkOf } from "./inputs.js";
import { Listing } from "./listing.js";
import { sceneAround, wholeScene } from "./scene.js";
import { Witness } from "./witness.js";

export type Pair = readonly [from: string, to: string];

let held: { graph: Graph; result: Result; pairs: Listing<Pair>; memoryLimit?: number };
let witness: Witness | undefined;
let search: AbortController | undefined;

const solver = {
  async solve(question: Question) {
    held?.result.release();
    witness = undefined;
    const warnings: Remark[] = [];
    const parsed = await parse(question, (warning) => warnings.push(warning));
    const { graph, grammars } = parsed;
    const options = { start: question.start, backend: question.backend, memoryLimit: question.memoryLimit };
    const onWarning = (text: string): void => void warnings.push(remarkOf(text, "grammar"));
    const result = await answer(parsed, { ...options, algorithm: question.algorithm, onWarning });
    held = { graph, result, pairs: new Listing(result, result.count), memoryLimit: question.memoryLimit };
    const { count, solveMs, algorithm, backend } = result;
    const remaining = "subgraph" in result ? result.subgraph : undefined;
    return {
      count,
      solveMs,
      algorithm,
      backend,
      warnings,
      plan: await explain(graph, grammars[0], { ...options, algorithm: remaining ? algorithm : question.algorithm }),
      /** The number of edges that a refinement leaves. */
      remaining: remaining?.count,
      /** Undefined for a graph that is too large to draw whole. */
      scene: wholeScene(graph, result, remaining),
    };
  },

  csv: () => csvOf(held.result),

  /** All pairs, or those that start at `from`. */
  pairs(start: number, length: number, from = "") {
    if (from === "") return held.pairs.page(start, length);
    const row = held.result.row(from);
    return { rows: row.slice(start, start + length).map((to): Pair => [from, to]), total: row.length };
  },

  /** Undefined if the search is dropped before it ends. */
  async shortestPath([from, to]: Pair) {
    solver.dropSearch();
    witness = undefined;
    search = new AbortController();
    const { signal } = search;
    const { result, memoryLimit } = held;
    const path = await result.path(from, to, { shortest: true, signal, memoryLimit }).catch((error: unknown) => {
      if (error instanceof CfpqError && error.code === "unsuited-algorithm")
        throw new Error("& and - combine sets of pairs, so no single path stands behind a pair.");
      if (!signal.aborted) throw error;
    });
    if (!path || signal.aborted) return undefined;
    witness = new Witness(path);
    return witness.summary();
  },

  /** Unlike ending the worker, this keeps the result. */
  dropSearch: (): void => search?.abort(),
  childrenOf: (id: number) => witness?.childrenOf(id) ?? [],
  walkedEdges: () => witness?.distinctEdges() ?? [],
  /** The surroundings of a pair and of the path that was found last. */
  sceneAround: (pair?: Pair) => sceneAround(held.graph, pair, witness?.distinctEdges() ?? []),
};

export type Solver = typeof solver;
export type Solved = Awaited<ReturnType<Solver["solve"]>>;

expose(solver, faultOf);
