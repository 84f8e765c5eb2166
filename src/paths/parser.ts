// GLL parsing of a graph (Grigorev and Ragozina), on a recursive state machine, in order of length.
//
// An item is GLL's descriptor, and a call is a node of its graph-structured stack: one for each box, vertex and index,
// with the items that wait for it and the items that it has ended in.
//
// Items are taken by the length of their run, plus the least length at which their call is made. That is Knuth's
// extension of Dijkstra's algorithm: when an item is taken its run is the shortest, and nothing is looked at that lies
// further from the start than the answer does. Estimates of what is left, if given, are added: see estimates.ts.
// For linear grammars, see anchored.ts.
import { NO_EDGE } from "../graph/incidence.js";
import type { Monitor } from "../support/monitor.js";
import { Agenda } from "./agenda.js";
import { isContinuation, type Runnable } from "./anchored.js";
import { type Estimates, UNREACHABLE } from "./estimates.js";
import { BEFORE, CALL, CHILD, FIELD_BITS, INDEX, Items, LINK, MOVE, NONE, STATE, VERTEX } from "./items.js";
import { type Length, plus } from "./length.js";
import { ANY_INDEX, type Box, indexAfter, type Move, mayGoOn, REFUSED, type Walk } from "./machine.js";
import type { Proofs, Step } from "./witnesses.js";

const STEPS_AT_ONCE = 512;

// A call is stored among the items, with NONE in its CALL field. Its length is that of the shortest run that makes it.
// It reuses three fields: for its list of waiting items, the last item that ended it, and its box's end state.
const WAITING = BEFORE;
const LAST_END = CHILD;
const END_STATE = MOVE;
/**
 * An item's LINK is NONE until it leaves the agenda. It is then this, or the previous item that ended the same call.
 */
const NO_LINK = -2;

export interface ParserOptions {
  readonly memoryLimit?: number;
  /** The parser then finds only what can lead to their target. */
  readonly estimates?: Estimates;
  /** Called for every step, even one that is not the shortest way to its item. A forest is built from these. */
  readonly onStep?: (item: number, before: number, move: Move, child: number) => void;
}

export class Parser implements Proofs {
  readonly items: Items;
  /** Returns from calls, less the calls made. It measures the part of the work that can be cubic in the vertices. */
  joins = 0;
  #steps = 0;
  readonly #agenda = new Agenda<number>();
  /** Linked lists of (item, move, next). */
  readonly #waiting: number[] = [];
  readonly #indices: Uint32Array;
  readonly #estimates: ParserOptions["estimates"];
  readonly #onStep: ParserOptions["onStep"];

  constructor(
    private readonly machine: Runnable,
    { memoryLimit, estimates, onStep }: ParserOptions = {},
  ) {
    this.items = new Items(memoryLimit);
    this.#indices = machine.graph.parts.edges.index;
    this.#estimates = estimates;
    this.#onStep = onStep;
  }

  /** Calls the start symbol at a vertex. */
  start(vertex: number): number {
    return this.#call(this.machine.root, vertex, ANY_INDEX, 0);
  }

  /** The item in which a call of the start symbol ends at `vertex`, once its shortest run is known, or else NONE. */
  endAt(call: number, vertex: number): number {
    const item = this.items.find(call, this.machine.root.end, vertex, ANY_INDEX);
    return item !== NONE && this.items.fields[item + LINK] !== NONE ? item : NONE;
  }

  /** The items that a call has ended in, by ascending vertex. */
  endsOf(call: number): number[] {
    const { fields } = this.items;
    const ends = [];
    for (let item = fields[call + LAST_END]; item >= 0; item = fields[item + LINK]) ends.push(item);
    return ends.sort((a, b) => fields[a + VERTEX] - fields[b + VERTEX]);
  }

  isEnd(item: number): boolean {
    const { fields } = this.items;
    return fields[item + STATE] === fields[fields[item + CALL] + END_STATE];
  }

  originOf(item: number): number {
    return this.vertexOf(this.items.fields[item + CALL]);
  }

  vertexOf(item: number): number {
    return this.items.fields[item + VERTEX];
  }

  stepsOf(item: number): Step[] {
    const { fields } = this.items;
    const runs: Step[][] = [];
    for (let last = item; last !== NONE; ) {
      const run: Step[] = [];
      for (let at = last; fields[at + BEFORE] !== NONE; at = fields[at + BEFORE])
        run.push({ move: this.machine.moves[fields[at + MOVE]], child: fields[at + CHILD], to: fields[at + VERTEX] });
      last = isContinuation(run[0].move) ? (run.shift() as Step).child : NONE;
      runs.push(run.reverse());
    }
    return runs.length === 1 ? runs[0] : runs.flat();
  }

