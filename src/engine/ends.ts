// Queries that keep to chosen sources and targets, whatever the algorithm. The algorithm sees only the part of the
// graph that lies between them, and its answer is then read through the whole graph's vertex numbers.
import type { Problem } from "../algorithms/algorithm.js";
import type { Relation } from "../backends/relation.js";
import { RowTable } from "../backends/row-table.js";
import type { Vertex } from "../formats/read/input.js";
import { reachableRules, symbolsOf } from "../grammar/grammar.js";
import { KEEP_VERTICES } from "../graph/declared.js";
import { firstVertices } from "../graph/edges.js";
import { type Graph, isVertex } from "../graph/graph.js";
import { candidatesFor } from "../graph/iris.js";
import { matchTerminal } from "../graph/match.js";
import { positionsOf, reachedPart } from "../graph/part.js";
import { getOrInsert } from "../support/collections.js";
import { CfpqError } from "../support/errors.js";
import { positionOf } from "../support/sorted.js";
import type { QueryOptions } from "./options.js";

/** Vertex numbers, ascending and distinct. Where one is missing, any vertex will do. */
export type Ends = Pick<Problem, "sources" | "targets">;

const NONE = new Uint32Array(0);

/** A part this small is always worth having. */
const FEW_EDGES = 256;
/** The closure keeps to its sources by itself, and its kernels take this many edges in the time that a cut takes one. */
const CLOSURE_SPEED = 32;
/** Compiling the code of a long cut takes as long as this many more of its edges. */
const WARM_UP_EDGES = 4096;

/** A part with more edges than this saves less than it costs to find and copy. */
function mostEdges({ edgeCount }: Graph, algorithm: QueryOptions["algorithm"]): number {
  const isClosure = algorithm === "auto" || algorithm === "closure";
  return Math.max(FEW_EDGES, isClosure ? edgeCount / CLOSURE_SPEED - WARM_UP_EDGES : edgeCount / 2);
}

/** Undefined if the graph has no such vertex. `role` names the argument in messages. */
export function findVertex({ parts }: Graph, vertex: Vertex, role: string): number | undefined {
  if (!isVertex(vertex)) throw new CfpqError("bad-option", `${role} takes vertex names, which are strings or numbers`);
  const name = String(vertex);
  // An accented letter is one character or two, and systems differ in which they write.
  const respelled = (form: string): number | undefined =>
    name.normalize(form) === name ? undefined : parts.vertices.idOf(name.normalize(form));
  const number = parts.vertices.idOf(name) ?? respelled("NFC") ?? respelled("NFD");
  if (number !== undefined || !/[:<]/.test(name)) return number;
  const iris = candidatesFor(name, new Map(), parts.prefixes).flatMap((iri) => parts.vertices.idOf(iri) ?? []);
  return iris.length === 1 ? iris[0] : undefined;
}

export function vertexNumber(graph: Graph, vertex: Vertex, role: string): number {
  const number = findVertex(graph, vertex, role);
  if (number !== undefined) return number;
  const { parts } = graph;
  const example = parts.vertices.count > 0 ? `, such as ${JSON.stringify(parts.vertices.nameOf(0))}` : "";
  const hint = parts.declared?.has(String(vertex), parts.vertices)
    ? `${KEEP_VERTICES} to count a vertex that is only declared`
    : `give a name exactly as the graph has it${example}`;
  throw new CfpqError(
    "unknown-vertex",
    `the "${role}" vertex ${JSON.stringify(String(vertex))} is in no edge of the graph; ${hint}`,
  );
}

/** Ascending and distinct. */
export function vertexNumbers(graph: Graph, given: Iterable<Vertex> | Vertex, role: string): Uint32Array {
  const names = !isVertex(given) && typeof given?.[Symbol.iterator] === "function" ? given : [given as Vertex];
  return Uint32Array.from(new Set(Array.from(names, (name) => vertexNumber(graph, name, role)))).sort();
}

