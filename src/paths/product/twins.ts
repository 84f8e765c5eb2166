// States that have the same moves to the same states. Writing a nonterminal out in several places makes many, which
// differ only in their events. A product keeps one state of each set, so its searches have fewer nodes to visit.
import { getOrInsert } from "../../support/collections.js";
import type { Machine, Move } from "../machine.js";

/** Each pass may make twins of the states before those that it merged. Stopping early only leaves some unmerged. */
const MOST_PASSES = 8;

export class Twins {
  /** By state: the twin that stands for it. */
  readonly kept: number[];
  readonly #numbers = new Map<unknown, number>();
  /** By move: a number that it shares with the moves that do the same. */
  #kinds: number[] = [];

  constructor(private readonly machine: Machine) {
    this.kept = machine.movesFrom.map((_, state) => state);
    for (let pass = 0; pass < MOST_PASSES && this.#merge(); pass++);
  }

  /** The move from a state that does what one of its twin's moves does. */
  moveFrom(state: number, { id }: Move): Move {
    return this.machine.movesFrom[state].find((own) => this.#kinds[own.id] === this.#kinds[id]) as Move;
  }

  #numberOf(value: unknown): number {
    return getOrInsert(this.#numbers, value, () => this.#numbers.size);
  }

  #kindOf({ to, walk, callee, passes, isIndexed, dropsBefore, dropsAfter }: Move): number {
    const symbol = [walk?.start, walk?.end, walk?.backwards, callee?.start, this.#numberOf(walk?.admits ?? passes)];
    return this.#numberOf([this.kept[to], symbol, isIndexed, dropsBefore, dropsAfter].join());
  }

  /** Says whether it found new twins. A box's end has no moves, and is never merged. */
  #merge(): boolean {
    const { moves, movesFrom } = this.machine;
    this.#kinds = moves.map((move) => this.#kindOf(move));
    const firstWith = new Map<string, number>();
    let hasMerged = false;
    for (const [state, own] of movesFrom.entries()) {
      if (own.length === 0) continue;
      const kinds = [...new Set(own.map(({ id }) => this.#kinds[id]))].sort().join();
      const twin = getOrInsert(firstWith, kinds, () => state);
      hasMerged ||= twin !== this.kept[state];
      this.kept[state] = twin;
    }
    return hasMerged;
  }
}
