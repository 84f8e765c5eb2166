// The vertices whose rows an update must look at. While they are few they are listed, so that a round costs what
// changed. Once they are many, whole bitmaps are ORed in, which may mark more than is needed but takes no index.
import { Bitmap, blocksFor, Words, wordsFor } from "./arrays";
import { Equation, Kind, Term } from "./equation";
import { fewOf, Matrix } from "./matrix";
import { recall, record, resetMemo, UNKNOWN } from "./memo";
import { EMPTY, Row, Rows } from "./row";

/** Indexing a matrix's readers costs about as much as scanning its rows this often, so it waits until then. */
const SCANS_PER_INDEX: u32 = 3;
/** For a matrix that is far larger than the cache, whose index takes fresh pages and scattered writes. */
const SCANS_PER_LARGE_INDEX: u32 = 12;
const LARGE: u32 = 1 << 19;

let capacity: u32 = 0;
let size: u32 = 0;
let few: u32 = 0;
let guard: Matrix | null = null;

/** Whoever settles a vertex removes it, so this is empty between updates. */
export let dirty = changetype<Bitmap>(0);
export let dirtyList = changetype<Words>(0);
export let dirtyCount: u32 = 0;
export let isListed = true;

/** Makes a helper thread read the main thread's set. */
export function useDirty(vertices: Bitmap): void {
  dirty = vertices;
}

function mark(vertex: u32): void {
  const within = guard;
  if (dirty.has(vertex) || (within && !within.occupied.has(vertex))) return;
  dirty.add(vertex);
  dirtyList.set(dirtyCount++, vertex);
}

function markAll(vertices: Bitmap): void {
  isListed = false;
  const within = guard;
  const allowed = within ? within.occupied : vertices;
  for (let number: u32 = 0, end = blocksFor(size); number < end; number++)
    dirty.setBlock(number, v128.or(dirty.block(number), v128.and(vertices.block(number), allowed.block(number))));
}

function markEach(vertices: Words, count: u32): void {
  for (let at: u32 = 0; at < count; at++) inline.always(mark(vertices.get(at)));
}

function markChanged(matrix: Matrix): void {
  if (matrix.changedCount > few) markAll(matrix.changed);
  else markEach(matrix.changedList, matrix.changedCount);
}

/** Marks the vertices whose rows in `left` hold one of `vertices`. */
function markReaders(left: Matrix, vertices: Words, count: u32): void {
  const readers = left.indexReaders();
  for (let at: u32 = 0; at < count; at++)
    for (let link = readers.first.get(vertices.get(at)); link; link = readers.after(link))
      inline.always(mark(readers.vertexAt(link)));
}

function prefersScan(left: Matrix): bool {
  return !left.readers && ++left.scans <= (size < LARGE ? SCANS_PER_INDEX : SCANS_PER_LARGE_INDEX);
}

function meets(base: Row, vertices: Bitmap): bool {
  for (let at: u32 = 0; at < Rows.blockCount(base); at++)
    if (v128.any_true(v128.and(v128.load(Rows.bits(base) + (at << 4)), vertices.block(Rows.numbers(base).get(at)))))
      return true;
  return false;
}

/** Each distinct base is read once in a scan. */
function meetsOnce(base: Row, vertices: Bitmap): bool {
  const known = recall(0, base, EMPTY);
  return bool(known != UNKNOWN ? known : record(0, base, EMPTY, 0, u32(meets(base, vertices))));
}

function scanWord(left: Matrix, vertices: Bitmap, word: u32): void {
  for (let bits = left.occupied.word(word) & ~dirty.word(word); bits; bits &= bits - 1) {
    const vertex = (word << 6) + u32(ctz(bits));
    const row = left.row(vertex);
    let reads = Rows.isSingle(row)
      ? vertices.has(Rows.column(row))
      : Rows.hasBase(row) && meetsOnce(Rows.base(row), vertices);
    for (let at: u32 = 0; Rows.hasList(row) && !reads && at < Rows.listLength(row); at++)
      reads = vertices.has(Rows.listColumns(row).get(at));
    if (reads) mark(vertex);
  }
}

