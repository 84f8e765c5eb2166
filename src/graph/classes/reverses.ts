// A Dyck query is bidirected if every opening edge u -> v has a closing edge v -> u of its kind, and the other way
// round, and every neutral edge has a neutral edge back. The grammar can say so (`^open`), or the graph can.
import type { Dyck } from "../../grammar/classes/dyck.js";
import type { Terminal } from "../../grammar/grammar.js";
import { printExpression } from "../../grammar/print.js";
import { sortedBy } from "../../support/sort.js";
import { type IndexedEdges, joinIndexedEdges, reversed } from "../edges.js";
import type { Graph } from "../graph.js";
import { edgesOf, matchTerminal } from "../match.js";

/** The edges that a terminal walks, all with index 0 unless `indexed`. */
export function edgesWithKinds(graph: Graph, terminal: Terminal, indexed: boolean): IndexedEdges {
  const edges = edgesOf(graph, terminal);
  return indexed ? edges : { ...edges, index: new Uint32Array(edges.from.length) };
}

/** Which edges a terminal walks and which way, as text that is equal for equal walks. */
function walkOf(graph: Graph, terminal: Terminal, turned: boolean): string {
  const match = matchTerminal(graph, terminal);
  const part = match?.admits || match?.passes ? terminal.name : "";
  return match ? `${match.start} ${match.end} ${part} ${match.backwards !== turned}` : "";
}

/** The position of the first of `edges` that is not among `others`, or -1. */
function firstAbsent(edges: IndexedEdges, others: IndexedEdges, { vertexCount, parts }: Graph): number {
  const sorted = ({ from, to, index }: IndexedEdges): Uint32Array => {
    // A counting sort costs O(vertices), which is too much to pay for each of thousands of labels with few edges.
    if (32 * from.length < vertexCount)
      return from.map((_, at) => at).sort((a, b) => from[a] - from[b] || to[a] - to[b] || index[a] - index[b]);
    return sortedBy(from, vertexCount, sortedBy(to, vertexCount, sortedBy(index, parts.indices.count + 1)));
  };
  const compare = (edge: number, other: number): number =>
    edges.from[edge] - others.from[other] ||
    edges.to[edge] - others.to[other] ||
    edges.index[edge] - others.index[other];
  const order = sorted(others);
  let at = 0;
  for (const edge of sorted(edges)) {
    while (at < order.length && compare(edge, order[at]) > 0) at++;
    if (at === order.length || compare(edge, order[at]) !== 0) return edge;
  }
  return -1;
}

/** Describes an edge of one of the `terminals` that no edge of the `reverses` leads back along. */
function withoutReverse(
  graph: Graph,
  terminals: readonly Terminal[],
  reverses: readonly Terminal[],
  indexed: boolean,
): string | undefined {
  const written = new Set(reverses.map((reverse) => walkOf(graph, reverse, true)));
  const open = terminals.filter((terminal) => !written.has(walkOf(graph, terminal, false)));
  if (open.length === 0) return undefined;
  const [own, back] = [open, reverses].map((some) => some.map((terminal) => edgesWithKinds(graph, terminal, indexed)));
  const edges = joinIndexedEdges(own);
  const edge = firstAbsent(edges, reversed(joinIndexedEdges(back)), graph);
  if (edge < 0) return undefined;

  let owner = 0;
  for (let rest = edge; rest >= own[owner].from.length; owner++) rest -= own[owner].from.length;
  const terminal = open[owner];
  const { vertices, indices } = graph.parts;
  const [from, to] = [edges.from, edges.to].map((endpoints) => vertices.nameOf(endpoints[edge]));
  const index = indexed ? ` ${indices.nameOf(edges.index[edge])}` : "";
  const label = (symbol: Terminal): string => printExpression(symbol, new Set()) + index;
  const reverse = reverses.length === 1 ? reverses[0] : terminal;
  return `the edge ${from} -[${label(terminal)}]-> ${to} has no reverse ${to} -[${label(reverse)}]-> ${from}`;
}

/** Describes an edge that keeps the query from being bidirected, if there is one. */
export function edgeWithoutReverse(graph: Graph, { brackets, neutral }: Dyck): string | undefined {
  for (const { open, close, indexed } of brackets) {
    const fault = withoutReverse(graph, [open], [close], indexed) ?? withoutReverse(graph, [close], [open], indexed);
    if (fault) return fault;
  }
  return withoutReverse(graph, neutral, neutral, false);
}
