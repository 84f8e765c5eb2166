// Makes the search of a linear grammar breadth-first, as in the terminal-anchored index of Alpay and Sarioglu.
//
// In `S -> a* S b`, one call of S can reach n vertices along `a*`, call S at each, and get n results from each: n³
// joins in all. Here the rest of the rule is itself called after every edge. Each call then waits for one other call
// for each edge that leaves its vertex, and the whole search takes O(states · edges · vertices).
import { groupBy, reachable } from "../support/collections.js";
import type { Machine, Move } from "./machine.js";

export type Runnable = Pick<Machine, "graph" | "root" | "moves" | "movesFrom">;

/** Whether a move calls the rest of its own box, which is no nonterminal. */
export const isContinuation = ({ callee, slot }: Move): boolean => callee !== undefined && slot === undefined;

/** The rewritten machine, or the same one if it is not linear: if some run of a box can make two calls. */
export function anchoredIfLinear(machine: Machine): Runnable {
  const { graph, root } = machine;
  const sources = machine.movesFrom.flatMap((moves, from) => moves.map((move) => ({ from, move })));
  const into = groupBy(sources, ({ move }) => move.to);
  // The states that can still reach a call.
  const calling = sources.flatMap(({ from, move }) => (move.callee ? [from] : []));
  const beforeCall = reachable(calling, (state) => into.get(state)?.map(({ from }) => from) ?? []);
  if (machine.moves.some(({ callee, to }) => callee && beforeCall.has(to))) return machine;

  const moves = [...machine.moves];
  const movesFrom = [...machine.movesFrom];
  const anchors = new Map<number, number>();
  for (const { name, start, end } of new Set([root, ...machine.callees.values()])) {
    const states = new Set([start]);
    for (const state of states) {
      const onward = machine.movesFrom[state].filter(({ to }) => beforeCall.has(to));
      for (const { to } of onward) states.add(to);
      if (state === start || onward.length === 0) continue;
      const rest: Move = {
        id: moves.length,
        to: end,
        walk: undefined,
        passes: undefined,
        callee: { name, start: state, end },
        isIndexed: true,
        dropsBefore: false,
        dropsAfter: false,
        eventsBefore: [],
        eventsAfter: [],
        slot: undefined,
      };
      moves.push(rest);
      anchors.set(state, movesFrom.push([rest]) - 1);
    }
  }
  for (const move of machine.moves) moves[move.id] = { ...move, to: anchors.get(move.to) ?? move.to };
  return { graph, root, moves, movesFrom: movesFrom.map((own) => own.map(({ id }) => moves[id])) };
}
