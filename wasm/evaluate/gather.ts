// Evaluates one row of an equation, semi-naively: each term pushes on the union whatever it has that is new to that row.
//
// A pending row that it needs is finished first, by recursion, down to a given depth. Most rows lie over only a few
// pending ones, so that is all the ordering they need. Otherwise it gives up, and schedule/search.ts finds the order.
import { Matrix, NONE_PENDING, UNSTARTED } from "../matrix/matrix";
import { Bitmap } from "../memory/bitmap";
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

/** In place of a depth: pending rows are read as they are, because the caller knows that what they lack does not matter. */
export const AS_THEY_ARE: i32 = -1;
/** The same, but they are only lower bounds, so nothing that depends on them may be stored in the memo. */
export const AS_LOWER_BOUNDS: i32 = -2;

/** What gathering came to. These are ordered, so that the outcome of several terms is the greatest. */
enum Gathered {
  /** Nothing was left out as old, so the union holds the present row too. */
  WHOLE = 0,
  ONLY_NEW = 1,
  GAVE_UP = 2,
}

export enum Outcome {
  UNCHANGED = 0,
  GREW = 1,
  GAVE_UP = 2,
}

function finishPending(operand: Matrix, vertex: u32, depth: i32): bool {
  if (depth == 0 || operand.pending == UNSTARTED || Work.isSliceOver()) return false;
  return inline.always(finishRow(operand, vertex, depth - 1));
}

class Operands {
  /** Whether a row may be read now. */
  @inline
  static prepare(operand: Matrix, vertex: u32, depth: i32): bool {
    return depth < 0 || !operand.isPending(vertex) || finishPending(operand, vertex, depth);
  }
}

function bracketOfBase(term: Term, base: Row, before: Row, index: u32): Row {
  const closing = term.bracket.closing;
  if (Bases.partCount(base) < MEMO_PARTS) return closing.afterBase(base, before, index);
  const known = Memo.get(Use.BRACKET, base, before, closing.keyOf(index));
  if (known != UNKNOWN) return known;
  return Memo.set(Use.BRACKET, base, before, closing.keyOf(index), closing.afterBase(base, before, index));
}

function gatherBracket(term: Term, vertex: u32, isFresh: bool, depth: i32): Gathered {
  const bracket = term.bracket;
  const edges = bracket.bySource;
  const inner = term.right;
  let gathered = Gathered.WHOLE;
  for (let link = edges.first(vertex); link; link = edges.next(link)) {
    const inside = bracket.open.to.get(edges.value(link));
    Work.add(1);
    if (!Operands.prepare(inner, inside, depth)) return Gathered.GAVE_UP;
    const row = inner.row(inside);
    if (row == EMPTY) continue;
    if (!isFresh && !inner.changed.has(inside)) {
      gathered = Gathered.ONLY_NEW;
      continue;
    }
    const index = bracket.open.index.get(edges.value(link));
    if (!bracket.closing.hasEdges(index)) continue;
    const base = Rows.base(row);
    if (base != row) Union.push(bracket.closing.afterInline(row, index));
    if (base == EMPTY) continue;
    const before = isFresh ? EMPTY : inner.baseBefore(inside, base);
    if (before != EMPTY) gathered = Gathered.ONLY_NEW;
    if (before != base) Union.push(bracketOfBase(term, base, before, index));
  }
  return gathered;
}

/** Whether the product of a base can be had at once, because it is known or selects no pending row. */
function isProductReady(base: Row, before: Row, right: Matrix): bool {
  if (right.pending == UNSTARTED) return false;
  if (Memo.get(Use.PRODUCT, base, before, changetype<u32>(right)) != UNKNOWN) return true;
  const pending = changetype<Bitmap>(right.pending);
  const parts = Bases.partCount(base);
  let part: u32 = 0;
  while (part < parts && !(Bases.bitsOfPart(base, part) & pending.wordAtomically(Bases.wordOfPart(base, part)))) part++;
  Work.add(part);
  return part == parts;
}

