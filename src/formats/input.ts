// The forms in which the library takes a graph.
import { GraphBuilder } from "../graph/builder.js";
import { Graph } from "../graph/graph.js";
import { CfpqError } from "../support/errors.js";
import type { ColumnHints } from "./columns.js";
import { readEdgeList } from "./edge-list.js";

/** A vertex's name. A number stands for its decimal text. */
export type Vertex = string | number | bigint;

/** A parsed graph, the text of an edge list, or `[from, label, to]` edges with an optional fourth item, the index. */
export type GraphInput = Graph | string | Iterable<readonly Vertex[]>;

export type GraphOptions = ColumnHints;

const isName = (value: unknown): boolean => ["string", "number", "bigint"].includes(typeof value);

/** @throws {CfpqError} `bad-graph`, with the line and the cause. */
export async function parseGraph(input: GraphInput, options: GraphOptions = {}): Promise<Graph> {
  if (input instanceof Graph) return input;
  if (typeof input === "string") return readEdgeList(input, options);
  if (typeof input?.[Symbol.iterator] !== "function")
    throw new CfpqError("bad-graph", "a graph must be text or a list of edges");
  const builder = new GraphBuilder();
  let position = 0;
  for (const edge of input) {
    if (!Array.isArray(edge) || edge.length < 3 || edge.length > 4 || !edge.every(isName))
      throw new CfpqError(
        "bad-graph",
        `the edge at position ${position} is not [from, label, to] or [from, label, to, index]`,
      );
    builder.add(String(edge[0]), String(edge[1]), String(edge[2]), edge[3]?.toString());
    position++;
  }
  return builder.build();
}
