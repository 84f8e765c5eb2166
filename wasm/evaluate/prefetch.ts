// On a large graph without locality, nearly every read of a row misses the cache, and a search takes those misses one
// after another. So before a word of rows is evaluated, the rows that they will read are touched, a level at a time, in
// loops without a branch on what they load. The processor then overlaps the misses. Nothing is changed.

import { Matrix, UNSTARTED } from "../matrix/matrix";
import { Words } from "../memory/arrays";
import { Bitmap, firstOf } from "../memory/bitmap";
import { Rows } from "../rows/row";
import { Equation, Kind, Term } from "./equation";

/** All that is touched must still be in the cache when it is used. */
const MAX_VERTICES: u32 = 4096;
const MAX_DEPTH: u32 = 8;
/** Each term of each level may lead to another level, so their number is bounded too. */
const MAX_LEVELS: u32 = 64;

let levelsLeft: u32 = 0;

/** The vertices of each level, end to end, and the rows of the level at hand. */
const vertices = Words.uninitialized(MAX_VERTICES + 16);
const rows = Words.uninitialized(MAX_VERTICES + 16);
/** Takes what was loaded, so that no compiler leaves the loads out. */
const sink = Words.uninitialized(1);

function touchRows(matrix: Matrix, first: u32, end: u32): void {
  const handles = matrix.rows;
  const level = vertices;
  const out = rows;
  let sum: u32 = 0;
  for (let at = first; at < end; at++) out.set(at, handles.get(level.get(at)));
  for (let at = first; at < end; at++) sum += Rows.touch(out.get(at));
  sink.set(0, sum);
}

/** Touches an operand's rows at the vertices from `first` up to `end`, and what the pending ones will read. */
function prefetchOperand(operand: Matrix, first: u32, end: u32, depth: u32): void {
  if (operand.pending > UNSTARTED && depth < MAX_DEPTH && levelsLeft > 0) {
    levelsLeft--;
    const pending = changetype<Bitmap>(operand.pending);
    const level = vertices;
    let next = end;
    for (let at = first; at < end && next < MAX_VERTICES; at++) {
      level.set(next, level.get(at));
      next += u32(pending.has(level.get(at)));
    }
    if (next > end) prefetchTerms(Equation.of(operand), end, next, depth + 1);
  }
  touchRows(operand, first, end);
}

function prefetchSelected(term: Term, first: u32, end: u32, depth: u32): void {
  let next = end;
  for (let at = first; at < end && next < MAX_VERTICES; at++)
    next += Rows.copyInline(rows.get(at), vertices.from(next));
  prefetchOperand(term.right, end, next, depth);
}

function prefetchTerms(equation: Equation, first: u32, end: u32, depth: u32): void {
  for (let term = equation.terms; term; term = term.next) {
    if (!term.left) continue;
    prefetchOperand(term.left, first, end, depth);
    if (term.kind == Kind.PRODUCT) prefetchSelected(term, first, end, depth);
  }
}

export function prefetch(equation: Equation, word: u32, pending: u64): void {
  let count: u32 = 0;
  for (let bits = pending; bits; bits &= bits - 1) vertices.set(count++, firstOf(word, bits));
  levelsLeft = MAX_LEVELS;
  prefetchTerms(equation, 0, count, 0);
}
