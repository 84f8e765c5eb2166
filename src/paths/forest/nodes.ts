// The binarised shared packed parse forest of a GLL parse, cut down to what its roots use.
//
// A node is an edge, a nonterminal between two vertices, or an intermediate: the start of a rule between two vertices.
// Each way to derive one of the last two is a packed node, with the intermediate before its last symbol on the left,
// and that symbol on the right. Either may be missing. There are O(n²) nodes, as objects, and O(n³) packed nodes.
import { getOrInsert, Uint32List } from "../../support/collections.js";
import type { Monitor } from "../../support/monitor.js";
import type { Slot } from "../automata.js";
import { EdgeNames, type PathEdge } from "../edge-names.js";
import { BEFORE, checkMemory, FIELD_BITS, INDEX, NONE } from "../items.js";
import type { Length } from "../length.js";
import { ANY_INDEX, type Machine } from "../machine.js";
import { Parser, type ParserOptions } from "../parser.js";

/** A step is recorded and then copied, each time in lists that double. */
const BYTES_PER_STEP = 64;
const BYTES_PER_NODE = 256;
const STEPS_PER_CHECK = 4096;

export interface Node {
  readonly kind: "terminal" | "nonterminal" | "intermediate";
  readonly from: number;
  readonly to: number;
  /** The length of its shortest path. */
  readonly length: Length;
  /** Of a terminal, the edge's number. Of the others, the index that they have bound, or ANY_INDEX. */
  readonly detail: number;
  /** The grammar slot just after it: after the symbol, or after the part of a rule that an intermediate stands for. */
  readonly slot: Slot;
  readonly edge: PathEdge | undefined;
  /** Its packed nodes are numbered from here up to `endPacked`. */
  firstPacked: number;
  endPacked: number;
}

export interface Nodes {
  readonly machine: Machine;
  readonly memoryLimit: number | undefined;
  /** The roots come first. */
  readonly nodes: readonly Node[];
  readonly rootCount: number;
  /** For each packed node, a move of the machine, and two nodes or NONE. */
  readonly moves: Uint32Array;
  readonly lefts: Int32Array;
  readonly rights: Int32Array;
}

export interface Parse {
  readonly machine: Machine;
  readonly sources: Uint32Array;
  readonly isTarget: (vertex: number) => boolean;
  readonly monitor: Monitor;
  readonly memoryLimit?: number;
}

/** Parses, and lists each item's steps as (before, move, child, the place of its previous step plus one). */
async function recorded({ machine, sources, monitor, memoryLimit }: Parse, names: EdgeNames) {
  const steps = new Uint32List();
  const lastSteps: number[] = [];
  const firstCopies = new Map<PathEdge, number>();
  const onStep: ParserOptions["onStep"] = (item, before, move, child) => {
    // A repeated edge counts once.
    if (move.walk && getOrInsert(firstCopies, names.of(child, move.walk.backwards), () => child) !== child) return;
    while (lastSteps.length <= item >> FIELD_BITS) lastSteps.push(0);
    steps.push(before);
    steps.push(move.id);
    steps.push(child);
    steps.push(lastSteps[item >> FIELD_BITS]);
    lastSteps[item >> FIELD_BITS] = steps.length - 3;
    if (steps.length % STEPS_PER_CHECK === 0) checkMemory((steps.length / 4) * BYTES_PER_STEP, memoryLimit);
  };
  const parser = new Parser(machine, { memoryLimit, onStep });
  const calls = Array.from(sources, (source) => parser.start(source));
  await parser.run(monitor);
  return { parser, calls, steps: steps.view(), lastSteps };
}

const signed = (list: Uint32List): Int32Array => new Int32Array(list.view());

export async function parseNodes(parse: Parse): Promise<Nodes> {
  const { machine, isTarget, monitor, memoryLimit } = parse;
  const names = new EdgeNames(machine.graph);
  const { parser, calls, steps, lastSteps } = await recorded(parse, names);
  const { fields } = parser.items;
  const nodes: Node[] = [];
  const itemOf = new Map<Node, number>();
  const ofItems = new Int32Array(lastSteps.length).fill(NONE);
  const ofEdges = new Map<PathEdge, number>();
  const add = (node: Omit<Node, "firstPacked" | "endPacked">): number =>
    nodes.push({ ...node, firstPacked: 0, endPacked: 0 }) - 1;

  function nodeOf(item: number): number {
    if (fields[item + BEFORE] === NONE) return NONE;
    if (ofItems[item >> FIELD_BITS] !== NONE) return ofItems[item >> FIELD_BITS];
    ofItems[item >> FIELD_BITS] = add({
      kind: parser.isEnd(item) ? "nonterminal" : "intermediate",
      from: parser.originOf(item),
      to: parser.vertexOf(item),
      length: parser.items.lengthOf(item),
      detail: fields[item + INDEX],
      slot: machine.moves[steps[lastSteps[item >> FIELD_BITS]]].slot as Slot,
      edge: undefined,
    });
    itemOf.set(nodes[nodes.length - 1], item);
    return nodes.length - 1;
  }

  for (const call of calls) for (const end of parser.endsOf(call)) if (isTarget(parser.vertexOf(end))) nodeOf(end);
  const rootCount = nodes.length;
  const [moves, lefts, rights] = [new Uint32List(), new Uint32List(), new Uint32List()];
  // The map grows while it is walked.
  for (const [node, item] of itemOf) {
    node.firstPacked = moves.length;
    for (let at = lastSteps[item >> FIELD_BITS] - 1; at >= 0; at = steps[at + 3] - 1) {
      const { id, walk, callee, slot } = machine.moves[steps[at + 1]];
      const child = steps[at + 2];
      const edge = walk && names.of(child, walk.backwards);
      const terminal = (): number =>
        add({
          kind: "terminal",
          from: parser.vertexOf(steps[at]),
          to: node.to,
          length: 1,
          detail: child,
          slot: slot as Slot,
          edge,
        });
      moves.push(id);
      lefts.push(nodeOf(steps[at]));
      rights.push(edge ? getOrInsert(ofEdges, edge, terminal) : callee ? nodeOf(child) : NONE);
    }
    node.endPacked = moves.length;
    checkMemory(nodes.length * BYTES_PER_NODE, memoryLimit);
    if (monitor.due) await monitor.pause();
  }
  return { machine, memoryLimit, nodes, rootCount, moves: moves.view(), lefts: signed(lefts), rights: signed(rights) };
}

/** The name of the index that a node has bound. */
export const indexOf = ({ kind, detail }: Node, { machine }: Nodes): string | undefined =>
  kind === "terminal" || detail === ANY_INDEX ? undefined : machine.graph.parts.indices.nameOf(detail);
