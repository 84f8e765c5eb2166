// The forms in which the library takes a graph.
import { GraphBuilder } from "../graph/builder.js";
import { Graph } from "../graph/graph.js";
import { CfpqError } from "../support/errors.js";
import type { Content } from "./bytes.js";
import type { GraphOptions } from "./options.js";
import { askedColumns } from "./table/columns.js";
import { readTable } from "./table/table.js";
import { withText } from "./text.js";

/** A vertex's name. A number stands for its decimal text. */
export type Vertex = string | number | bigint;

/** A parsed graph, the text of an edge list, or `[from, label, to]` edges with an optional fourth item, the index. */
export type GraphInput = Graph | Content | Iterable<readonly Vertex[]>;

export type { GraphOptions };

const isName = (value: unknown): boolean => ["string", "number", "bigint"].includes(typeof value);

/** @throws {CfpqError} `bad-graph`, with the line and the cause. */
export async function parseGraph(input: GraphInput, options: GraphOptions = {}): Promise<Graph> {
  if (input instanceof Graph) return input;
  const builder = new GraphBuilder();
  if (typeof input === "string" || input instanceof Uint8Array || Symbol.asyncIterator in Object(input)) {
    const asked = askedColumns(options.columns);
    await withText(input as Content, options, (reader) => readTable(reader, builder, { ...options, asked }));
    return builder.build();
  }
  if (!(Symbol.iterator in Object(input))) throw new CfpqError("bad-graph", "a graph must be text or a list of edges");
  let position = 0;
  for (const edge of input as Iterable<unknown>) {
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
