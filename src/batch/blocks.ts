// Many small graphs under one grammar, solved as one graph whose matrices are block-diagonal. No path leaves its block,
// so each block of the answer is its own graph's answer, and planning, uploads and device round trips are paid once.

import type { Problem } from "../algorithms/algorithm.js";
import { query } from "../api/query.js";
import { heldOf, Result } from "../api/result.js";
import type { Relation } from "../backends/relation.js";
import type { QueryOptions } from "../engine/options.js";
import { rowLength } from "../engine/views.js";
import { warningsFor } from "../engine/warnings.js";
import { type Grammar, isIndexed, reachableRules } from "../grammar/grammar.js";
import { terminalsOf } from "../grammar/selectors.js";
import { type EdgeRange, Graph, NO_INDEX } from "../graph/graph.js";
import { edgesOf } from "../graph/match.js";
import { Names } from "../graph/names.js";
import { Uint32List } from "../support/collections.js";
import { isExhaustion } from "../support/errors.js";
import { failureOf } from "./task.js";

/** A larger graph repays a solve of its own, with the plan that suits it. */
const SMALL_VERTICES = 512;
const SMALL_EDGES = 8192;

/**
 * A joint solve takes graphs until it has this many vertices. On a processor, more gain nothing and fall out of its
 * cache (bench/studies/batch.mjs joint). A device pays for each round trip, whatever it carries.
 */
export const jointVertices = ({ backend }: QueryOptions): number => (backend === "webgpu" ? 2 ** 15 : 2 ** 12);

/**
 * Whether a graph may be a block of a joint solve. That solve is by `closure`, since the other algorithms depend on the
 * shape of a whole graph, or grow faster than its size. It has one output, and no vertex names for `avoid` to use.
 */
export const canJoin = (graph: Graph, { algorithm = "auto", avoid, relations }: QueryOptions): boolean =>
  avoid === undefined &&
  relations === undefined &&
  (algorithm === "auto" || algorithm === "closure") &&
  graph.vertexCount <= SMALL_VERTICES &&
  graph.edgeCount <= SMALL_EDGES;

/**
 * The graphs side by side. What a terminal matches depends on the graph (`x_r`, RDF names), so each graph is asked
 * by itself, and the edges that it gives take the terminal's name as their label. Blocks reuse each other's index
 * numbers, which is harmless, since no path sees two blocks.
 */
function sideBySide(graphs: readonly Graph[], grammar: Grammar): Graph {
  const terminals = new Map(terminalsOf(reachableRules(grammar)).map((terminal) => [terminal.name, terminal]));
  const [from, to, index] = [new Uint32List(), new Uint32List(), new Uint32List()];
  const labels = new Map<string, EdgeRange>();
  const families = new Map<string, EdgeRange>();
  for (const [name, terminal] of terminals) {
    const start = from.length;
    const hasIndex = isIndexed(name);
    let offset = 0;
    for (const graph of graphs) {
      const edges = edgesOf(graph, { ...terminal, reversed: false });
      for (let edge = 0; edge < edges.from.length; edge++) {
        from.push(offset + edges.from[edge]);
        to.push(offset + edges.to[edge]);
        index.push(hasIndex ? edges.index[edge] : NO_INDEX);
      }
      offset += graph.vertexCount;
    }
    if (hasIndex) families.set(name.slice(0, -2), { start, end: from.length });
    else labels.set(name, { start, end: from.length });
  }
  return new Graph({
    vertices: Names.numbered(graphs.reduce((sum, graph) => sum + graph.vertexCount, 0)),
    indices: Names.numbered(graphs.reduce((most, { parts }) => Math.max(most, parts.indices.count), 0)),
    edges: { from: from.view(), to: to.view(), index: index.view() },
    labels,
    families,
    // The tests are among the labels already, but a query asks that each tested set be there.
    sets: graphs[0].parts.sets,
  });
}

function blockOf(whole: Relation, offset: number, size: number): Relation {
  let count = 0;
  for (let from = 0; from < size; from++) count += rowLength(whole, offset + from);
  return {
    size,
    count,
    has: (from, to) => whole.has(offset + from, offset + to),
    row(from) {
      const columns = whole.row(offset + from);
      if (columns.length === 0) return columns;
      // A typed array's own `map` is several times slower on short rows.
      const shifted = new Uint32Array(columns.length);
      for (let at = 0; at < shifted.length; at++) shifted[at] = columns[at] - offset;
      return shifted;
    },
  };
}

/** Working out the warnings costs more than solving a tiny graph, so it waits until they are read. */
function deferWarnings(result: Result, problem: Problem, ofSolve: readonly string[]): Result {
  let warnings: readonly string[] | undefined;
  return Object.defineProperty(result, "warnings", {
    get: () => (warnings ??= [...(problem.graph.parts.warnings ?? []), ...warningsFor(problem), ...ofSolve]),
  });
}

/**
 * Each graph's result, or undefined if together they pass a limit, which each alone may not. Only warnings about the
 * solve go to `onWarning`: those about a graph and the grammar are left to the caller, who can name the graph.
 */
export async function solveJointly(
  graphs: readonly Graph[],
  grammar: Grammar,
  options: QueryOptions,
): Promise<Result[] | undefined> {
  const whole = sideBySide(graphs, grammar);
  const ofSolve: string[] = [];
  const onWarning = (warning: string): void => {
    if (warningsFor({ graph: whole, grammar }).includes(warning)) return;
    ofSolve.push(warning);
    options.onWarning?.(warning);
  };
  let joint: Result;
  try {
    joint = await query(whole, grammar, {
      ...options,
      algorithm: "closure",
      sets: undefined,
      countBy: undefined,
      onWarning,
    });
  } catch (error) {
    if (isExhaustion(failureOf(error))) return undefined;
    throw error;
  }
  const { problem, relation } = joint.held;
  let end = 0;
  return graphs.map((graph) => {
    const offset = end;
    end += graph.vertexCount;
    const held = heldOf({ ...problem, graph }, blockOf(relation, offset, graph.vertexCount), options.countBy);
    return deferWarnings(new Result(held, joint), { graph, grammar }, ofSolve);
  });
}
