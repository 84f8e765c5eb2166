// A recursive state machine for one graph: the automata of the rules, with their terminals matched to edges, and with
// runs of ε-arcs folded into the moves around them.
import { type Grammar, isIndexed, type Terminal, terminalKey } from "../grammar/grammar.js";
import { refuseSetOperators } from "../grammar/set-operators.js";
import type { Graph } from "../graph/graph.js";
import { Incidence, NO_EDGE } from "../graph/incidence.js";
import { type Match, matchTerminal, walks } from "../graph/match.js";
import { getOrInsert } from "../support/collections.js";
import { type Arc, Automata, type Event, type Slot } from "./automata.js";
import type { Recursion } from "./recursion.js";

/** Folding stops at a state with more arcs than this, and after this many states, so the machine stays linear in size. */
const MOST_FOLDED = 48;

/** The index of a search that has not bound one. */
export const ANY_INDEX = -1;

/** The automaton of a nonterminal. */
export interface Box {
  readonly name: string;
  readonly start: number;
  /** It has no moves. */
  readonly end: number;
}

/** The edges that a terminal matches, listed by the vertex that they leave. */
export interface Walk extends Match {
  readonly lists: Incidence;
  /** The vertex that each edge leads to. */
  readonly heads: Uint32Array;
}

/** A transition: it walks an edge, calls a box, or stays at its vertex. */
export interface Move {
  readonly id: number;
  readonly to: number;
  readonly walk: Walk | undefined;
  readonly callee: Box | undefined;
  /** For a vertex test, which stays where it is: 1 at each vertex that may take the move. */
  readonly passes: Uint8Array | undefined;
  /** Whether its symbol takes the index. */
  readonly isIndexed: boolean;
  /** Whether the index is dropped before its symbol, and after it. */
  readonly dropsBefore: boolean;
  readonly dropsAfter: boolean;
  readonly eventsBefore: readonly Event[];
  readonly eventsAfter: readonly Event[];
  readonly slot: Slot | undefined;
}

/** What `indexAfter` says of an edge that a move cannot walk. */
export const REFUSED = -2;

/** The index that a search has after a move walks an edge. `indices` are those of the graph's edges. */
export function indexAfter({ walk, isIndexed }: Move, edge: number, index: number, indices: Uint32Array): number {
  if (!walks(walk as Walk, edge)) return REFUSED;
  if (!isIndexed) return index;
  return index === ANY_INDEX || indices[edge] === index ? indices[edge] | 0 : REFUSED;
}

/** Looking at more moves and edges than this costs more than adding an item. */
const MAX_LOOKAHEAD = 24;

/**
 * Whether any move may be possible at a vertex: one symbol of lookahead. In `a S b`, most results of S end where no `b`
 * edge starts, and need no item.
 */
export function mayGoOn(moves: readonly Move[], vertex: number, index: number, indices: Uint32Array): boolean {
  let looks = MAX_LOOKAHEAD - moves.length;
  for (let at = 0; at < moves.length; at++) {
    const move = moves[at];
    if (!move.walk || looks < 0) return true;
    const { lists } = move.walk;
    for (let edge = lists.first(vertex); edge !== NO_EDGE; edge = lists.after(edge))
      if (looks-- < 0 || indexAfter(move, edge, move.dropsBefore ? ANY_INDEX : index, indices) !== REFUSED) return true;
  }
  return moves.length === 0;
}

/** A run of ε-arcs. `drops` says that it passes through a state which keeps no index. */
interface Run {
  readonly state: number;
  readonly drops: boolean;
  readonly events: readonly Event[];
  readonly slot?: Slot;
}

export class Machine {
  readonly moves: Move[] = [];
  readonly movesFrom: Move[][] = [];
  /** The start symbol, with whatever index. */
  readonly root: Box;
  /** The boxes that moves call. */
  readonly callees = new Map<string, Box>();
  readonly #automata: Automata;
  readonly #matches = new Map<string, Match | undefined>();
  readonly #unfolded = new Set<number>();

