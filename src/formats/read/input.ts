// The forms in which the library takes a graph. docs/graphs.md describes each.
import type { Grammar } from "../../grammar/grammar.js";
import { headsPairingIsolated } from "../../grammar/isolated.js";
import { walksAnyLabel } from "../../grammar/selectors.js";
import type { EdgeSink } from "../../graph/assemble.js";
import { DeclaredVertices } from "../../graph/declared.js";
import { Graph, type Vertex } from "../../graph/graph.js";
import type { Quad } from "../../graph/terms.js";
import { CfpqError, withTypedErrors } from "../../support/errors.js";
import { Monitor } from "../../support/monitor.js";
import { type Content, isBytes, isContent, itemsOf, resumed } from "../io/bytes.js";
import { GRAPH_FORMATS, type GraphOptions } from "../options.js";
import { readContent } from "./content.js";
import { type Folder, readFolder } from "./folder.js";
import {
  EDGES_A_CHECK,
  type EdgeArrays,
  type Graphology,
  type Matrices,
  readArrays,
  readGraphology,
  readMatrices,
} from "./objects.js";
import { mayMatch, type Reading } from "./reading.js";
import { isObject } from "./records.js";
import { RowReader } from "./row-order.js";
import { askedColumns } from "./table/columns.js";

export type { GraphOptions, Vertex };

/** `[from, label, to]` with an optional fourth item, the index; `[from, to]`; an object with such keys; or an RDF/JS quad. */
type Edge = readonly Vertex[] | Quad | object;

/** A parsed graph, or anything that can be read as one. */
export type GraphInput =
  | Graph
  | Content
  | Folder
  | Iterable<Edge>
  | AsyncIterable<Edge>
  | ReadableStream<Edge>
  | EdgeArrays
  | Matrices
  | Graphology;

const FORMS =
  "text, bytes, a stream, a list of edges or quads, { from, to, label }, { matrices }, { files } or a graphology graph";

/** A stream's first item shows whether it holds a file or edges. */
async function readStream(items: AsyncGenerator<unknown, void>, reading: Reading): Promise<EdgeSink> {
  const { done, value: first } = await items.next();
  const all = done ? items : resumed(first, items);
  if (typeof first === "string" || isBytes(first)) return readContent(all as Content, reading);
  const records = new RowReader(reading);
  for await (const record of all) {
    reading.signal?.throwIfAborted();
    records.add(record);
  }
  return records.finish();
}

async function readList(list: Iterable<unknown>, reading: Reading, monitor: Monitor): Promise<EdgeSink> {
  const records = new RowReader(reading);
  let count = 0;
  for (const record of list) {
    records.add(record);
    if (++count % EDGES_A_CHECK === 0 && monitor.due) await monitor.pause();
  }
  return records.finish();
}

function read(input: unknown, reading: Reading): EdgeSink | Promise<EdgeSink> {
  const monitor = new Monitor({ signal: reading.signal });
  if (Object.keys(reading.fileColumns ?? {}).length > 0 && !(isObject(input) && isObject(input.files)))
    throw new CfpqError("bad-option", "the fileColumns option is for a folder; give the columns option for one file");
  if (typeof input === "string" || isBytes(input)) return readContent(input, reading);
  if (isObject(input) && !ArrayBuffer.isView(input)) {
    if ("forEachEdge" in input) return readGraphology(input as never, reading);
    if ("isMatrix" in input)
      throw new CfpqError("bad-graph", "a matrix needs a label: give { matrices: { LABEL: matrix } }");
    if (Symbol.iterator in input) return readList(input as never, reading, monitor);
    if (Symbol.asyncIterator in input || "getReader" in input) return readStream(itemsOf(input as never), reading);
    if (isContent(input)) return readContent(input, reading);
    if (isObject(input.files) && Object.values(input.files).every(isContent))
      return readFolder(input as never, reading);
    if (isObject(input.matrices)) return readMatrices(input as never, reading);
    if ("from" in input) return readArrays(input as never, reading, monitor);
  }
  throw new CfpqError("bad-graph", `a graph must be ${FORMS}`);
}

/** @throws {CfpqError} `bad-graph` or `bad-file`, with the line and the cause; `limit`; `bad-option`. */
export async function parseGraph(input: GraphInput, options: GraphOptions = {}): Promise<Graph> {
  const { grammar, columns, format, keepVertices } = options;
  if (input instanceof Graph) return keepVertices ? input.withDeclaredVertices() : input;
  if (format !== undefined && !GRAPH_FORMATS.includes(format))
    throw new CfpqError("bad-option", `format is one of ${GRAPH_FORMATS.join(", ")}, not "${format}"`);
  let isGrammarAsked = false;
  const askGrammar = (question: (grammar: Grammar) => boolean): boolean | undefined => {
    isGrammarAsked = true;
    return grammar && question(grammar);
  };
  const warnings: string[] = [];
  const reading: Reading = {
    ...options,
    onWarning(warning) {
      warnings.push(warning);
      options.onWarning?.(warning);
    },
    asked: askedColumns(columns),
    declared: new DeclaredVertices(),
    isTerminal: (label) => askGrammar((rules) => label !== undefined && mayMatch(rules, label)) ?? false,
    isUnwalked: (label) => askGrammar((rules) => !mayMatch(rules, label) && !walksAnyLabel(rules)) ?? false,
    needsDeclared: () => keepVertices || (askGrammar(({ rules }) => headsPairingIsolated(rules).size > 0) ?? true),
  };
  return withTypedErrors(async () => {
    const built = (await read(input, reading)).build(isGrammarAsked);
    const graph = new Graph({
      ...built.parts,
      declared: reading.declared.isEmpty ? undefined : reading.declared,
      warnings,
    });
    return keepVertices ? graph.withDeclaredVertices() : graph;
  });
}
