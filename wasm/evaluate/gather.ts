// Evaluates one row of an equation, semi-naively: each term pushes on the union whatever it has that is new to that row.
// A gathering function returns whether it left nothing out as old, in which case the union holds the present row too.
import { Matrix, NONE_PENDING } from "../matrix/matrix";
import { Memo, UNKNOWN, Use } from "../memory/memo";
import { Work } from "../memory/work";
import { intersect, subtract } from "../rows/filter";
import { Bases, EMPTY, Row, Rows } from "../rows/row";
import { Union } from "../rows/union";
import { Equation, Kind, Term } from "./equation";
import { productOfBase } from "./product";

/** Visiting a row takes about as long as reading this many columns. */
export const WORK_PER_ROW: u64 = 4;
/** A base with fewer parts than this goes through closing edges sooner than the result is stored and found. */
const MEMO_PARTS: u32 = 16;

function bracketOfBase(term: Term, base: Row, before: Row, index: u32): Row {
  const closing = term.bracket.closing;
  if (Bases.partCount(base) < MEMO_PARTS) return closing.afterBase(base, before, index);
  const known = Memo.get(Use.BRACKET, base, before, closing.keyOf(index));
  if (known != UNKNOWN) return known;
  return Memo.set(Use.BRACKET, base, before, closing.keyOf(index), closing.afterBase(base, before, index));
}

function gatherBracket(term: Term, vertex: u32, isFresh: bool): bool {
  const bracket = term.bracket;
  const edges = bracket.bySource;
  const inner = term.right;
  let isWhole = true;
  for (let link = edges.first(vertex); link; link = edges.next(link)) {
    const inside = bracket.open.to.get(edges.value(link));
    const index = bracket.open.index.get(edges.value(link));
    const row = inner.row(inside);
    Work.add(1);
    if (row == EMPTY || !bracket.closing.hasEdges(index)) continue;
    if (!isFresh && !inner.changed.has(inside)) {
      isWhole = false;
      continue;
    }
    const base = Rows.base(row);
    if (base != row) Union.push(bracket.closing.afterInline(row, index));
    if (base == EMPTY) continue;
    const before = isFresh ? EMPTY : inner.baseBefore(inside, base);
    if (before != EMPTY) isWhole = false;
    if (before != base) Union.push(bracketOfBase(term, base, before, index));
  }
  return isWhole;
}

/** Gathers the inline columns of a row times a matrix, all of them if the row `isNew`. */
export function gatherInline(row: Row, right: Matrix, isNew: bool): bool {
  let isWhole = true;
  for (let at: u32 = 0, count = Rows.inlineCount(row); at < count; at++) {
    const column = Rows.inlineColumn(row, at);
    if (isNew || right.changed.has(column)) Union.push(right.row(column));
    else if (right.occupied.has(column)) isWhole = false;
  }
  return isWhole;
}

function gatherFiltered(term: Term, vertex: u32, row: Row, isNew: bool): bool {
  if (!isNew && !term.right.changed.has(vertex)) return false;
  const other = term.right.row(vertex);
  Union.push(term.kind == Kind.INTERSECTION ? intersect(row, other) : subtract(row, other));
  return true;
}

/** If the pending rows that it reads are not `final`, nothing that depends on them is stored in the memo. */
export function gather(equation: Equation, vertex: u32, isFinal: bool): bool {
  const isFresh = equation.isFresh;
  let isWhole = true;
  Work.add(WORK_PER_ROW);
  for (let term = equation.terms; term; term = term.next) {
    const left = term.left;
    if (!left) {
      if (term.kind == Kind.IDENTITY) Union.push(Rows.single(vertex));
      else if (term.bracket.openers.has(vertex) && !gatherBracket(term, vertex, isFresh)) isWhole = false;
      continue;
    }
    const row = left.row(vertex);
    if (row == EMPTY) continue;
    const isNew = isFresh || left.changed.has(vertex);
    switch (term.kind) {
      case Kind.PRODUCT: {
        const right = term.right;
        if (!inline.always(gatherInline(row, right, isNew))) isWhole = false;
        if (!Rows.hasBase(row)) break;
        const base = Rows.base(row);
        const before = equation.baseSeen(left, vertex, base);
        Union.push(productOfBase(base, before, right, isFinal));
        if (before != EMPTY) isWhole = false;
        break;
      }
      case Kind.COPY:
      case Kind.LOOPLESS:
        if (!isNew) isWhole = false;
        else if (term.kind == Kind.COPY || row != Rows.single(vertex)) Union.push(row);
        break;
      case Kind.INTERSECTION:
      case Kind.DIFFERENCE:
        if (!gatherFiltered(term, vertex, row, isNew)) isWhole = false;
        break;
      default:
        unreachable();
    }
  }
  return isWhole;
}

/** Returns whether the row grew. */
export function evaluate(equation: Equation, vertex: u32, isFinal: bool = true): bool {
  const isWhole = inline.always(gather(equation, vertex, isFinal));
  if (Union.isEmpty()) return false;
  // A fresh row may hold a lower bound from an attempt that was given up.
  const target = equation.target;
  if (!isWhole || equation.isFresh) Union.push(target.row(vertex));
  const row = Union.take();
  return inline.always(target.growRow(vertex, row));
}

/**
 * Leaves in the memo those products of finished rows that a vertex is going to ask for. A component is evaluated in one
 * go, so this moves most of a large one's work to where the search can pause, and a pool can share it.
 */
export function multiplyEarly(equation: Equation, vertex: u32): void {
  for (let term = equation.terms; term; term = term.next) {
    if (term.kind != Kind.PRODUCT || term.right.pending != NONE_PENDING || term.left.isPending(vertex)) continue;
    const base = Rows.base(term.left.row(vertex));
    if (base != EMPTY) productOfBase(base, equation.baseSeen(term.left, vertex, base), term.right, true);
  }
}