  /** With `recursion` the machine is quicker to search. Without it, it has one run for each derivation. */
  constructor(
    readonly graph: Graph,
    readonly grammar: Grammar,
    readonly recursion?: Recursion,
  ) {
    refuseSetOperators(grammar, "the search for paths");
    this.#automata = new Automata(grammar, recursion);
    this.root = this.#newBox(grammar.start, false);
    // The set grows while it is walked.
    for (const state of this.#unfolded) this.movesFrom[state] = this.#movesOf(state);
  }

  #newBox(name: string, isBound: boolean): Box {
    const box = { name, start: this.#automata.addState(isBound), end: this.#automata.addState(isBound) };
    this.#automata.write(name, box.start, box.end);
    this.#unfolded.add(box.start);
    while (this.movesFrom.length < this.#automata.states.length) this.movesFrom.push([]);
    return box;
  }

  #boxOf(name: string): Box {
    const isRoot = name === this.root.name && !isIndexed(name);
    return getOrInsert(this.callees, name, () => (isRoot ? this.root : this.#newBox(name, isIndexed(name))));
  }

  #extended({ drops, events, slot }: Run, arc: Arc): Run {
    return {
      state: arc.to,
      drops: drops || !this.#automata.states[arc.to].isBound,
      events: arc.event ? [...events, arc.event] : events,
      slot: arc.slot ?? slot,
    };
  }

  #movesOf(from: number): Move[] {
    const { states } = this.#automata;
    const runs: Run[] = [{ state: from, drops: !states[from].isBound, events: [] }];
    const seen = new Set<number>();
    const moves: Move[] = [];
    for (const run of runs)
      for (const arc of states[run.state].arcs) {
        if (arc.symbol) {
          moves.push(...this.#moveAlong(run, arc));
          continue;
        }
        const next = this.#extended(run, arc);
        const key = 2 * next.state + Number(next.drops);
        // Each rule that ends here is a derivation of its own.
        if (seen.has(key) && (this.recursion || !next.slot)) continue;
        seen.add(key);
        const { length } = states[next.state].arcs;
        if (length > 0 && (!this.recursion || Math.max(length, runs.length) <= MOST_FOLDED)) runs.push(next);
        else moves.push(...this.#moveAlong(next, { to: next.state, slot: next.slot }));
      }
    return moves;
  }

  /** The move that follows a run and then an arc. There is none for a terminal that matches no edge. */
  #moveAlong(before: Run, { symbol, to, slot }: Arc): Move[] {
    const { states } = this.#automata;
    const match = symbol?.kind === "terminal" ? this.#matchOf(symbol) : undefined;
    const passes = match?.passes;
    if (symbol?.kind === "terminal" && !passes && (!match || match.start === match.end)) return [];
    let after: Run = { state: to, drops: !states[to].isBound, events: [] };
    for (let folded = 0; folded < MOST_FOLDED; folded++) {
      const { arcs } = states[after.state];
      if (arcs.length !== 1 || arcs[0].symbol) break;
      after = this.#extended(after, arcs[0]);
    }
    const move: Move = {
      id: this.moves.length,
      to: after.state,
      walk: match && !passes ? this.#walkOf(match) : undefined,
      passes,
      callee: symbol?.kind === "nonterminal" ? this.#boxOf(symbol.name) : undefined,
      isIndexed: symbol !== undefined && isIndexed(symbol.name),
      dropsBefore: before.drops,
      dropsAfter: after.drops,
      eventsBefore: before.events,
      eventsAfter: after.events,
      slot,
    };
    this.moves.push(move);
    this.#unfolded.add(move.to);
    return [move];
  }

  #matchOf(terminal: Terminal): Match | undefined {
    return getOrInsert(this.#matches, terminalKey(terminal), () => matchTerminal(this.graph, terminal));
  }

  #walkOf({ start, end, backwards, admits }: Match): Walk {
    const { from, to } = this.graph.parts.edges;
    const lists = Incidence.of(backwards ? to : from, this.graph.vertexCount);
    return { start, end, backwards, admits, lists, heads: backwards ? from : to };
  }
}