  /** Searches until `isDone`, and returns whether anything may be left to search. Each length is a round. */
  async run(monitor: Monitor, isDone?: () => boolean): Promise<boolean> {
    while (!isDone?.()) {
      if (!this.#runSome(monitor)) return false;
      if (monitor.due) await monitor.pause();
    }
    return true;
  }

  #runSome(monitor: Monitor): boolean {
    const agenda = this.#agenda;
    for (const first = this.#steps; this.#steps - first < STEPS_AT_ONCE; this.#steps++) {
      const { level } = agenda;
      const item = agenda.take();
      if (item === undefined) return false;
      if (agenda.level !== level) monitor.rounds++;
      if (this.items.fields[item + LINK] !== NONE) continue;
      this.items.fields[item + LINK] = NO_LINK;
      if (this.isEnd(item)) this.#end(item);
      else this.#extend(item);
    }
    return true;
  }

  #estimateAt(state: number, vertex: number): number {
    return this.#estimates ? this.#estimates[state][vertex] : 0;
  }

  /** With estimates, a shorter run may come to a call later, though never after the call has begun. */
  #call({ start, end }: Box, vertex: number, index: number, length: Length): number {
    const { items } = this;
    let call = items.find(NONE, start, vertex, index);
    if (call !== NONE && items.lengthOf(call) <= length) return call;
    if (call === NONE) {
      call = items.add(NONE, start, vertex, index, length);
      items.fields[call + END_STATE] = end;
      items.add(call, start, vertex, index, 0);
    }
    items.lengths[call >> FIELD_BITS] = length;
    const estimate = this.#estimateAt(start, vertex);
    if (estimate !== UNREACHABLE) this.#agenda.add(plus(length, estimate), items.find(call, start, vertex, index));
    return call;
  }

  #extend(item: number): void {
    const { items } = this;
    const vertex = items.fields[item + VERTEX];
    const moves = this.machine.movesFrom[items.fields[item + STATE]];
    for (let at = 0; at < moves.length; at++) {
      const move = moves[at];
      const index = move.dropsBefore ? ANY_INDEX : items.fields[item + INDEX];
      if (move.walk) this.#walk(item, move, move.walk, index);
      else if (move.callee) {
        const length = plus(items.lengthOf(items.fields[item + CALL]), items.lengthOf(item));
        const call = this.#call(move.callee, vertex, move.isIndexed ? index : ANY_INDEX, length);
        this.joins--;
        items.fields[call + WAITING] = this.#waiting.push(item, move.id, items.fields[call + WAITING]) - 3;
        for (let end = items.fields[call + LAST_END]; end >= 0; end = items.fields[end + LINK])
          this.#resume(item, move, end);
      } else if (move.passes?.[vertex] !== 0) this.#step(item, move, NONE, vertex, index, 0);
    }
  }

  #walk(item: number, move: Move, { lists, heads }: Walk, index: number): void {
    for (let edge = lists.first(this.vertexOf(item)); edge !== NO_EDGE; edge = lists.after(edge)) {
      const its = indexAfter(move, edge, index, this.#indices);
      this.#steps++;
      if (its !== REFUSED) this.#step(item, move, edge, heads[edge] | 0, its, 1);
    }
  }

  #end(item: number): void {
    const { fields } = this.items;
    const waiting = this.#waiting;
    const call = fields[item + CALL];
    if (fields[call + LAST_END] !== NONE) fields[item + LINK] = fields[call + LAST_END];
    fields[call + LAST_END] = item;
    for (let at = fields[call + WAITING]; at !== NONE; at = waiting[at + 2])
      this.#resume(waiting[at], this.machine.moves[waiting[at + 1]], item);
  }

  #resume(item: number, move: Move, end: number): void {
    const { fields } = this.items;
    const index = move.isIndexed ? fields[end + INDEX] : move.dropsBefore ? ANY_INDEX : fields[item + INDEX];
    this.joins++;
    this.#steps++;
    const vertex = fields[end + VERTEX];
    if (mayGoOn(this.machine.movesFrom[move.to], vertex, move.dropsAfter ? ANY_INDEX : index, this.#indices))
      this.#step(item, move, end, vertex, index, this.items.lengthOf(end));
  }

  #step(before: number, move: Move, child: number, vertex: number, carried: number, added: Length): void {
    const { items } = this;
    const estimate = this.#estimateAt(move.to, vertex);
    if (estimate === UNREACHABLE) return;
    const call = items.fields[before + CALL];
    const index = move.dropsAfter ? ANY_INDEX : carried;
    const length = plus(items.lengthOf(before), added);
    const known = items.find(call, move.to, vertex, index);
    const item = known === NONE ? items.add(call, move.to, vertex, index, length) : known;
    this.#onStep?.(item, before, move, child);
    if (known !== NONE && items.lengthOf(item) <= length) return;
    items.lengths[item >> FIELD_BITS] = length;
    items.fields[item + BEFORE] = before;
    items.fields[item + MOVE] = move.id;
    items.fields[item + CHILD] = child;
    this.#agenda.add(plus(plus(items.lengthOf(call), length), estimate), item);
  }
}
