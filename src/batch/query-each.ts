import { grammarFor } from "../api/problem.js";
import { query } from "../api/query.js";
import type { Result } from "../api/result.js";
import { listOf } from "../engine/endpoints.js";
import type { QueryOptions } from "../engine/options.js";
import { withSets } from "../engine/sets.js";
import { warnAbout } from "../engine/warnings.js";
import { type GraphInput, parseGraph } from "../formats/read/input.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Graph } from "../graph/graph.js";
import { CfpqError } from "../support/errors.js";
import { Monitor } from "../support/monitor.js";
import { canJoin, jointVertices, solveJointly } from "./blocks.js";

/** One grammar's query on each graph, in order. Small graphs are solved together, and report that solve's figures. */
export async function queryEach(
  graphs: Iterable<GraphInput>,
  grammar: Grammar | string,
  options: Omit<QueryOptions, "from" | "to"> = {},
): Promise<Result[]> {
  const { onWarning } = options;
  if (typeof graphs === "string" || typeof graphs?.[Symbol.iterator] !== "function")
    throw new CfpqError("bad-graph", "queryEach takes a list of graphs");
  const rules = grammarFor(grammar, options);
  // An iterator can be read only once, and each graph needs the names.
  const sets =
    options.sets && Object.fromEntries(Object.entries(options.sets).map(([name, members]) => [name, [...members]]));
  const avoid = options.avoid === undefined ? undefined : [...listOf(options.avoid)];
  const monitor = new Monitor(options);
  const watch = (position: number): QueryOptions => ({
    onWarning: onWarning && ((warning) => onWarning(`graph ${position}: ${warning}`)),
  });
  const alone = (position: number, graph: Graph): Promise<Result> =>
    query(graph, rules, { ...options, sets: undefined, avoid, ...watch(position) });
  const results: Result[] = [];
  const waiting = new Map<number, Graph>();
  let vertices = 0;

  async function solveWaiting(): Promise<void> {
    const [positions, blocks] = [[...waiting.keys()], [...waiting.values()]];
    const joint = waiting.size > 1 ? await solveJointly(blocks, rules, options) : undefined;
    for (const [block, position] of positions.entries()) {
      if (joint) warnAbout({ graph: blocks[block], grammar: rules }, watch(position));
      results[position] = joint?.[block] ?? (await alone(position, blocks[block]));
    }
    waiting.clear();
    vertices = 0;
  }

  for (const input of graphs) {
    const position = results.length++;
    const graph = await parseGraph(input, { ...options, ...watch(position), grammar: rules })
      .then((parsed) => withSets(parsed, rules, { ...options, ...watch(position), sets }))
      .catch((cause) => {
        throw cause instanceof CfpqError
          ? new CfpqError(cause.code, `graph ${position}: ${cause.message}`, { cause })
          : cause;
      });
    if (canJoin(graph, options)) {
      waiting.set(position, graph);
      vertices += graph.vertexCount;
    } else results[position] = await alone(position, graph);
    if (vertices >= jointVertices(options)) await solveWaiting();
    if (monitor.due) await monitor.pause();
  }
  await solveWaiting();
  return results;
}
