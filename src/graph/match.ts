// Which edges of a graph a terminal of a grammar walks.
import { isIndexed, type Selector, type Terminal } from "../grammar/grammar.js";
import {
  type Edges,
  edgesAt,
  firstVertices,
  type IndexedEdges,
  joinEdges,
  loopsAt,
  NO_EDGES,
  reversed,
} from "./edges.js";
import { type EdgeRange, type Family, type Graph, isInFamily } from "./graph.js";
import { plainIndex } from "./indices.js";
import { iriFor } from "./iris.js";

export interface Match extends EdgeRange {
  /** The edges are walked from their target to their source. */
  readonly backwards: boolean;
  /** Where only some edges of the range are walked, tells which. */
  readonly admits?: (edge: number) => boolean;
  /** A vertex test walks no edge, so its range is empty. It passes the vertices that are marked 1 here. */
  readonly passes?: Uint8Array;
}

const RDF_TYPE = "<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>";

function matchRange(range: Family, backwards: boolean): Match {
  const { start, end, runs } = range;
  return runs ? { start, end, backwards, admits: (edge) => isInFamily(range, edge) } : { start, end, backwards };
}

function matchName({ parts }: Graph, { name, reversed, selector, isExtended }: Terminal): Match | undefined {
  const [ranges, key] = isIndexed(name) ? [parts.families, name.slice(0, -2)] : [parts.labels, name];
  const rangeOf = (label: string): Family | undefined =>
    ranges.get(label) ??
    // An accented letter is one character or two, and systems differ in which they write.
    ranges.get(label.normalize("NFC")) ??
    ranges.get(label.normalize("NFD")) ??
    ranges.get(iriFor(label, ranges, parts.prefixes) ?? label);
  const typeRange = isExtended && name === "a" ? (rangeOf(RDF_TYPE) ?? ranges.get("rdf:type")) : undefined;
  const written = ranges.get(key) ?? typeRange ?? (selector ? undefined : rangeOf(key));
  if (written) return matchRange(written, reversed);
  const forwards = key.endsWith("_r") && !selector ? rangeOf(key.slice(0, -2)) : undefined;
  return forwards && matchRange(forwards, !reversed);
}

/** Whether an edge is one of a match's. */
export const walks = ({ start, end, admits }: Match, edge: number): boolean =>
  edge >= start && edge < end && (admits === undefined || admits(edge));

/** As if the terminal had no `^`. */
function matchSelector(graph: Graph, selector: Selector): Match | undefined {
  const { edges, indices, labels, families, sets } = graph.parts;
  switch (selector.kind) {
    case "head": {
      const { label } = selector;
      const range = isIndexed(label) ? families.get(label.slice(0, -2)) : labels.get(label);
      return range && matchRange(range, false);
    }
    case "index": {
      const family = matchTerminal(graph, selector.family);
      const index = indices.idOf(plainIndex(selector.index));
      if (!family || index === undefined) return undefined;
      return { ...family, admits: (edge) => edges.index[edge] === index && walks(family, edge) };
    }
    case "except": {
      const excluded = selector.terminals
        .flatMap((each) => matchTerminal(graph, each) ?? [])
        .filter((match) => !match.backwards);
      const all = { start: 0, end: graph.edgeCount, backwards: false };
      if (excluded.length === 0) return all;
      const isExcluded = new Uint8Array(graph.edgeCount);
      for (const { start, end, admits } of excluded)
        if (!admits) isExcluded.fill(1, start, end);
        else for (let edge = start; edge < end; edge++) if (admits(edge)) isExcluded[edge] = 1;
      return { ...all, admits: (edge) => isExcluded[edge] === 0 };
    }
    case "test": {
      const passes = new Uint8Array(graph.vertexCount).fill(Number(selector.isNegated));
      for (const vertex of sets?.get(selector.set) ?? []) passes[vertex] = Number(!selector.isNegated);
      return { start: 0, end: 0, backwards: false, passes };
    }
  }
}

/**
 * A label that is the terminal's name comes first even for a selector, so a graph can be built with its terminals' edges
 * already chosen, as batch/blocks.ts does.
 * @throws {CfpqError} `bad-grammar`, if the terminal stands for several IRIs.
 */
export function matchTerminal(graph: Graph, terminal: Terminal): Match | undefined {
  const named = matchName(graph, terminal);
  if (named || !terminal.selector) return named;
  const selected = matchSelector(graph, terminal.selector);
  return selected && { ...selected, backwards: selected.backwards !== terminal.reversed };
}

function admitted({ parts }: Graph, match: Match): IndexedEdges {
  const kept = new Uint32Array(match.end - match.start);
  let count = 0;
  for (let edge = match.start; edge < match.end; edge++) if (walks(match, edge)) kept[count++] = edge;
  return edgesAt(parts.edges, kept.subarray(0, count));
}

/**
 * The edges that a terminal walks, in the direction that it walks them, or a loop at each vertex that it passes.
 * Only an indexed terminal's `index` has meaning.
 */
export function edgesOf(graph: Graph, terminal: Terminal): IndexedEdges {
  const match = matchTerminal(graph, terminal);
  if (!match) return NO_EDGES;
  const { passes, admits, backwards } = match;
  if (passes) return { ...NO_EDGES, ...loopsAt(firstVertices(passes.length).filter((vertex) => passes[vertex] === 1)) };
  const edges = admits ? admitted(graph, match) : graph.edgesIn(match);
  return backwards ? reversed(edges) : edges;
}

/** The edges that any of the terminals walks. */
export const joinedEdgesOf = (graph: Graph, terminals: readonly Terminal[]): Edges =>
  joinEdges(terminals.map((terminal) => edgesOf(graph, terminal)));