export function endsOf(graph: Graph, { from, to }: Pick<QueryOptions, "from" | "to">): Ends {
  const numbersOf = (given: QueryOptions["from"], role: string): Uint32Array | undefined =>
    given === undefined ? undefined : vertexNumbers(graph, given, role);
  return { sources: numbersOf(from, "from"), targets: numbersOf(to, "to") };
}

/** The pairs of a relation that keep to the ends. */
export function restrict(relation: Relation, { sources, targets }: Ends): Relation {
  if (!sources && !targets) return relation;
  const isTarget = targets && new Uint8Array(relation.size);
  for (const target of targets ?? NONE) (isTarget as Uint8Array)[target] = 1;
  const isSource = (from: number): boolean => !sources || positionOf(sources, from) >= 0;
  function kept(from: number): Uint32Array {
    const row = relation.row(from);
    if (!targets || !isTarget) return row;
    return targets.length < row.length
      ? targets.filter((to) => relation.has(from, to))
      : row.filter((to) => isTarget[to] === 1);
  }

  // Rows that are stored once are counted once.
  const lengths = new Map<number, number>();
  const lengthOf = (from: number): number =>
    relation instanceof RowTable
      ? getOrInsert(lengths, relation.handles[from], () => kept(from).length)
      : kept(from).length;
  const starts = sources ?? (relation instanceof RowTable ? relation.occupied() : firstVertices(relation.size));
  return {
    size: relation.size,
    count: starts.reduce((sum, from) => sum + lengthOf(from), 0),
    has: (from, to) => isSource(from) && (!isTarget || isTarget[to] === 1) && relation.has(from, to),
    row: (from) => (isSource(from) ? kept(from) : NONE),
  };
}

/** A relation on a part of a graph, as one on all of its `size` vertices. */
const embedded = (relation: Relation, vertices: Uint32Array, size: number): Relation => ({
  size,
  count: relation.count,
  has(from, to) {
    const source = positionOf(vertices, from);
    const target = positionOf(vertices, to);
    return source >= 0 && target >= 0 && relation.has(source, target);
  },
  row(from) {
    const source = positionOf(vertices, from);
    return source < 0 ? NONE : relation.row(source).map((to) => vertices[to]);
  },
});

export interface Narrowed {
  /** What is left to solve. */
  readonly problem: Problem;
  /** From an answer to that, exactly the pairs that were asked for. */
  widen(relation: Relation): Relation;
}

/**
 * Cuts a problem down to what its sources reach, and then to what reaches its targets, along the grammar's terminals.
 * A cut that would keep too much of the graph is skipped.
 */
export function narrow(whole: Problem, algorithm?: QueryOptions["algorithm"]): Narrowed {
  const { grammar } = whole;
  const cuts: { vertices: Uint32Array; size: number }[] = [];
  let problem = whole;
  for (const end of ["sources", "targets"] as const) {
    const { graph, sources, targets, [end]: roots } = problem;
    if (!roots) continue;
    const walks = reachableRules(grammar)
      .flatMap(({ body }) => symbolsOf(body))
      .flatMap((symbol) => (symbol.kind === "terminal" && matchTerminal(graph, symbol)) || [])
      .map((walk) => (end === "sources" ? walk : { ...walk, backwards: !walk.backwards }));
    const part = reachedPart(graph, roots, walks, mostEdges(whole.graph, algorithm));
    if (!part) continue;
    const { vertices } = part;
    cuts.unshift({ vertices, size: graph.vertexCount });
    problem = {
      grammar,
      graph: part.graph,
      sources: sources && positionsOf(vertices, sources),
      targets: targets && positionsOf(vertices, targets),
    };
  }
  return {
    problem,
    widen: (relation) =>
      cuts.reduce((inner, { vertices, size }) => embedded(inner, vertices, size), restrict(relation, problem)),
  };
}
