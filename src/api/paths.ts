// The library's calls for paths and forests. Their code loads on first use.

import type { AvoidOptions, ProblemOptions, QueryOptions } from "../engine/options.js";
import type { GraphInput, Vertex } from "../formats/read/input.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Forest } from "../paths/forest/forest.js";
import type { Path } from "../paths/path.js";
import { typed } from "../support/errors.js";
import type { Watch } from "../support/monitor.js";

export interface PathOptions extends Watch, Pick<QueryOptions, "memoryLimit"> {
  /** A path with the fewest edges, which can take much longer to find than just any. */
  readonly shortest?: boolean;
}

export type FindPathOptions = PathOptions & ProblemOptions & AvoidOptions;
export type ForestOptions = Omit<FindPathOptions, "shortest"> & Pick<QueryOptions, "from" | "to">;

type Loaded = typeof import("./path-queries.js");

/** @internal */
export async function withPaths<T>(act: (loaded: Loaded) => Promise<T>): Promise<T> {
  try {
    return await act(await import("./path-queries.js"));
  } catch (error) {
    throw typed(error);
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
): Promise<Path | undefined> => withPaths(({ pathBetween }) => pathBetween(graph, grammar, from, to, options));

/** The shared packed parse forest of all accepted paths, from and to the given vertices or any. */
export const findForest = (
  graph: GraphInput,
  grammar: Grammar | string,
  options: ForestOptions = {},
): Promise<Forest> => withPaths(({ forestOf }) => forestOf(graph, grammar, options));
