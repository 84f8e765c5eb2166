// Queries that keep to chosen sources and targets, whatever the algorithm. The algorithm sees only a slice: the part
// of the graph that lies between them, whose answer is then read through the whole graph's vertex numbers.
import type { Problem } from "../algorithms/algorithm.js";
import type { Relation } from "../backends/relation.js";
import type { Vertex } from "../formats/read/input.js";
import { reachableRules } from "../grammar/grammar.js";
import { terminalsOf } from "../grammar/selectors.js";
import { KEEP_VERTICES } from "../graph/declared.js";
import { type Graph, isVertex, vertexName } from "../graph/graph.js";
import { matchTerminal } from "../graph/match.js";
import { type Part, partWithout, positionsOf, reachedPart } from "../graph/part.js";
import { CfpqError } from "../support/errors.js";
import { gather } from "../support/sort.js";
import type { QueryOptions } from "./options.js";
import { Embedded, Restricted } from "./views.js";

/** Vertex numbers, ascending and distinct. Where one is missing, any vertex will do. */
export type Endpoints = Pick<Problem, "sources" | "targets">;

const IGNORE_UNKNOWN = "pass over it with --ignore-unknown (ignoreUnknown in the library or a job)";

/** A slice of this few edges costs next to nothing, so it is always taken. It is a judgement, and is not tuned. */
const FEW_EDGES = 256;
/**
 * `closure` has demand sets of its own, and its kernels read this many edges in the time that slicing takes for one. It
 * is a rough figure, which no benchmark sweeps.
 */
const CLOSURE_SPEED = 32;
/**
 * V8 takes as long to optimise the code that slices as that code takes for this many edges. It is a rough figure, which
 * no benchmark sweeps.
 */
const WARM_UP_EDGES = 4096;

/** A slice with more edges than this saves less than it costs to find and copy. */
function mostEdges({ edgeCount }: Graph, algorithm: QueryOptions["algorithm"]): number {
  const isClosure = algorithm === "auto" || algorithm === "closure";
  return Math.max(FEW_EDGES, isClosure ? edgeCount / CLOSURE_SPEED - WARM_UP_EDGES : edgeCount / 2);
}

export function vertexNumber(graph: Graph, vertex: Vertex, role: string): number {
  const number = graph.findVertex(vertex, role);
  if (number === undefined) throw new CfpqError("unknown-vertex", absence(graph, vertex, role));
  return number;
}

const isDeclared = ({ parts }: Graph, vertex: Vertex): boolean =>
  parts.declared?.has(vertexName(vertex), parts.vertices) ?? false;

function absence(graph: Graph, vertex: Vertex, role: string): string {
  const { vertices } = graph.parts;
  const example = vertices.count > 0 ? `, such as ${JSON.stringify(vertices.nameOf(0))}` : "";
  const hint = isDeclared(graph, vertex)
    ? `${KEEP_VERTICES} to count a vertex that is only declared`
    : `give a name exactly as the graph has it${example}`;
  return `the "${role}" vertex ${JSON.stringify(vertexName(vertex))} is in no edge of the graph; ${hint}`;
}

/** What to do about a chosen vertex that the graph lacks. */
export type Leniency = Pick<QueryOptions, "ignoreUnknown" | "onWarning">;

/** Ascending and distinct. */
export function vertexNumbers(
  graph: Graph,
  given: Iterable<Vertex> | Vertex,
  role: string,
  { ignoreUnknown, onWarning }: Leniency,
): Uint32Array {
  const numbers = new Set<number>();
  let declared: Vertex | undefined;
  for (const vertex of listOf(given)) {
    const number = graph.findVertex(vertex, role);
    if (number !== undefined) numbers.add(number);
    else if (!ignoreUnknown)
      throw new CfpqError("unknown-vertex", `${absence(graph, vertex, role)}, or ${IGNORE_UNKNOWN}`);
    else if (declared === undefined && isDeclared(graph, vertex)) declared = vertex;
  }
  // The file does name a declared vertex, and the empty word would give it a pair, so passing over it is suspect.
  if (declared !== undefined && role !== "avoid") onWarning?.(absence(graph, declared, role));
  return Uint32Array.from(numbers).sort();
}

export const listOf = (given: Iterable<Vertex> | Vertex): Iterable<Vertex> =>
  !isVertex(given) && typeof given?.[Symbol.iterator] === "function" ? given : [given as Vertex];

export function endpointsOf(
  graph: Graph,
  options: Pick<QueryOptions, "from" | "to" | "avoid"> & Leniency,
): Endpoints & Pick<Problem, "avoided"> {
  const [sources, targets, avoided] = (["from", "to", "avoid"] as const).map((role) => {
    const given = options[role];
    return given === undefined ? undefined : vertexNumbers(graph, given, role, options);
  });
  return { sources, targets, avoided };
}

/** The pairs of a relation that keep to the endpoints. */
export const restrict = (relation: Relation, { sources, targets }: Endpoints): Relation =>
  sources || targets ? new Restricted(relation, sources, targets) : relation;

export interface Narrowed {
  /** What is left to solve. */
  readonly problem: Problem;
  /** From an answer to that, exactly the pairs that were asked for. */
  widen(relation: Relation): Relation;
  /** From the numbers of some of its edges, those that they have in the whole graph. */
  widenEdges(edges: Uint32Array): Uint32Array;
}

/**
 * Removes the avoided vertices from a problem. Then slices it to what its sources reach, and to what reaches its
 * targets, along the grammar's terminals. A slice that would keep too much of the graph is skipped.
 */
export function narrow(whole: Problem, algorithm?: QueryOptions["algorithm"]): Narrowed {
  const { grammar } = whole;
  const slices: { vertices: Uint32Array; edges: Uint32Array; size: number }[] = [];
  let problem = whole;
  function sliceTo({ graph, vertices, edges }: Part): void {
    const { sources, targets } = problem;
    slices.unshift({ vertices, edges, size: problem.graph.vertexCount });
    problem = {
      grammar,
      graph,
      sources: sources && positionsOf(vertices, sources),
      targets: targets && positionsOf(vertices, targets),
    };
  }

  if (whole.avoided?.length) sliceTo(partWithout(whole.graph, whole.avoided));
  for (const end of ["sources", "targets"] as const) {
    const { graph, [end]: roots } = problem;
    if (!roots) continue;
    const walks = terminalsOf(reachableRules(grammar))
      .flatMap((terminal) => matchTerminal(graph, terminal) ?? [])
      .map((walk) => (end === "sources" ? walk : { ...walk, backwards: !walk.backwards }));
    const part = reachedPart(graph, roots, walks, mostEdges(whole.graph, algorithm));
    if (part) sliceTo(part);
  }
  return {
    problem,
    widen: (relation) =>
      slices.reduce((inner, { vertices, size }) => new Embedded(inner, vertices, size), restrict(relation, problem)),
    widenEdges: (some) => slices.reduce((inner, { edges }) => gather(edges, inner), some),
  };
}
