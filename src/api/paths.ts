// The library's calls for paths and forests. Their code loads on first use.

import type { GraphInput, Vertex } from "../formats/read/input.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Forest } from "../paths/forest/forest.js";
import type { Path } from "../paths/path.js";
import type { SarifLog, SarifOptions } from "../paths/sarif.js";
import { withTypedErrors } from "../support/errors.js";
import { wrongValue } from "../support/options.js";
import type { FindPathOptions, ForestOptions } from "./path-options.js";

type Loaded = typeof import("./path-queries.js");

/** @internal */
export const withPaths = <T>(act: (loaded: Loaded) => Promise<T>): Promise<T> =>
  withTypedErrors(async () => act(await import("./path-queries.js")));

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

/** A SARIF 2.1.0 log with a code flow for each path. A vertex named `file:line[:column]` becomes a location. */
export async function toSarif(
  paths: Iterable<Path> | AsyncIterable<Path>,
  options: SarifOptions = {},
): Promise<SarifLog> {
  const { emptyLog, findingOf } = await import("../paths/sarif.js");
  const refused = (value: unknown) => wrongValue("what toSarif is given", "a list of paths, as from findPaths", value);
  if (!(Symbol.iterator in Object(paths) || Symbol.asyncIterator in Object(paths))) throw refused(paths);
  const log = emptyLog([options]);
  for await (const path of paths) {
    if (!path?.derivation) throw refused(paths);
    log.runs[0].results.push(findingOf(path, options));
  }
  return log;
}
