// The sets of vertices that a grammar tests with `[Name]`. They are facts about vertices, so they travel with the graph.
import type { Grammar } from "../grammar/grammar.js";
import { terminalsOf } from "../grammar/selectors.js";
import { writtenRules } from "../grammar/uses.js";
import { Graph, type Vertex } from "../graph/graph.js";
import { CfpqError } from "../support/errors.js";
import { type Leniency, vertexNumbers } from "./endpoints.js";
import type { QueryOptions } from "./options.js";

/** The first line that tests each set, among the rules that the start symbol uses. */
export function testedSets(grammar: Grammar): Map<string, number> {
  const lines = new Map<string, number>();
  for (const rule of grammar.source?.isExtended === false ? [] : writtenRules(grammar))
    for (const { selector } of terminalsOf([rule]))
      if (selector?.kind === "test" && !lines.has(selector.set)) lines.set(selector.set, rule.line);
  return lines;
}

/**
 * The graph with the given sets, beside any that it has.
 * @throws {CfpqError} `unknown-vertex`; `bad-option` if the grammar tests a set that is missing.
 */
export function withSets(graph: Graph, grammar: Grammar, options: Pick<QueryOptions, "sets"> & Leniency): Graph {
  const sets = new Map(graph.parts.sets);
  for (const [name, members] of Object.entries<Iterable<Vertex>>(options.sets ?? {}))
    sets.set(name, vertexNumbers(graph, members, name, options));
  for (const [name, line] of testedSets(grammar)) {
    if (sets.has(name)) continue;
    const message = `the set "${name}" is not given; list its vertices with the sets option, or write "(${name})?" for an optional part`;
    throw new CfpqError("bad-option", message, { file: grammar.file, line });
  }
  return options.sets ? new Graph({ ...graph.parts, sets }) : graph;
}
