// From a caller's names and options to the searches in src/paths/.

import type { Problem } from "../algorithms/algorithm.js";
import type { Backend } from "../backends/backend.js";
import { narrow, vertexNumber } from "../engine/endpoints.js";
import { Lease } from "../engine/lease.js";
import type { QueryOptions } from "../engine/options.js";
import { warnAbout } from "../engine/warnings.js";
import type { GraphInput, Vertex } from "../formats/read/input.js";
import type { Grammar } from "../grammar/grammar.js";
import { firstVertices } from "../graph/edges.js";
import type { Graph } from "../graph/graph.js";
import { findDistances } from "../paths/distances.js";
import { PathFinder, type Request } from "../paths/finder.js";
import { Forest } from "../paths/forest/forest.js";
import { parseNodes } from "../paths/forest/nodes.js";
import type { Length } from "../paths/length.js";
import { Machine } from "../paths/machine.js";
import type { Path } from "../paths/path.js";
import { getOrInsert } from "../support/collections.js";
import { typed, withTypedErrors } from "../support/errors.js";
import { Monitor } from "../support/monitor.js";
import { positionOf } from "../support/sorted.js";
import type { Held } from "./held.js";
import type { FindPathOptions, ForestOptions, PathOptions } from "./path-options.js";
import { problemOf } from "./problem.js";

/** A result's finder lives for as long as its pairs are held. */
const finders = new WeakMap<Held, PathFinder>();

/** The problem, sliced to what lies between its sources and targets. */
async function prepared(graph: GraphInput, grammar: Grammar | string, options: QueryOptions) {
  const monitor = new Monitor(options);
  const whole = await problemOf(graph, grammar, options);
  warnAbout(whole, options);
  return { problem: narrow(whole).problem, monitor };
}

const finderOf = (held: Held): PathFinder => getOrInsert(finders, held, () => newFinder(narrow(held.problem).problem));

const newFinder = ({ graph, grammar }: Problem): PathFinder => new PathFinder(graph, grammar);

/** The finder may ask for a backend, and gets the one that the closure would. */
async function search(finder: PathFinder, request: Omit<Request, "backend">, options: QueryOptions) {
  let lease: Lease | undefined;
  const backend = async (): Promise<Backend> => {
    const { graph, grammar } = finder.machine;
    lease = await Lease.forClosure({ graph, grammar }, options, request.monitor);
    return lease.open();
  };
  try {
    return await finder.find({ ...request, backend });
  } finally {
    lease?.backend?.close();
  }
}

/**
 * An accepted path from one vertex to another, if there is one, without solving for all pairs.
 * @throws {CfpqError} `unknown-vertex`, and whatever `query` throws.
 */
export const findPath = (
  graph: GraphInput,
  grammar: Grammar | string,
  from: Vertex,
  to: Vertex,
  options: FindPathOptions = {},
): Promise<Path | undefined> =>
  withTypedErrors(async () => {
    const { problem, monitor } = await prepared(graph, grammar, { ...options, from: [from], to: [to] });
    const [source, target] = [problem.sources?.[0], problem.targets?.[0]];
    if (source === undefined || target === undefined) return undefined;
    return search(newFinder(problem), { ...options, source, target, monitor }, options);
  });

export async function pathOf(held: Held, from: Vertex, to: Vertex, options: PathOptions): Promise<Path | undefined> {
  const monitor = new Monitor(options);
  const { problem, relation } = held;
  if (!relation.has(vertexNumber(problem.graph, from, "from"), vertexNumber(problem.graph, to, "to"))) return undefined;
  const finder = finderOf(held);
  const { graph } = finder.machine;
  const [source, target] = [vertexNumber(graph, from, "from"), vertexNumber(graph, to, "to")];
  return search(finder, { ...options, source, target, monitor, exists: true }, options);
}

