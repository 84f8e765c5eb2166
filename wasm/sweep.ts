// Settling dirty vertices a 64-bit word at a time, for updates that have many.
import { Bitmap } from "./arrays";
import { Equation, Kind, Term } from "./equation";
import { multiplyAhead } from "./four-russians";
import { settle } from "./gather";
import { EMPTY, Rows } from "./row";

/** The vertices to which a term can give anything. */
function activeIn(term: Term, word: u32): u64 {
  if (term.kind == Kind.BRACKET) return term.bracket.openers.word(word);
  return (term.kind == Kind.COPY ? term.right : term.left).occupied.word(word);
}

/**
 * In sparse graphs, most rows are empty until one term gives them one row of another matrix: a copy, or a product whose
 * left row is a single column. These are settled here, with no union.
 */
export function settleCopies(equation: Equation, dirty: Bitmap, word: u32): void {
  const target = equation.target;
  let once: u64 = 0;
  let twice: u64 = 0;
  for (let term = equation.terms; term; term = term.next) {
    const active = inline.always(activeIn(term, word));
    twice |= once & active;
    once |= active;
  }
  let left = dirty.word(word) & once;
  const candidates = left & ~twice & ~target.occupied.word(word);
  let grown: u64 = 0;
  for (let term = equation.terms; candidates && term; term = term.next) {
    const kind = term.kind;
    if (kind == Kind.BRACKET) continue;
    const rows = term.right.rows;
    for (let bits = candidates & inline.always(activeIn(term, word)); bits; bits &= bits - 1) {
      const vertex = (word << 6) + u32(ctz(bits));
      let taken = vertex;
      if (kind != Kind.COPY) {
        const selector = term.left.row(vertex);
        taken = Rows.column(selector);
        if (!Rows.isSingle(selector) || (kind == Kind.CLOSURE && dirty.has(taken))) continue;
      }
      const row = rows.get(taken);
      left ^= bits & -bits;
      if (row == EMPTY || (term.isLoopless && row == Rows.single(vertex))) continue;
      grown |= bits & -bits;
      target.rows.set(vertex, row);
      if (Rows.hasBase(row)) target.previous.set(vertex, EMPTY);
    }
  }
  dirty.setWord(word, left);
  if (!grown) return;
  target.occupied.setWord(word, target.occupied.word(word) | grown);
  target.changed.setWord(word, target.changed.word(word) | grown);
}

/** Settles the dirty vertices of some words, for an equation with no closure. */
export function settleWords(equation: Equation, dirty: Bitmap, first: u32, end: u32): void {
  for (let term = equation.terms; term; term = term.next)
    if (term.isDense) multiplyAhead(equation, term, dirty, first, end);
  for (let word = first; word < end; word++) {
    if (!dirty.word(word)) continue;
    settleCopies(equation, dirty, word);
    for (let bits = dirty.word(word); bits; bits &= bits - 1) settle(equation, (word << 6) + u32(ctz(bits)));
    dirty.setWord(word, 0);
  }
}
