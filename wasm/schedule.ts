// A closure's components, in an order that they can be settled in, for a team of threads to work through.
//
// The threads take runs of components in that order, so a component waits only for those that another thread has in
// hand. Until a node is settled, its ticket is its component's position plus one.
import { Bitmap, Stack, Words } from "./arrays";
import { settleComponent } from "./component";
import { Equation, Kind } from "./equation";
import { create, release } from "./heap";
import { EMPTY, Row, Rows } from "./row";
import { sharedBaseAt, sharedBaseNumber } from "./shared-bases";
import { idle } from "./sync";

/** A run ends between two searches once it has this many words, and within one at twice as many. */
const RUN_WORDS: u32 = 1024;

/** The tickets of this thread's run that were not ready at first. */
const putOff = Stack.empty();

@unmanaged
export class Schedule {
  /** Each component's size, then its nodes. */
  components: Stack;
  /** Where in `components` each run ends. */
  runEnds: Stack;
  /** The vertices that have a ticket. */
  pending: Bitmap;
  tickets: Words;

  static empty(size: u32): Schedule {
    const schedule = create<Schedule>();
    schedule.components = Stack.empty();
    schedule.runEnds = Stack.empty();
    schedule.pending = Bitmap.empty(size);
    schedule.tickets = Words.uninitialized(size);
    return schedule;
  }

  add(size: u32, nodes: Words, count: u32): void {
    this.endRun(2 * RUN_WORDS);
    this.components.push(count);
    const ticket = this.components.length;
    for (let at: u32 = 0; at < count; at++) {
      const node = nodes.get(at);
      this.components.push(node);
      if (node >= size) sharedBaseAt(node - size).ticket = ticket;
      else {
        this.pending.add(node);
        this.tickets.set(node, ticket);
      }
    }
  }

  /** Ends the last run if it has at least this many words. */
  endRun(words: u32 = RUN_WORDS): void {
    const start = this.runEnds.length ? this.runEnds.get(this.runEnds.length - 1) : 0;
    if (this.components.length - start >= words) this.runEnds.push(this.components.length);
  }

  isWaitingOn(vertex: u32, own: u32): bool {
    return this.pending.hasAtomically(vertex) && this.tickets.get(vertex) != own;
  }

  isBaseReady(base: Row, own: u32): bool {
    for (let at: u32 = 0, end = Rows.blockCount(base) << 1; at < end; at++) {
      const word = 2 * Rows.numbers(base).get(at >> 1) + (at & 1);
      for (
        let bits = load<u64>(Rows.bits(base) + (at << 3)) & this.pending.wordAtomically(word);
        bits;
        bits &= bits - 1
      )
        if (this.isWaitingOn((word << 6) + u32(ctz(bits)), own)) return false;
    }
    return true;
  }

  isVertexReady(equation: Equation, vertex: u32, own: u32): bool {
    for (let term = equation.terms; term; term = term.next) {
      const row = term.kind == Kind.CLOSURE ? term.left.row(vertex) : EMPTY;
      for (let at: u32 = 0, count = Rows.looseCount(row); at < count; at++)
        if (this.isWaitingOn(Rows.looseColumn(row, at), own)) return false;
      const base = Rows.base(row);
      if (
        base != EMPTY &&
        sharedBaseAt(sharedBaseNumber(base, equation.baseSeen(term.left, vertex, base))).isPendingFor(own)
      )
        return false;
    }
    return true;
  }

  /** Settles the component with this ticket, unless it must wait for another and may not. Returns whether it did. */
  settle(equation: Equation, ticket: u32, mayWait: bool): bool {
    const size = equation.target.size;
    const count = this.components.get(ticket - 1);
    const nodes = this.components.items.from(ticket);
    for (let at: u32 = 0, spins: u32 = 0; at < count; ) {
      const node = nodes.get(at);
      if (
        node < size
          ? this.isVertexReady(equation, node, ticket)
          : this.isBaseReady(sharedBaseAt(node - size).base, ticket)
      )
        at++;
      else if (mayWait) spins = idle(spins);
      else return false;
    }
    settleComponent(equation, nodes, count);
    for (let at: u32 = 0; at < count; at++) {
      if (nodes.get(at) < size) this.pending.removeAtomically(nodes.get(at));
      else sharedBaseAt(nodes.get(at) - size).dropTicket();
    }
    return true;
  }

  settleRun(equation: Equation, run: u32): void {
    putOff.length = 0;
    for (
      let at: u32 = run ? this.runEnds.get(run - 1) : 0;
      at < this.runEnds.get(run);
      at += 1 + this.components.get(at)
    )
      if (!this.settle(equation, at + 1, false)) putOff.push(at + 1);
    for (let at: u32 = 0; at < putOff.length; at++) this.settle(equation, putOff.get(at), true);
  }

  release(): void {
    this.components.release();
    this.runEnds.release();
    this.pending.release();
    this.tickets.release();
    release(changetype<usize>(this));
  }
}
