// Which terminals walk an edge that is inserted or deleted.
//
// That depends on the graph's other labels: `a_r` walks `a` backwards only while there is no label `a_r`, and a local
// name stands for an IRI only while it is no label itself. So an edge is matched in a small graph, beside one witness for
// each name in the grammar: an edge that the name matched when the equations were compiled. The equations also leave out
// what an empty terminal would multiply. An edit that changes either kind of fact *outdates* them.
import { type Grammar, type Terminal, terminalKey } from "../../grammar/grammar.js";
import { distinctTerminals, labelsIn, usedTerminals } from "../../grammar/selectors.js";
import { GraphBuilder } from "../../graph/builder.js";
import type { Graph } from "../../graph/graph.js";
import { edgesOf, matchTerminal, walks } from "../../graph/match.js";
import { getOrInsert } from "../../support/collections.js";
import { CfpqError } from "../../support/errors.js";
import { lowerBound } from "../../support/sorted.js";
import type { Edge, Edit } from "./edited-graph.js";
import { type Dictionary, hasSeparateIndex, labelOf } from "./records.js";

/** A terminal, by its key, and the direction in which it walks an edge. */
export interface Walk {
  readonly terminal: string;
  readonly backwards: boolean;
}

/** A name in the grammar that matched some edges. */
interface Witnessed {
  readonly terminal: Terminal;
  readonly label: string;
  readonly index: string | undefined;
  readonly backwards: boolean;
  /** The number of edges that it matches now. */
  edgeCount: number;
}

/** What is true of all edges with one label and index. */
interface Kind {
  readonly walks: readonly Walk[];
  readonly names: readonly Witnessed[];
  readonly outdates: boolean;
}

const OUTDATING: Kind = { walks: [], names: [], outdates: true };

const namesIn = (grammar: Grammar): Terminal[] => distinctTerminals(usedTerminals(grammar).flatMap(labelsIn));

function witnessesOf(graph: Graph, grammar: Grammar): Witnessed[] {
  const labels = [...graph.parts.labels.keys()];
  const labelEnds = Uint32Array.from(graph.parts.labels.values(), ({ end }) => end);
  return namesIn(grammar).flatMap((terminal) => {
    const match = matchTerminal(graph, terminal);
    if (!match) return [];
    const [, label, , index] = graph.namedEdge(match.end - 1, labels[lowerBound(labelEnds, match.end)]);
    return [{ terminal, label, index, backwards: match.backwards, edgeCount: edgesOf(graph, terminal).from.length }];
  });
}

/** Two graphs with the same signature give each name in the grammar the same meaning. */
export const signatureOf = (graph: Graph, grammar: Grammar): string =>
  JSON.stringify(
    witnessesOf(graph, grammar).map(({ terminal, label, backwards }) => [terminalKey(terminal), label, backwards]),
  );

function fixesIndex({ selector }: Terminal): boolean {
  return selector?.kind === "index" || (selector?.kind === "except" && selector.terminals.some(fixesIndex));
}

export class Matcher {
  readonly terminals: readonly Terminal[];
  readonly #witnessed: readonly Witnessed[];
  /** The terminals, and the names in them, that matched nothing. */
  readonly #unmatched: ReadonlySet<Terminal>;
  readonly #kinds = new Map<number | string, Kind>();
  readonly #readsIndices: boolean;

  constructor(
    graph: Graph,
    grammar: Grammar,
    private readonly dictionary: Dictionary,
  ) {
    this.terminals = usedTerminals(grammar);
    this.#readsIndices = this.terminals.some(fixesIndex);
    this.#witnessed = witnessesOf(graph, grammar);
    const matched = new Set(this.#witnessed.map(({ terminal }) => terminalKey(terminal)));
    this.#unmatched = new Set([
      ...this.terminals.filter((terminal) => edgesOf(graph, terminal).from.length === 0),
      ...namesIn(grammar).filter((name) => !matched.has(terminalKey(name))),
    ]);
  }

  /** How many labels, or labels with an index, it has had to match. Each takes a step for every terminal. */
  get kindCount(): number {
    return this.#kinds.size;
  }

  /** Whether the equations were compiled on the assumption that the terminal matches nothing. */
  isUnmatched(terminal: Terminal): boolean {
    return this.#unmatched.has(terminal);
  }

  walksOf(edge: Edge): readonly Walk[] {
    return this.#kindOf(edge).walks;
  }

  /** Takes note of an edit. False if it outdates the equations, and this matcher with them. */
  follow({ deleted, inserted }: Edit, onEdge: () => void): boolean {
    for (const edge of inserted) {
      const { names, outdates } = this.#kindOf(edge);
      onEdge();
      if (outdates) return false;
      for (const name of names) name.edgeCount++;
    }
    for (const edge of deleted.values()) {
      const { names, outdates } = this.#kindOf(edge);
      onEdge();
      if (outdates || names.some((name) => --name.edgeCount === 0)) return false;
    }
    return true;
  }

  #kindOf({ spelling, index }: Edge): Kind {
    return getOrInsert(this.#kinds, this.#readsIndices ? `${spelling} ${index}` : spelling, () => {
      const { labels, indices } = this.dictionary;
      const label = labels.nameOf(labelOf(spelling));
      try {
        return this.#match(label, hasSeparateIndex(spelling) ? indices.nameOf(index) : undefined);
      } catch (error) {
        // The label makes a name ambiguous. Compiling again reports that, unless the same edit deletes its rival.
        if (error instanceof CfpqError && error.code === "bad-grammar") return OUTDATING;
        throw error;
      }
    });
  }

  #match(label: string, index: string | undefined): Kind {
    // Each edge is a loop at a vertex of its own, whose number tells it after the edges are sorted.
    const builder = new GraphBuilder(this.dictionary.prefixes);
    const edges = [...this.#witnessed, { label, index }];
    for (const [vertex, edge] of edges.entries()) builder.add(`${vertex}`, edge.label, `${vertex}`, edge.index);
    const graph = builder.build();
    const positions = new Uint32Array(edges.length);
    for (const [position, vertex] of graph.parts.edges.from.entries()) positions[vertex] = position;

    /** Whether the terminal walks an edge backwards, or undefined if it does not walk it. */
    function direction(terminal: Terminal, edge = edges.length - 1): boolean | undefined {
      const match = matchTerminal(graph, terminal);
      return match && walks(match, positions[edge]) ? match.backwards : undefined;
    }
    const isWalking = (terminal: Terminal): boolean => direction(terminal) !== undefined;
    return {
      walks: this.terminals
        .filter(isWalking)
        .map((terminal) => ({ terminal: terminalKey(terminal), backwards: direction(terminal) as boolean })),
      names: this.#witnessed.filter(({ terminal }) => isWalking(terminal)),
      outdates:
        [...this.#unmatched].some(isWalking) ||
        this.#witnessed.some(({ terminal, backwards }, edge) => direction(terminal, edge) !== backwards),
    };
  }
}
