// What an edge means to a bidirected Dyck grammar. An edge and its reverse are one arc, which points the way that
// the opening edge does.
import type { Dyck } from "../../grammar/classes/dyck.js";
import type { Terminal } from "../../grammar/grammar.js";
import { printExpression } from "../../grammar/print.js";
import { GraphBuilder } from "../../graph/builder.js";
import type { Graph, GraphParts } from "../../graph/graph.js";
import { matchTerminal, walks } from "../../graph/match.js";
import { getOrInsert } from "../../support/collections.js";
import { CfpqError } from "../../support/errors.js";

export interface Arc {
  /** An unused edge only makes its ends vertices of the graph. */
  readonly role: "bracket" | "neutral" | "unused";
  /** Equal for the edges that the grammar cannot tell apart. */
  readonly kind: string;
  readonly from: string;
  readonly to: string;
}

interface Use {
  readonly terminal: Terminal;
  readonly role: Arc["role"];
  readonly kind: string;
  readonly indexed: boolean;
  readonly closes: boolean;
  /** Whether the terminal walked the initial graph backwards. This fixes, for later edges too, what `x_r` means. */
  readonly backwards?: boolean;
}

const labelOf = ({ name }: Terminal): string => name.replace(/_r(?=(_i)?$)/, "");

/** Inserting an edge also inserts its reverse, so that reverse must have no other role in the grammar. */
function checkOneReverseEach({ brackets, neutral }: Dyck): void {
  const reverses = new Map<string, string>();
  const pairs = [...brackets.map(({ open, close }) => [open, close]), ...neutral.map((each) => [each, each])];
  const selecting = pairs.flat().find(({ selector }) => selector);
  if (selecting)
    throw new CfpqError(
      "unsuited-algorithm",
      `"${printExpression(selecting, new Set())}" is not one label; an index needs one reverse for each label, so name the labels`,
    );
  for (const [one, other] of pairs.map((pair) => pair.map(labelOf)))
    for (const [label, reverse] of [
      [one, other],
      [other, one],
    ])
      if (getOrInsert(reverses, label, () => reverse) !== reverse)
        throw new CfpqError(
          "unsuited-algorithm",
          `the grammar pairs "${label}" with both "${reverses.get(label)}" and "${reverse}"; an index needs one reverse for each label`,
        );
}

export class ArcReader {
  readonly #uses: readonly Use[];
  readonly #prefixes: GraphParts["prefixes"];
  /** By label and index, the arcs of an edge from "from" to "to". */
  readonly #samples = new Map<string, Map<string | undefined, readonly Arc[]>>();

  constructor(graph: Graph, dyck: Dyck) {
    checkOneReverseEach(dyck);
    const use = (terminal: Terminal, role: Arc["role"], kind: string, indexed = false, closes = false): Use => {
      return { terminal, role, kind, indexed, closes, backwards: matchTerminal(graph, terminal)?.backwards };
    };
    this.#uses = [
      ...dyck.brackets.flatMap(({ open, close, indexed }, at) => [
        use(open, "bracket", `${at}`, indexed),
        use(close, "bracket", `${at}`, indexed, true),
      ]),
      ...dyck.neutral.map((terminal) => use(terminal, "neutral", labelOf(terminal))),
    ];
    this.#prefixes = graph.parts.prefixes;
  }

  /** The arcs of a graph's edges. They may repeat. */
  *arcsIn(graph: Graph): Iterable<Arc> {
    const { vertices, indices, edges, labels } = graph.parts;
    const arc = (role: Arc["role"], kind: string, edge: number, turned: boolean): Arc => {
      const [from, to] = [vertices.nameOf(edges.from[edge]), vertices.nameOf(edges.to[edge])];
      return turned ? { role, kind, from: to, to: from } : { role, kind, from, to };
    };
    const isUsed = new Uint8Array(graph.edgeCount);
    const walked = new Set<string>();
    for (const { terminal, role, kind, indexed, closes, backwards } of this.#uses) {
      const match = matchTerminal(graph, terminal);
      if (!match || match.backwards !== (backwards ?? match.backwards)) continue;
      const turned = match.backwards !== closes;
      // `^open` walks the same edges as `open`, to the same effect.
      const walk = `${role} ${kind} ${match.start} ${match.end} ${turned}`;
      if (walked.has(walk)) continue;
      walked.add(walk);
      for (let edge = match.start; edge < match.end; edge++) {
        if (!walks(match, edge)) continue;
        isUsed[edge] = 1;
        yield arc(role, indexed ? `${kind} ${indices.nameOf(edges.index[edge])}` : kind, edge, turned);
      }
    }
    for (const [label, { start, end }] of labels)
      for (let edge = start; edge < end; edge++) if (!isUsed[edge]) yield arc("unused", label, edge, false);
  }

  /** The arcs of one edge. Its label is read in a graph of its own, and so exactly as a query would read it. */
  arcsOf(from: string, label: string, to: string, index?: string): Arc[] {
    const byIndex = getOrInsert(this.#samples, label, () => new Map());
    const samples = getOrInsert(byIndex, index, () => {
      const builder = new GraphBuilder(this.#prefixes);
      builder.add("from", label, "to", index);
      return [...this.arcsIn(builder.build())];
    });
    return samples.map((arc: Arc) => (arc.from === "from" ? { ...arc, from, to } : { ...arc, from: to, to: from }));
  }
}