/** Gathers a row of a product's left side times `right`. Its columns are all new if `isNew`. */
function gatherProduct(row: Row, isNew: bool, before: Row, right: Matrix, depth: i32): Gathered {
  let gathered = Gathered.WHOLE;
  for (let at: u32 = 0, count = Rows.inlineCount(row); at < count; at++) {
    const column = Rows.inlineColumn(row, at);
    if (!Operands.prepare(right, column, depth)) return Gathered.GAVE_UP;
    if (isNew || right.changed.has(column)) Union.push(right.row(column));
    else if (right.occupied.has(column)) gathered = Gathered.ONLY_NEW;
  }
  if (!Rows.hasBase(row)) return gathered;
  const base = Rows.base(row);
  if (depth >= 0 && right.pending != NONE_PENDING && !isProductReady(base, before, right)) return Gathered.GAVE_UP;
  Union.push(productOfBase(base, before, right, depth != AS_LOWER_BOUNDS));
  return before == EMPTY ? gathered : Gathered.ONLY_NEW;
}

function gatherFiltered(term: Term, vertex: u32, row: Row, isNew: bool, depth: i32): Gathered {
  if (!Operands.prepare(term.right, vertex, depth)) return Gathered.GAVE_UP;
  if (!isNew && !term.right.changed.has(vertex)) return Gathered.ONLY_NEW;
  const other = term.right.row(vertex);
  Union.push(term.kind == Kind.INTERSECTION ? intersect(row, other) : subtract(row, other));
  return Gathered.WHOLE;
}

export function gather(equation: Equation, vertex: u32, depth: i32): Gathered {
  const isFresh = equation.isFresh;
  let gathered = Gathered.WHOLE;
  Work.add(WORK_PER_ROW);
  for (let term = equation.terms; term && gathered != Gathered.GAVE_UP; term = term.next) {
    const left = term.left;
    const kind = term.kind;
    if (!left) {
      if (kind == Kind.IDENTITY) Union.push(Rows.single(vertex));
      else if (term.bracket.openers.has(vertex)) gathered = max(gathered, gatherBracket(term, vertex, isFresh, depth));
      continue;
    }
    if (!Operands.prepare(left, vertex, depth)) return Gathered.GAVE_UP;
    const row = left.row(vertex);
    if (row == EMPTY) continue;
    const isNew = isFresh || left.changed.has(vertex);
    const right = term.right;
    if (kind == Kind.PRODUCT) {
      if (!Rows.isSingle(row)) {
        const before = isFresh || !Rows.hasBase(row) ? EMPTY : left.baseBefore(vertex, Rows.base(row));
        gathered = max(gathered, gatherProduct(row, isNew, before, right, depth));
      } else if (!Operands.prepare(right, Rows.column(row), depth)) return Gathered.GAVE_UP;
      else if (isNew || right.changed.has(Rows.column(row))) Union.push(right.row(Rows.column(row)));
      else if (right.occupied.has(Rows.column(row))) gathered = Gathered.ONLY_NEW;
    } else if (right) gathered = max(gathered, gatherFiltered(term, vertex, row, isNew, depth));
    else if (!isNew) gathered = Gathered.ONLY_NEW;
    else if (kind == Kind.COPY || row != Rows.single(vertex)) Union.push(row);
  }
  return gathered;
}

export function evaluate(equation: Equation, vertex: u32, depth: i32): Outcome {
  const start = Union.begin();
  const gathered = inline.always(gather(equation, vertex, depth));
  if (gathered == Gathered.GAVE_UP) {
    Union.abandon(start);
    return Outcome.GAVE_UP;
  }
  if (Union.begin() == start) return Outcome.UNCHANGED;
  const target = equation.target;
  // A lower bound from elsewhere need not follow from the present operands, so even a whole union may lack it.
  if (gathered == Gathered.ONLY_NEW || equation.isFresh || equation.seeded.has(vertex)) Union.push(target.row(vertex));
  const row = Union.take(start);
  return inline.always(target.growRow(vertex, row)) ? Outcome.GREW : Outcome.UNCHANGED;
}

/** Returns false if it gave up. */
export function finishRow(matrix: Matrix, vertex: u32, depth: i32): bool {
  if (evaluate(Equation.of(matrix), vertex, depth) == Outcome.GAVE_UP) return false;
  matrix.markFinished(vertex);
  return true;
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
