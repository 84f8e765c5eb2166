// Lower bounds on the edges that a run still needs to reach one target, which make the parser an A* search.
//
// They are the exact distances in a looser machine, which ignores indices and lets a call return to any of its callers.
// That machine is finite, so one breadth-first search back from the target finds them all. No move lowers a bound by
// more than its own length, so an item is still shortest when it is taken.
import { Incidence, NO_EDGE } from "../graph/incidence.js";
import { getOrInsert } from "../support/collections.js";
import type { Monitor } from "../support/monitor.js";
import type { Runnable } from "./anchored.js";
import type { Walk } from "./machine.js";

/** By state and then by vertex. */
export type Estimates = readonly Int32Array[];

/** The estimate where the target cannot be reached. */
export const UNREACHABLE = 2 ** 30 - 1;

const STEPS_AT_ONCE = 4096;

/** A move into a state, seen from that state. Without `edges`, it stays at its vertex. */
interface Entrance {
  readonly from: number;
  readonly edges: { readonly lists: Incidence; readonly tails: Uint32Array } | undefined;
}

/** The states that a run can be in, each with the moves into it. */
function entrancesOf({ graph, root, movesFrom }: Runnable): Map<number, Entrance[]> {
  const entrances = new Map<number, Entrance[]>([root.start, root.end].map((state) => [state, []]));
  const add = (from: number, to: number, edges?: Entrance["edges"]) =>
    getOrInsert(entrances, to, () => []).push({ from, edges });
  const known = new Map<string, Entrance["edges"]>();
  const edgesOf = (walk: Walk): Entrance["edges"] =>
    getOrInsert(known, `${walk.start} ${walk.end} ${walk.backwards}`, () => {
      const { from, to } = graph.edgesIn(walk);
      return { lists: Incidence.of(walk.backwards ? from : to, graph.vertexCount), tails: walk.backwards ? to : from };
    });
  // The map grows while it is walked.
  for (const from of entrances.keys())
    for (const { to, walk, callee } of movesFrom[from]) {
      if (callee) add(from, callee.start);
      add(callee ? callee.end : from, to, walk && edgesOf(walk));
      if (callee) getOrInsert(entrances, callee.end, () => []);
    }
  return entrances;
}

/** About how many numbers the estimates of a machine have. */
export const estimateCount = ({ graph, moves }: Runnable): number =>
  graph.vertexCount * new Set(moves.map(({ to }) => to)).size;

export async function estimatesFor(machine: Runnable, target: number, monitor: Monitor): Promise<Estimates> {
  const { graph, root } = machine;
  const entrances = entrancesOf(machine);
  const estimates: Int32Array[] = [];
  for (const state of entrances.keys()) estimates[state] = new Int32Array(graph.vertexCount).fill(UNREACHABLE);
  /** Stacks of (state, vertex), at this distance and at the next. */
  let [near, far]: number[][] = [[root.end, target], []];
  let distance = 0;
  estimates[root.end][target] = 0;

  function stepBack(state: number, vertex: number): void {
    for (const { from, edges } of entrances.get(state) as Entrance[]) {
      const known = estimates[from];
      if (edges)
        for (let edge = edges.lists.first(vertex); edge !== NO_EDGE; edge = edges.lists.after(edge)) {
          const tail = edges.tails[edge];
          if (known[tail] !== UNREACHABLE) continue;
          known[tail] = distance + 1;
          far.push(from, tail);
        }
      else if (known[vertex] > distance) {
        known[vertex] = distance;
        near.push(from, vertex);
      }
    }
  }

  for (let steps = 1; near.length > 0; steps++) {
    const vertex = near.pop() as number;
    const state = near.pop() as number;
    if (estimates[state][vertex] === distance) stepBack(state, vertex);
    if (near.length === 0) [near, far, distance] = [far, near, distance + 1];
    if (steps % STEPS_AT_ONCE === 0 && monitor.due) await monitor.pause();
  }
  return estimates;
}
