// Which edges of a graph a terminal of a grammar walks.
import { isIndexed, type Terminal } from "../grammar/grammar.js";
import { type IndexedEdges, NO_EDGES, reversed } from "./edges.js";
import type { EdgeRange, Graph } from "./graph.js";
import { iriFor } from "./iris.js";

export interface Match extends EdgeRange {
  /** The edges are walked from their target to their source. */
  readonly backwards: boolean;
}

/** @throws {CfpqError} `bad-grammar`, if the terminal stands for several IRIs. */
export function matchTerminal({ parts }: Graph, { name, reversed }: Terminal): Match | undefined {
  const [ranges, key] = isIndexed(name) ? [parts.families, name.slice(0, -2)] : [parts.labels, name];
  const rangeOf = (label: string): EdgeRange | undefined =>
    ranges.get(label) ??
    // An accented letter is one character or two, and systems differ in which they write.
    ranges.get(label.normalize("NFC")) ??
    ranges.get(label.normalize("NFD")) ??
    ranges.get(iriFor(label, ranges, parts.prefixes) ?? label);
  const written = rangeOf(key);
  if (written) return { ...written, backwards: reversed };
  const forwards = key.endsWith("_r") ? rangeOf(key.slice(0, -2)) : undefined;
  return forwards && { ...forwards, backwards: !reversed };
}

/** The edges that a terminal walks, in the direction that it walks them. Only an indexed terminal's `index` has meaning. */
export function edgesOf(graph: Graph, terminal: Terminal): IndexedEdges {
  const match = matchTerminal(graph, terminal);
  if (!match) return NO_EDGES;
  const edges = graph.edgesIn(match);
  return match.backwards ? reversed(edges) : edges;
}