/** The number in a graph of each vertex of a part of it, and the reverse. */
function numbering(whole: Graph, part: Graph): Record<"inWhole" | "inPart", Uint32Array> {
  const vertices = firstVertices(part.vertexCount);
  if (part === whole) return { inWhole: vertices, inPart: vertices };
  const inWhole = vertices.map((vertex) => whole.parts.vertices.idOf(part.parts.vertices.nameOf(vertex)) as number);
  const inPart = new Uint32Array(whole.vertexCount);
  for (const vertex of vertices) inPart[inWhole[vertex]] = vertex;
  return { inWhole, inPart };
}

/** A grammar that has no paths is refused at once, before anything is listed. */
export function pathsOf(held: Held, options: PathOptions & QueryOptions): AsyncGenerator<Path, void> {
  const { problem, relation } = held;
  const monitor = new Monitor(options);
  const finder = finderOf(held);
  const { inPart } = numbering(problem.graph, finder.machine.graph);
  async function* paths(): AsyncGenerator<Path, void> {
    try {
      for (const from of problem.sources ?? firstVertices(relation.size))
        for (const to of relation.row(from)) {
          options.signal?.throwIfAborted();
          const pair = { source: inPart[from], target: inPart[to] };
          yield (await search(finder, { ...options, ...pair, monitor, exists: true }, options)) as Path;
        }
    } catch (error) {
      throw typed(error);
    }
  }
  return paths();
}

/** One source's pairs, by vertex number, with their lengths. */
export interface DistanceRow {
  readonly from: number;
  readonly row: Uint32Array;
  readonly lengths: ArrayLike<Length>;
}

export async function distanceRowsOf(
  held: Held,
  options: Omit<PathOptions, "shortest">,
): Promise<Iterable<DistanceRow>> {
  const { relation } = held;
  const { problem } = narrow(held.problem);
  const { inPart, inWhole } = numbering(held.problem.graph, problem.graph);
  const rowOf = (source: number): Uint32Array => relation.row(inWhole[source]);
  const isWhole = problem.graph === held.problem.graph;
  const inPartAll = (row: Uint32Array): Uint32Array => (isWhole ? row : row.map((to) => inPart[to]));
  const sources = (problem.sources ?? firstVertices(inWhole.length)).filter((source) => rowOf(source).length > 0);
  const lengthsOf = await findDistances(
    { ...problem, sources, count: relation.count, targetsOf: (source) => inPartAll(rowOf(source)) },
    { ...options, monitor: new Monitor(options) },
  );
  return {
    *[Symbol.iterator]() {
      for (const source of sources) {
        const row = rowOf(source);
        yield { from: inWhole[source], row, lengths: lengthsOf(source, inPartAll(row)) };
      }
    },
  };
}

export async function distancesOf(
  held: Held,
  options: Omit<PathOptions, "shortest">,
): Promise<Iterable<[from: string, to: string, length: Length]>> {
  const rows = await distanceRowsOf(held, options);
  const { vertices } = held.problem.graph.parts;
  const names: (string | undefined)[] = new Array(vertices.count);
  return {
    *[Symbol.iterator]() {
      for (const { from, row, lengths } of rows) {
        const source = vertices.nameOf(from);
        for (let at = 0; at < row.length; at++) {
          names[row[at]] ??= vertices.nameOf(row[at]);
          yield [source, names[row[at]] as string, lengths[at]];
        }
      }
    },
  };
}

/** The shared packed parse forest of all accepted paths, from and to the given vertices or any. */
export const findForest = (
  graph: GraphInput,
  grammar: Grammar | string,
  options: ForestOptions = {},
): Promise<Forest> =>
  withTypedErrors(async () => {
    const { problem, monitor } = await prepared(graph, grammar, options);
    const { sources = firstVertices(problem.graph.vertexCount), targets } = problem;
    const machine = new Machine(problem.graph, problem.grammar);
    const isTarget = (vertex: number): boolean => !targets || positionOf(targets, vertex) >= 0;
    return new Forest(await parseNodes({ machine, sources, isTarget, monitor, memoryLimit: options.memoryLimit }));
  });
