// The distinct paths of a forest, shortest first.
//
// Each node collects its own distinct paths in order of length, and a packed node joins those of its two children.
// A candidate's priority is the length of the shortest whole path that could contain it, so nothing is built before it
// is needed. The first k paths of the forest need at most k of any node, so a node stops at a cap that doubles as needed.
import type { Monitor } from "../../support/monitor.js";
import { Agenda } from "../agenda.js";
import { checkMemory, NONE } from "../items.js";
import { type Length, plus } from "../length.js";
import { Path } from "../path.js";
import { type Proofs, type Step, Witnesses } from "../witnesses.js";
import type { Nodes } from "./nodes.js";

// Paths can be too long to compare, so they are told apart by a polynomial in their edges, modulo a 127-bit prime.
const PRIME = 2n ** 127n - 1n;
const BASE = 0x5851f42d4c957f2d14057b7ef767814fn;

const BYTES_PER_PATH = 384;
const BYTES_PER_CANDIDATE = 96;

/** A path of a node. */
interface Found {
  readonly id: number;
  readonly node: number;
  readonly length: Length;
  readonly print: bigint;
  /** BASE to the power of the length. */
  readonly shift: bigint;
  readonly packed: number;
  readonly left?: Found;
  readonly right?: Found;
}

/** A packed node, with one child's path, and a place among the first `count` paths of its other child. */
interface Candidate {
  readonly packed: number;
  readonly side: "left" | "right";
  readonly given: Found;
  readonly at: number;
  readonly count: number;
}

const EMPTY: Found = { id: NONE, node: NONE, length: 0, print: 0n, shift: 1n, packed: NONE };

/** For each node, the fewest edges that an accepted path has outside that node, and the packed nodes that use it. */
async function contextsOf({ nodes, rootCount, lefts, rights }: Nodes, monitor: Monitor) {
  const outside: (Length | undefined)[] = nodes.map(() => undefined);
  const users = nodes.map((): number[] => []);
  const parents = new Int32Array(lefts.length);
  const isDone = new Uint8Array(nodes.length);
  const agenda = new Agenda<number>();
  const offer = (node: number, length: Length): void => {
    if ((outside[node] ?? Infinity) <= length) return;
    outside[node] = length;
    agenda.add(length, node);
  };
  const use = (child: number, sibling: number, packed: number): void => {
    if (child === NONE) return;
    if (users[child].at(-1) !== packed) users[child].push(packed);
    offer(child, plus(agenda.level, sibling === NONE ? 0 : nodes[sibling].length));
  };
  for (let root = 0; root < rootCount; root++) offer(root, 0);
  for (let node = agenda.take(); node !== undefined; node = agenda.take()) {
    if (isDone[node]) continue;
    isDone[node] = 1;
    for (let packed = nodes[node].firstPacked; packed < nodes[node].endPacked; packed++) {
      parents[packed] = node;
      use(lefts[packed], rights[packed], packed);
      use(rights[packed], lefts[packed], packed);
    }
    if (monitor.due) await monitor.pause();
  }
  return { outside: outside as Length[], users, parents };
}

function proofsOf({ machine, nodes, moves }: Nodes, all: readonly Found[]): Proofs {
  return {
    originOf: (fact) => nodes[all[fact].node].from,
    stepsOf(fact) {
      const steps: Step[] = [];
      for (let at = all[fact]; at !== EMPTY; at = at.left as Found) {
        const move = machine.moves[moves[at.packed]];
        const { node, id } = at.right as Found;
        steps.push({ move, to: nodes[at.node].to, child: move.walk ? nodes[node].detail : id });
      }
      return steps.reverse();
    },
  };
}

export async function* pathsOf(forest: Nodes, limit: number, monitor: Monitor): AsyncGenerator<Path, void> {
  const { machine, memoryLimit, nodes, rootCount, lefts, rights } = forest;
  const { outside, users, parents } = await contextsOf(forest, monitor);
  const all: Found[] = [];
  const found = nodes.map((): Found[] => []);
  const prints = new Set<string>();
  const agenda = new Agenda<Candidate>();
  const othersOf = ({ packed, side }: Pick<Candidate, "packed" | "side">): readonly Found[] => {
    const other = (side === "left" ? rights : lefts)[packed];
    return other === NONE ? [EMPTY] : found[other];
  };
  const offer = (candidate: Candidate): void => {
    const { packed, given, at, count } = candidate;
    if (at < count)
      agenda.add(plus(outside[parents[packed]], plus(given.length, othersOf(candidate)[at].length)), candidate);
  };
  const pairUp = (packed: number, side: Candidate["side"], given: Found): void =>
    offer({ packed, side, given, at: 0, count: othersOf({ packed, side }).length });
  const keep = (path: Found): void => {
    checkMemory(all.push(path) * BYTES_PER_PATH + agenda.size * BYTES_PER_CANDIDATE, memoryLimit);
    found[path.node].push(path);
    for (const packed of users[path.node]) {
      if (lefts[packed] === path.node) pairUp(packed, "left", path);
      if (rights[packed] === path.node) pairUp(packed, "right", path);
    }
  };

  for (const [node, { edge }] of nodes.entries())
    if (edge) keep({ ...EMPTY, id: all.length, node, length: 1, print: BigInt(node + 1), shift: BASE });
  for (const [packed, left] of lefts.entries())
    if (left === NONE && rights[packed] === NONE) pairUp(packed, "left", EMPTY);

  const witnesses = new Witnesses(machine.graph, machine.grammar);
  const proofs = proofsOf(forest, all);
  const parked: Candidate[] = [];
  for (let given = 0, cap = 1; given < limit; ) {
    if (monitor.due) await monitor.pause();
    const candidate = agenda.take();
    if (!candidate) return;
    const { packed, side, at } = candidate;
    const node = parents[packed];
    if (found[node].length >= cap) {
      parked.push(candidate);
      continue;
    }
    offer({ ...candidate, at: at + 1 });
    const other = othersOf(candidate)[at];
    const [left, right] = side === "left" ? [candidate.given, other] : [other, candidate.given];
    const print = (left.print * right.shift + right.print) % PRIME;
    const length = plus(left.length, right.length);
    if (prints.size === prints.add(`${node} ${length} ${print.toString(32)}`).size) continue;
    const id = all.length;
    keep({ id, node, length, print, shift: (left.shift * right.shift) % PRIME, packed, left, right });
    if (node >= rootCount) continue;
    yield new Path(await witnesses.derivationOf(proofs, id, monitor, memoryLimit));
    if (++given < cap) continue;
    cap *= 2;
    parked.splice(0).forEach(offer);
  }
}
