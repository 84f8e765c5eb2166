// Graphs that a program already holds: typed arrays, matrices and graphology graphs. Each is known by its shape, so
// that no library is a dependency.
import { GraphBuilder, WITHOUT_INDEX } from "../../graph/builder.js";
import type { Vertex } from "../../graph/graph.js";
import { plainIndex } from "../../graph/indices.js";
import { MAX_DIGITS } from "../../graph/name-bytes.js";
import type { Names } from "../../graph/names.js";
import { CfpqError } from "../../support/errors.js";
import type { Monitor } from "../../support/monitor.js";
import type { Reading } from "./reading.js";
import { isObject, nameIn, RecordReader } from "./records.js";

type Values = ArrayLike<Vertex>;

/** Edges as parallel arrays, typed or plain. */
export interface EdgeArrays {
  readonly from: Values;
  readonly to: Values;
  /** One label for all edges, or each edge's label, or its position in `labelNames`. By default the option. */
  readonly label?: string | Values;
  readonly labelNames?: readonly string[];
  readonly index?: Values;
}

/** What is used of a mathjs matrix, sparse or dense. */
interface MathMatrix {
  size(): number[];
  forEach(visit: (value: unknown, place: number[]) => void, skipZeros?: boolean): void;
}

/** An adjacency matrix for each label. Vertices count from 0, and each entry that is not zero or false is an edge. */
export interface Matrices {
  readonly matrices: Readonly<Record<string, MathMatrix | readonly ArrayLike<number | boolean>[]>>;
}

/** What is used of a graphology graph. */
export interface Graphology {
  forEachNode?(visit: (key: string) => void): void;
  forEachEdge(
    visit: (
      key: string,
      attributes: object,
      from: string,
      to: string,
      _: object,
      __: object,
      isUndirected: boolean,
    ) => void,
  ): void;
}

/** Long loops look at the clock once in this many edges. */
export const EDGES_A_CHECK = 2 ** 14;

const bad = (message: string): CfpqError => new CfpqError("bad-graph", message);

function idOf(names: Names, values: Values, at: number, role: string): number {
  const value = values[at];
  if (typeof value === "number" && value >>> 0 === value && value < 10 ** MAX_DIGITS) return names.addNumber(value | 0);
  const name = typeof value === "number" && !Number.isInteger(value) ? undefined : nameIn(value);
  if (name !== undefined) return names.add(role === "index" ? plainIndex(name) : name);
  throw bad(`${role}[${at}] is ${String(value)}, which is not an exact integer or a string`);
}

export async function readArrays(arrays: EdgeArrays, reading: Reading, monitor: Monitor): Promise<GraphBuilder> {
  const builder = new GraphBuilder();
  const { from, to, label = reading.label, labelNames, index } = arrays;
  if (label === undefined)
    throw bad("the arrays from and to have no label beside them; add one, or give the label option");
  const lists = { from, to, label: typeof label === "string" ? from : label, index: index ?? from };
  for (const [role, list] of Object.entries(lists))
    if (!isObject(list) || typeof list.length !== "number" || list.length !== from.length)
      throw bad(`from, to, label and index must be arrays of one length, but ${role} is not`);
  const { vertices, labels, indices } = builder;
  const named = (typeof label === "string" ? [label] : labelNames)?.map((name) => labels.add(String(name)));
  const labelAt = (at: number): number => {
    const value = typeof label === "string" ? 0 : label[at];
    if (typeof value === "string") return labels.add(value);
    const id = named ? named[Number(value)] : idOf(labels, label as Values, at, "label");
    if (id === undefined) throw bad(`label[${at}] is ${value}, which is no position in labelNames`);
    return id;
  };
  for (let at = 0; at < from.length; at++) {
    const indexId = index && (index[at] ?? "") !== "" ? idOf(indices, index, at, "index") : WITHOUT_INDEX;
    builder.addIds(idOf(vertices, from, at, "from"), labelAt(at), idOf(vertices, to, at, "to"), indexId);
    if (at % EDGES_A_CHECK === 0 && monitor.due) await monitor.pause();
  }
  return builder;
}

/** mathjs's fractions, big numbers and complex numbers all print their zero as "0". */
const isZero = (value: unknown): boolean => !value || (typeof value === "object" && String(value) === "0");

export function readMatrices({ matrices }: Matrices, { declared }: Reading): GraphBuilder {
  const builder = new GraphBuilder();
  for (const [label, matrix] of Object.entries(matrices)) {
    const visit = (value: unknown, [row, column]: number[]): void => {
      if (!isZero(value)) builder.add(String(row), label, String(column));
    };
    if (Array.isArray(matrix) && matrix.every((row) => isObject(row) && typeof row.length === "number"))
      for (const [row, values] of matrix.entries()) {
        declared.addMatrix(Math.max(matrix.length, values.length), true);
        for (let column = 0; column < values.length; column++) visit(values[column], [row, column]);
      }
    else if (isObject(matrix) && typeof matrix.size === "function" && matrix.size().length === 2) {
      declared.addMatrix(Math.max(...matrix.size()), true);
      (matrix as MathMatrix).forEach(visit, true);
    } else throw bad(`the matrix of "${label}" is not a mathjs matrix of two dimensions, or an array of rows`);
  }
  return builder;
}

export function readGraphology(graph: Graphology, reading: Reading): GraphBuilder {
  const builder = new GraphBuilder();
  const records = new RecordReader(builder, reading);
  graph.forEachEdge((_key, attributes, from, to, _source, _target, isUndirected) => {
    records.add({ from, to, attributes }, undefined, isUndirected);
  });
  graph.forEachNode?.((key) => records.declare(key));
  return builder;
}
