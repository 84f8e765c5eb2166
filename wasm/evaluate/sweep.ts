// Evaluating pending rows a 64-bit word at a time, for an equation none of whose other operands has any.
import { Locality } from "../matrix/locality";
import { Bitmap, firstOf } from "../memory/bitmap";
import { Work } from "../memory/work";
import { EMPTY, Rows } from "../rows/row";
import { Equation, Kind, Term } from "./equation";
import { multiplyAhead } from "./four-russians";
import { AS_THEY_ARE, evaluate } from "./gather";
import { prefetch } from "./prefetch";

/** The vertices of a word to which a term can give anything. */
function activeIn(term: Term, word: u32): u64 {
  return term.kind == Kind.IDENTITY ? u64.MAX_VALUE : term.active.word(word);
}

/**
 * In sparse graphs, most rows are empty until one term gives them one row that exists already: a copy, or a product
 * whose left row is a single column. These are finished here, with no union.
 */
export function finishCopies(equation: Equation, pending: Bitmap, word: u32): void {
  const target = equation.target;
  let once: u64 = 0;
  let twice: u64 = 0;
  for (let term = equation.terms; term; term = term.next) {
    const active = inline.always(activeIn(term, word));
    twice |= once & active;
    once |= active;
  }
  let remaining = pending.word(word) & once;
  const candidates = remaining & ~twice & ~target.occupied.word(word);
  let grown: u64 = 0;
  for (let term = equation.terms; candidates && term; term = term.next) {
    const kind = term.kind;
    if (kind > Kind.IDENTITY) continue;
    for (let bits = candidates & inline.always(activeIn(term, word)); bits; bits &= bits - 1) {
      const vertex = firstOf(word, bits);
      let row = kind == Kind.IDENTITY ? Rows.single(vertex) : term.left.row(vertex);
      if (kind == Kind.PRODUCT) {
        if (!Rows.isSingle(row) || (term.right == target && pending.has(Rows.column(row)))) continue;
        row = term.right.row(Rows.column(row));
      }
      remaining ^= bits & -bits;
      if (row == EMPTY || (kind == Kind.LOOPLESS && row == Rows.single(vertex))) continue;
      grown |= bits & -bits;
      target.rows.set(vertex, row);
    }
  }
  Work.add(popcnt(candidates));
  pending.setWord(word, remaining);
  if (!grown) return;
  // Their entries in `previous` are EMPTY still, since they never had a row.
  target.occupied.addWord(word, grown);
  if (target.previous) target.changed.addWord(word, grown);
  if (!target.hasRows) target.hasRows = true;
}

/** Finishes the pending rows of some words, for an equation with no closure. */
export function finishWords(equation: Equation, pending: Bitmap, first: u32, end: u32): void {
  for (let term = equation.terms; term; term = term.next)
    if (term.isDense) multiplyAhead(equation, term, pending, first, end);
  for (let word = first; word < end; word++) {
    if (!pending.word(word)) continue;
    if (equation.locality & Locality.SCATTERED) prefetch(equation, word, pending.word(word));
    finishCopies(equation, pending, word);
    for (let bits = pending.word(word); bits; bits &= bits - 1) evaluate(equation, firstOf(word, bits), AS_THEY_ARE);
    pending.setWord(word, 0);
  }
}