/** Marks the vertices whose rows in `left` hold one of `vertices`, with no index. */
function scanForReaders(left: Matrix, vertices: Bitmap): void {
  resetMemo(1);
  for (let word = wordsFor(size); word-- > 0; ) if (left.occupied.word(word)) scanWord(left, vertices, word);
}

function markWide(left: Matrix): void {
  const readers = left.indexReaders();
  markEach(readers.wide.items, readers.wide.length);
  readers.earnLinks(left.rows);
}

function markOpeners(term: Term): void {
  const bracket = term.bracket;
  const inner = term.right;
  for (let at: u32 = 0; at < inner.changedCount; at++)
    for (let link = bracket.firstInto.get(inner.changedList.get(at)); link; link = bracket.nextInto.get(link - 1))
      mark(bracket.open.from.get(link - 1));
}

function markForTerm(term: Term, isFresh: bool): void {
  const left = term.left;
  const right = term.right;
  const isAllNew = isFresh || right.changedCount > few;
  if (term.kind == Kind.COPY) {
    if (isFresh) markAll(right.occupied);
    else markChanged(right);
  } else if (term.kind == Kind.BRACKET) {
    if (isAllNew) markAll(term.bracket.openers);
    else markOpeners(term);
  } else if (term.kind == Kind.CLOSURE) {
    // A fresh target is empty, so only the ancestors of what the other terms give can get anything.
    if (!isFresh) markChanged(left);
  } else if (isAllNew) markAll(left.occupied);
  else {
    markChanged(left);
    if (right.changedCount == 0) return;
    if (prefersScan(left)) scanForReaders(left, right.changed);
    else {
      markWide(left);
      markReaders(left, right.changedList, right.changedCount);
    }
  }
}

/** Goes back to a list if whole bitmaps turned out to mark few vertices. */
function relist(): void {
  if (dirty.count(size) > few) return;
  isListed = true;
  dirtyCount = 0;
  for (let word = wordsFor(size); word-- > 0; )
    for (let bits = dirty.word(word); bits; bits &= bits - 1) dirtyList.set(dirtyCount++, (word << 6) + u32(ctz(bits)));
}

/** In a closure, a dirty row also dirties every row that leads to it. */
function markAncestors(equation: Equation): void {
  // Finding an ancestor is several times cheaper than settling a row in vain, so this goes on past `few`.
  const traced = max(few, size >> 2);
  for (let done: u32 = 0; isListed && done < dirtyCount && dirtyCount <= traced; ) {
    const end = dirtyCount;
    for (let term = equation.terms; term; term = term.next) {
      if (term.kind != Kind.CLOSURE) continue;
      const isNewIndex = !term.left.readers;
      if (prefersScan(term.left)) scanForReaders(term.left, dirty);
      else {
        if (done == 0 || isNewIndex) markWide(term.left);
        markReaders(term.left, dirtyList.from(done), end - done);
      }
    }
    done = end;
  }
  if (isListed && dirtyCount <= traced) return;
  for (let term = equation.terms; term; term = term.next) if (term.kind == Kind.CLOSURE) markAll(term.left.occupied);
}

/** The target's own delta must have been cleared. */
export function findDirty(equation: Equation): void {
  size = equation.target.size;
  if (size > capacity) {
    capacity = size;
    dirty.release();
    dirtyList.release();
    dirty = Bitmap.empty(size);
    dirtyList = Words.uninitialized(size);
  }
  few = fewOf(size);
  dirtyCount = 0;
  isListed = true;
  guard = equation.guard;
  const within = guard;
  if (within) markChanged(within);
  for (let term = equation.terms; term; term = term.next) markForTerm(term, equation.isFresh);
  if (equation.hasClosure && !isListed) relist();
  if (equation.hasClosure) markAncestors(equation);
  if (dirtyCount > few) isListed = false;
}
