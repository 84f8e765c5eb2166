// Witnesses from the top down, once the stages are known. A pair that first appears at stage k has a run through its
// box whose calls are pairs of stage k - 1. One search from one vertex finds that run, and each of its calls is then
// proved in the same way. Stages only fall, so this ends, and it looks at nothing that the witness does not need.
import { Incidence, NO_EDGE } from "../graph/incidence.js";
import { getOrInsert } from "../support/collections.js";
import { Agenda } from "./agenda.js";
import { BEFORE, CHILD, INDEX, Items, MOVE, NONE, STATE, VERTEX } from "./items.js";
import { ANY_INDEX, type Box, indexAfter, type Machine, type Move, mayGoOn, REFUSED } from "./machine.js";
import type { Stages } from "./stages.js";
import type { Proofs, Step } from "./witnesses.js";

/** A call counts as this many edges. Runs with few calls make short witnesses, and leave less to prove. */
const CALL_LENGTH = 6;

interface Fact {
  readonly box: Box;
  readonly from: number;
  readonly to: number;
}

/** An item to extend, or with `call`, a call that it is now time to make. */
interface Task {
  readonly item: number;
  readonly call: Move | undefined;
}

export class Descent implements Proofs {
  readonly #facts: Fact[] = [];
  readonly #numbers = new Map<string, number>();
  readonly #exits = new Map<string, number[] | null>();
  /**
   * By move and then by vertex: the number of the last search in which that call returned there with no index bound.
   */
  readonly #returns = new Map<Move, Int32Array>();
  /** The edges with each index, by the first edge of their family. */
  readonly #byIndex = new Map<number, Incidence>();
  #searches = 0;

  constructor(
    private readonly machine: Machine,
    readonly stages: Stages,
  ) {}

  /** The pair must be in some stage. */
  factOf(box: Box, from: number, to: number): number {
    return getOrInsert(this.#numbers, `${box.start} ${from} ${to}`, () => this.#facts.push({ box, from, to }) - 1);
  }

  originOf(fact: number): number {
    return this.#facts[fact].from;
  }

  stepsOf(fact: number): Step[] {
    const items = new Items();
    const last = this.#search(this.#facts[fact], items);
    const { fields } = items;
    const steps: Step[] = [];
    for (let at = last; fields[at + BEFORE] !== NONE; at = fields[at + BEFORE]) {
      const move = this.machine.moves[fields[at + MOVE]];
      const [from, to] = [fields[fields[at + BEFORE] + VERTEX], fields[at + VERTEX]];
      steps.push({ move, to, child: move.callee ? this.factOf(move.callee, from, to) : fields[at + CHILD] });
    }
    return steps.reverse();
  }

  /**
   * If every move from the state needs an edge with this index, the vertices that have such an edge. Otherwise null.
   */
  #exitsOf(state: number, index: number): number[] | null {
    return getOrInsert(this.#exits, `${state} ${index}`, () => {
      const { edges, indices } = this.machine.graph.parts;
      const moves = this.machine.movesFrom[state];
      if (!moves.every((move) => move.walk && move.isIndexed && !move.dropsBefore)) return null;
      const exits = new Set<number>();
      for (const { walk } of moves) {
        if (!walk) continue;
        const lists = getOrInsert(this.#byIndex, walk.start, () =>
          Incidence.of(edges.index.subarray(walk.start, walk.end), indices.count),
        );
        for (let edge = lists.first(index); edge !== NO_EDGE; edge = lists.after(edge))
          exits.add((walk.backwards ? edges.to : edges.from)[walk.start + edge]);
      }
      return [...exits];
    });
  }

  /** Returns the item that ends the run. */
  #search({ box, from, to }: Fact, items: Items): number {
    const { graph, movesFrom } = this.machine;
    const indices = graph.parts.edges.index;
    const stage = this.stages.stageOf(box, from, to);
    const search = ++this.#searches;
    const agenda = new Agenda<Task>();
    const rowsRead = new Set<string>();
    let last = NONE;

    const reach = (before: number, move: Move, edge: number, vertex: number, carried: number): void => {
      const index = move.dropsAfter ? ANY_INDEX : carried;
      if ((move.to === box.end && vertex !== to) || items.find(0, move.to, vertex, index) !== NONE) return;
      const item = items.add(0, move.to, vertex, index, 0);
      items.fields[item + BEFORE] = before;
      items.fields[item + MOVE] = move.id;
      items.fields[item + CHILD] = edge;
      if (move.to === box.end) last = item;
      else agenda.add((agenda.level as number) + (move.walk ? 1 : 0), { item, call: undefined });
    };

    const returnFromCall = (item: number, move: Move, vertex: number, index: number): void => {
      const table = this.stages.tableOf(move.callee as Box, stage - 1);
      // Equal rows have one handle, and a second copy would lead to no new item.
      const key = `${move.id} ${index} ${table.handles[vertex]}`;
      if (rowsRead.has(key)) return;
      rowsRead.add(key);
      const isBound = index !== ANY_INDEX && !move.dropsAfter;
      const exits = isBound && this.#exitsOf(move.to, index);
      if (exits) {
        for (const exit of exits) if (table.has(vertex, exit)) reach(item, move, NONE, exit, index);
      } else {
        const returns = getOrInsert(this.#returns, move, () => new Int32Array(graph.vertexCount));
        const row = table.row(vertex);
        for (let at = 0; at < row.length; at++) {
          if (returns[row[at]] === search) continue;
          if (!isBound) returns[row[at]] = search;
          if (mayGoOn(movesFrom[move.to], row[at], isBound ? index : ANY_INDEX, indices))
            reach(item, move, NONE, row[at], index);
        }
      }
    };

    agenda.add(0, { item: items.add(0, box.start, from, ANY_INDEX, 0), call: undefined });
    while (last === NONE) {
      const { item, call } = agenda.take() as Task;
      const vertex = items.fields[item + VERTEX];
      for (const move of call ? [call] : movesFrom[items.fields[item + STATE]]) {
        const index = move.dropsBefore ? ANY_INDEX : items.fields[item + INDEX];
        const { walk, callee } = move;
        if (call) returnFromCall(item, move, vertex, index);
        else if (callee) {
          if (stage > 0) agenda.add((agenda.level as number) + CALL_LENGTH, { item, call: move });
        } else if (!walk) {
          if (move.passes?.[vertex] !== 0) reach(item, move, NONE, vertex, index);
        } else
          for (let edge = walk.lists.first(vertex); edge !== NO_EDGE; edge = walk.lists.after(edge)) {
            const its = indexAfter(move, edge, index, indices);
            if (its !== REFUSED) reach(item, move, edge, walk.heads[edge] | 0, its);
          }
      }
    }
    return last;
  }
}
