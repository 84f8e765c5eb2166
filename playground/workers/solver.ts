// The worker that solves a query, and then holds its result for the page to browse.
import { explain, type Graph, type PathEdge, query, type Result } from "cfpq";
import { expose } from "../remote.js";
import { faultOf, parse, type Question } from "./inputs.js";
import { Listing } from "./listing.js";
import { Witness } from "./witness.js";

export type Pair = readonly [from: string, to: string];

let held: { graph: Graph; result: Result; pairs: Listing<Pair>; edges: Listing<PathEdge> };
let witness: Witness;
let search: AbortController | undefined;

const solver = {
  async solve(question: Question) {
    held?.result.release();
    const warnings: string[] = [];
    const onWarning = (message: string): void => void warnings.push(message);
    const { graph, grammar } = await parse(question, onWarning);
    const options = { start: question.start, algorithm: question.algorithm, backend: question.backend };
    const result = await query(graph, grammar, { ...options, onWarning });
    held = {
      graph,
      result,
      pairs: new Listing(result, result.count),
      edges: new Listing(graph.edges(), graph.edgeCount),
    };
    const { count, solveMs, algorithm, backend } = result;
    return { count, solveMs, algorithm, backend, warnings, plan: await explain(graph, grammar, options) };
  },

  vertices: () => held.graph.namesOf(Array(held.graph.vertexCount).keys()),
  edges: (start: number, length: number) => held.edges.page(start, length),

  /** All pairs, or those that start at `from`. */
  pairs(start: number, length: number, from = "") {
    if (from === "") return held.pairs.page(start, length);
    const row = held.result.row(from);
    return { rows: row.slice(start, start + length).map((to): Pair => [from, to]), total: row.length };
  },

  /** Undefined if the search is dropped before it ends. */
  async shortestPath([from, to]: Pair) {
    solver.dropSearch();
    search = new AbortController();
    const { signal } = search;
    const path = await held.result.path(from, to, { shortest: true, signal }).catch((error: unknown) => {
      if (!signal.aborted) throw error;
    });
    if (!path || signal.aborted) return undefined;
    witness = new Witness(path);
    return witness.summary();
  },

  /** Unlike ending the worker, this keeps the result. */
  dropSearch: (): void => search?.abort(),
  childrenOf: (id: number) => witness.childrenOf(id),
  walkedEdges: () => witness.distinctEdges(),
};

export type Solver = typeof solver;
export type Solved = Awaited<ReturnType<Solver["solve"]>>;

expose(solver, faultOf);
