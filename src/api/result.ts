import type { Problem } from "../algorithms/algorithm.js";
import type { BackendName } from "../backends/backend.js";
import type { Relation } from "../backends/relation.js";
import { ENDS, type End } from "../engine/options.js";
import type { AlgorithmName } from "../engine/registry.js";
import { columnOf, countsBy } from "../engine/tallies.js";
import type { Vertex } from "../formats/read/input.js";
import { namedCounts } from "../formats/write/counts.js";
import type { Names } from "../graph/names.js";
import type { Length } from "../paths/length.js";
import type { Path } from "../paths/path.js";
import { CfpqError, withTypedErrors } from "../support/errors.js";
import { checked, wrongValue } from "../support/options.js";
import { DISTANCES, PATH } from "./accepted.js";
import type { Held } from "./held.js";
import type { PathOptions } from "./path-options.js";
import { hasEach } from "./questions.js";

/** What really ran. */
export interface Report {
  readonly algorithm: AlgorithmName;
  readonly backend: BackendName;
  readonly rounds: number;
  /** Figures of the algorithm's own, such as a circuit's depth. */
  readonly details?: Readonly<Record<string, number>>;
  /** From the parsed graph and grammar to the count. */
  readonly solveMs: number;
  /** What was allowed but suspect, in the graph's reading or in the query. It often explains an empty answer. */
  readonly warnings: readonly string[];
}

/** @internal */
export const heldOf = (problem: Problem, relation: Relation, end?: End): Held => ({
  problem,
  relation,
  tally: end && { end, counts: countsBy(relation, end) },
});

/** @internal The code that searches for paths loads on first use. */
export const withPaths = <T>(act: (loaded: typeof import("./path-queries.js")) => Promise<T>): Promise<T> =>
  withTypedErrors(async () => act(await import("./path-queries.js")));

/** The pairs that answer a query, held compressed. It stays valid whatever its engine does later. */
export class Result implements Report, Iterable<[from: string, to: string]> {
  /** The number of pairs. */
  readonly count: number;
  readonly algorithm: AlgorithmName;
  readonly backend: BackendName;
  readonly rounds: number;
  readonly details?: Readonly<Record<string, number>>;
  readonly solveMs: number;
  readonly warnings: readonly string[];
  /** Under the option `relations`, a result for each by its name. This result itself has the pairs of the first. */
  declare readonly relations?: Readonly<Record<string, Result>>;
  #held: Held | undefined;
  #counts: Map<string, number> | undefined;

  /** @internal */
  constructor(held: Held, report: Report & Pick<Result, "relations">) {
    this.#held = held;
    this.count = held.relation.count;
    this.algorithm = report.algorithm;
    this.backend = report.backend;
    this.rounds = report.rounds;
    this.details = report.details;
    this.solveMs = report.solveMs;
    this.warnings = report.warnings;
    if (report.relations) this.relations = report.relations;
  }

  /** @internal */
  get held(): Held {
    if (!this.#held) throw new CfpqError("released", "this result has been released; run the query again");
    return this.#held;
  }

  get #vertices(): Names {
    return this.held.problem.graph.parts.vertices;
  }

  /** Whether an accepted path leads from one vertex to the other. False for a name that is not in the graph. */
  has(from: Vertex, to: Vertex): boolean {
    const { problem, relation } = this.held;
    const source = problem.graph.findVertex(from, "has");
    const target = problem.graph.findVertex(to, "has");
    return source !== undefined && target !== undefined && relation.has(source, target);
  }

  /** `has` for many pairs of vertex numbers (see `Graph.numbersOf`): item k is 1 if `from[k]` is paired with `to[k]`. */
  hasEach(from: ArrayLike<number>, to: ArrayLike<number>): Uint8Array {
    return hasEach(this.held.relation, from, to);
  }

  /** The vertices that accepted paths lead to from `from`. */
  row(from: Vertex): string[] {
    const vertices = this.#vertices;
    const source = this.held.problem.graph.findVertex(from, "row");
    return source === undefined ? [] : Array.from(this.held.relation.row(source), (to) => vertices.nameOf(to));
  }

  /** The vertices that accepted paths lead from to `to`. */
  column(to: Vertex): string[] {
    const { problem, relation } = this.held;
    const target = problem.graph.findVertex(to, "column");
    return target === undefined ? [] : problem.graph.namesOf(columnOf(relation, target));
  }

  /** For each vertex that is at this end of some pair, the number of those pairs. They are not listed to count them. */
  countBy(end: End): Map<string, number> {
    if (!ENDS.includes(end)) throw wrongValue("the end to count by", '"from" or "to"', end);
    const { relation, tally } = this.held;
    const counts = tally?.end === end ? tally.counts : countsBy(relation, end);
    return new Map(namedCounts(counts, this.#vertices));
  }

  /** Under the option `countBy`, what the method of that name gives. A worker engine counts them on its own thread. */
  get counts(): ReadonlyMap<string, number> | undefined {
    const { tally } = this.held;
    this.#counts ??= tally && this.countBy(tally.end);
    return this.#counts;
  }

  /** The pairs, one row at a time. Vertices come in the order that they first occur in the graph. */
  *[Symbol.iterator](): IterableIterator<[from: string, to: string]> {
    const vertices = this.#vertices;
    for (let source = 0; source < vertices.count; source++) {
      const row = this.held.relation.row(source);
      if (row.length === 0) continue;
      const from = vertices.nameOf(source);
      for (const to of row) yield [from, vertices.nameOf(to)];
    }
  }

  /**
   * An accepted path for a pair, or undefined if the result has no such pair. A result's paths share their derivations.
   * @throws {CfpqError} `unknown-vertex`
   */
  path(from: Vertex, to: Vertex, options?: PathOptions): Promise<Path | undefined> {
    return withPaths(({ pathOf }) => pathOf(this.held, from, to, checked(options, PATH, { name: "path" })));
  }

  /** An accepted path for each pair, in the pairs' order. Each is found when it is asked for. */
  async *paths(options?: PathOptions): AsyncGenerator<Path, void> {
    yield* await withPaths(async ({ pathsOf }) => pathsOf(this.held, checked(options, PATH, { name: "paths" })));
  }

  /** The pairs, each with the number of edges of its shortest accepted path. */
  distances(options?: Omit<PathOptions, "shortest">): Promise<Iterable<[from: string, to: string, length: Length]>> {
    return withPaths(({ distancesOf }) => distancesOf(this.held, checked(options, DISTANCES, { name: "distances" })));
  }

  /** Lets go of the pairs now, though the result may still be referred to. Only the figures can be read afterwards. */
  release(): void {
    this.#held = this.#counts = undefined;
    for (const part of Object.values(this.relations ?? {})) part.release();
  }
}

/** @internal Each relation of a result, with its name if the query named it. */
export const partsOf = (result: Result): [name: string | undefined, part: Result][] =>
  result.relations ? Object.entries(result.relations) : [[undefined, result]];
