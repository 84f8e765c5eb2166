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

/** A run ends between two searches once it has this many words, and within one at eight times as many. */
const RUN_WORDS: u32 = 128;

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
    this.endRun(8 * RUN_WORDS);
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

  awaitVertex(vertex: u32, own: u32): void {
    for (let spins: u32 = 0; this.pending.hasAtomically(vertex) && this.tickets.get(vertex) != own; )
      spins = idle(spins);
  }

  awaitColumns(base: Row, own: u32): void {
    for (let at: u32 = 0, end = Rows.blockCount(base) << 1; at < end; at++) {
      const word = 2 * Rows.numbers(base).get(at >> 1) + (at & 1);
      for (
        let bits = load<u64>(Rows.bits(base) + (at << 3)) & this.pending.wordAtomically(word);
        bits;
        bits &= bits - 1
      )
        this.awaitVertex((word << 6) + u32(ctz(bits)), own);
    }
  }

  awaitSuccessors(equation: Equation, vertex: u32, own: u32): void {
    for (let term = equation.terms; term; term = term.next) {
      const row = term.kind == Kind.CLOSURE ? term.left.row(vertex) : EMPTY;
      for (let at: u32 = 0, count = Rows.looseCount(row); at < count; at++)
        this.awaitVertex(Rows.looseColumn(row, at), own);
      const base = Rows.base(row);
      if (base == EMPTY) continue;
      const node = sharedBaseAt(sharedBaseNumber(base, equation.baseSeen(term.left, vertex, base)));
      for (let spins: u32 = 0; node.isPendingFor(own); ) spins = idle(spins);
    }
  }

  settleRun(equation: Equation, run: u32): void {
    const size = equation.target.size;
    for (let position: u32 = run ? this.runEnds.get(run - 1) : 0; position < this.runEnds.get(run); ) {
      const count = this.components.get(position++);
      const nodes = this.components.items.from(position);
      for (let at: u32 = 0; at < count; at++) {
        if (nodes.get(at) < size) this.awaitSuccessors(equation, nodes.get(at), position);
        else this.awaitColumns(sharedBaseAt(nodes.get(at) - size).base, position);
      }
      settleComponent(equation, nodes, count);
      for (let at: u32 = 0; at < count; at++) {
        if (nodes.get(at) < size) this.pending.removeAtomically(nodes.get(at));
        else sharedBaseAt(nodes.get(at) - size).dropTicket();
      }
      position += count;
    }
  }

  release(): void {
    this.components.release();
    this.runEnds.release();
    this.pending.release();
    this.tickets.release();
    release(changetype<usize>(this));
  }
}
