// Making an index: from a graph and a grammar, or from a file's bytes.
import { pose, readInputs, warningsAfter } from "../api/problem.js";
import type { Report } from "../api/result.js";
import { listOf } from "../engine/endpoints.js";
import { warningsFor } from "../engine/warnings.js";
import { isBytes } from "../formats/io/bytes.js";
import type { GraphInput } from "../formats/read/input.js";
import type { Grammar } from "../grammar/grammar.js";
import { type Graph, type Vertex, vertexName } from "../graph/graph.js";
import { withTypedErrors } from "../support/errors.js";
import { Monitor } from "../support/monitor.js";
import { tagOf, wrongValue } from "../support/options.js";
import { Editor } from "./editor.js";
import { IndexFile, UNSOLVED } from "./file/read.js";
import {
  type IndexOptions,
  indexOptions,
  type OpenIndexOptions,
  openOptions,
  type SolverOptions,
  solverOptionsOf,
} from "./options.js";
import { Index } from "./reachability-index.js";
import { Solver } from "./solver.js";
import type { Sets, Snapshot } from "./subject.js";

/** Each member under the graph's name for it, or as it was given if the graph lacks it. */
function namedSets(graph: Graph, given: Readonly<Record<string, readonly Vertex[]>>): Sets {
  const sets = new Map<string, Set<string>>();
  for (const [name, numbers] of graph.parts.sets ?? []) sets.set(name, new Set(graph.namesOf(numbers)));
  for (const [name, members] of Object.entries(given))
    for (const member of members) if (!graph.hasVertex(member)) sets.get(name)?.add(vertexName(member));
  return sets;
}

function hasIsolatedVertex({ vertexCount, parts }: Graph): boolean {
  const isInEdge = new Uint8Array(vertexCount);
  for (const endpoints of [parts.edges.from, parts.edges.to])
    for (let edge = 0; edge < endpoints.length; edge++) isInEdge[endpoints[edge]] = 1;
  return isInEdge.includes(0);
}

/** @internal The query's answer, with nothing prepared for updates. */
export async function solveIndex(
  input: GraphInput,
  written: Grammar | string,
  given: IndexOptions,
): Promise<{ snapshot: Snapshot; report: Report; solver: Solver }> {
  const inputs = await readInputs(input, written, given);
  const { warnings, onWarning } = warningsAfter(inputs.graph, given);
  // A set may be an iterator, which can be read only once.
  const sets = Object.fromEntries(
    Object.entries(given.sets ?? {}).map(([name, members]) => [name, [...listOf(members)]]),
  );
  const options = { ...given, sets, onWarning };
  const problem = await pose(inputs, options);
  const { graph, grammar } = problem;
  warningsFor(problem).forEach(onWarning);
  const solver = new Solver(solverOptionsOf(options));
  const { answer, figures } = await solver.plain(problem, new Monitor(options));
  // Only a graph that was read under keepVertices has a vertex that is in no edge.
  const keptVertices = options.keepVertices || hasIsolatedVertex(graph) ? graph.vertexCount : 0;
  const subject = { grammar, sets: namedSets(graph, sets), keptVertices };
  return { snapshot: { subject, graph, answer }, report: { ...figures, warnings }, solver };
}

export const buildIndex = (graph: GraphInput, grammar: Grammar | string, given?: IndexOptions): Promise<Index> =>
  withTypedErrors(async () => {
    const options = indexOptions(given);
    const { snapshot, report, solver } = await solveIndex(graph, grammar, options);
    const editor = await Editor.ready(snapshot, solver, new Monitor(options));
    return new Index({ ...snapshot, answer: editor.answer.table }, report, solver, editor);
  });

/** @internal */
export const indexOf = (file: IndexFile, options: SolverOptions): Index =>
  new Index(file.snapshot(), UNSOLVED, new Solver(solverOptionsOf(options)));

export const openIndex = (saved: Uint8Array | ArrayBuffer, given?: OpenIndexOptions): Promise<Index> =>
  withTypedErrors(async () => {
    const options = openOptions(given);
    const bytes = tagOf(saved) === "ArrayBuffer" ? new Uint8Array(saved) : saved;
    if (!isBytes(bytes)) throw wrongValue("the index to open", "the bytes that save gave, such as a Uint8Array", saved);
    options.signal?.throwIfAborted();
    return indexOf(IndexFile.of(bytes, options.file), options);
  });
