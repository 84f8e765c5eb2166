// The dirty rows of an update in rounds: those that read a row that changed. While they are few they are listed, so that a
// round costs what changed. Once they are many, whole bitmaps are ORed in, which may mark more than is needed but takes
// no index.
import { Equation, Kind, Term } from "../evaluate/equation";
import { fewOf, Matrix } from "../matrix/matrix";
import { Words } from "../memory/arrays";
import { Bitmap, blocksFor, firstOf, wordsFor } from "../memory/bitmap";
import { create } from "../memory/heap";
import { Memo, UNKNOWN, Use } from "../memory/memo";
import { Bases, Row, Rows } from "../rows/row";

/** Building a transpose index costs about as much as scanning the rows this often, so it waits until then. */
const SCANS_PER_INDEX: u32 = 3;
/** For a matrix that is far larger than the cache, whose index takes fresh pages and scattered writes. */
const SCANS_PER_LARGE_INDEX: u32 = 12;
const LARGE: u32 = 1 << 19;

function prefersScan(left: Matrix): bool {
  return !left.index && ++left.scans <= (left.size < LARGE ? SCANS_PER_INDEX : SCANS_PER_LARGE_INDEX);
}

/** Each distinct base is read once in a scan. */
function baseMeets(base: Row, vertices: Bitmap): bool {
  const known = Memo.get(Use.MEETS, base);
  return bool(known != UNKNOWN ? known : Memo.set(Use.MEETS, base, 0, 0, u32(Bases.meets(base, vertices))));
}

function meets(row: Row, vertices: Bitmap): bool {
  for (let at = Rows.inlineCount(row); at-- > 0; ) if (vertices.has(Rows.inlineColumn(row, at))) return true;
  return Rows.hasBase(row) && baseMeets(Rows.base(row), vertices);
}

@unmanaged
class Dirty {
  /** Whoever finishes a row removes it, so this is empty between updates. */
  set: Bitmap;
  list: Words;
  count: u32;
  isListed: bool;
  private capacity: u32;
  private size: u32;
  /** Rows outside this set are final, or not wanted. */
  private unfinished: Bitmap;

  @inline
  private mark(vertex: u32): void {
    if (this.set.has(vertex) || !this.unfinished.has(vertex)) return;
    this.set.add(vertex);
    this.list.set(this.count++, vertex);
  }

  private markAll(vertices: Bitmap): void {
    this.isListed = false;
    const set = this.set;
    const allowed = this.unfinished;
    for (let number = blocksFor(this.size); number-- > 0; )
      set.setBlock(number, v128.or(set.block(number), v128.and(vertices.block(number), allowed.block(number))));
  }

  private markEach(vertices: Words, count: u32): void {
    for (let at: u32 = 0; at < count; at++) this.mark(vertices.get(at));
  }

  private markChanged(matrix: Matrix): void {
    if (matrix.changedCount > fewOf(this.size)) this.markAll(matrix.changed);
    else this.markEach(matrix.changedList, matrix.changedCount);
  }

  /** Marks the vertices whose indexed rows in `left` hold one of `vertices`. */
  private markHolders(left: Matrix, vertices: Words, count: u32): void {
    const holders = left.transposeIndex().holders;
    for (let at: u32 = 0; at < count; at++)
      for (let link = holders.first(vertices.get(at)); link; link = holders.next(link)) this.mark(holders.value(link));
  }

  private markWide(left: Matrix): void {
    const index = left.transposeIndex();
    this.markEach(index.wide.items, index.wide.length);
    index.chargeWideRows(left.rows);
  }

  private scanWord(left: Matrix, vertices: Bitmap, word: u32): void {
    const page = left.rows.page(word);
    for (
      let bits = left.occupied.word(word) & this.unfinished.word(word) & ~this.set.word(word);
      bits;
      bits &= bits - 1
    )
      if (inline.always(meets(page.get(u32(ctz(bits))), vertices))) this.mark(firstOf(word, bits));
  }

  /** Marks the vertices whose rows in `left` hold one of `vertices`, with no index. */
  private scanForHolders(left: Matrix, vertices: Bitmap): void {
    Memo.clear();
    for (let word = wordsFor(this.size); word-- > 0; )
      if (left.occupied.word(word)) this.scanWord(left, vertices, word);
  }

  private markForBracket(term: Term): void {
    const inner = term.right;
    if (inner.changedCount > fewOf(this.size)) this.markAll(term.active);
    else if (inner.changedCount > 0) {
      const edges = term.bracket.openingInto(this.size);
      for (let at: u32 = 0; at < inner.changedCount; at++)
        for (let link = edges.first(inner.changedList.get(at)); link; link = edges.next(link))
          this.mark(term.bracket.open.from.get(edges.value(link)));
    }
  }

  private markForProduct(left: Matrix, right: Matrix): void {
    if (right.changedCount == 0) return;
    if (right.changedCount > fewOf(this.size)) this.markAll(left.occupied);
    else if (prefersScan(left)) this.scanForHolders(left, right.changed);
    else {
      this.markWide(left);
      this.markHolders(left, right.changedList, right.changedCount);
    }
  }

  private markForTerm(term: Term): void {
    if (term.left) this.markChanged(term.left);
    if (term.kind == Kind.PRODUCT) this.markForProduct(term.left, term.right);
    else if (term.kind == Kind.BRACKET) this.markForBracket(term);
    else if (term.right) this.markChanged(term.right);
  }

  /** Goes back to a list if whole bitmaps turned out to mark few vertices. */
  private relist(): void {
    if (this.set.count(this.size) > fewOf(this.size)) return;
    this.isListed = true;
    this.count = 0;
    for (let word = wordsFor(this.size); word-- > 0; )
      for (let bits = this.set.word(word); bits; bits &= bits - 1) this.list.set(this.count++, firstOf(word, bits));
  }

  /** In a closure, a dirty row also dirties every row that leads to it. */
  private markAncestors(equation: Equation): void {
    // Finding an ancestor is several times cheaper than evaluating a row in vain, so this goes on past a few.
    const traced = max(fewOf(this.size), this.size >> 2);
    for (let done: u32 = 0; this.isListed && done < this.count && this.count <= traced; ) {
      const end = this.count;
      for (let term = equation.terms; term; term = term.next) {
        if (term.right != equation.target) continue;
        const isNewIndex = !term.left.index;
        if (prefersScan(term.left)) this.scanForHolders(term.left, this.set);
        else {
          if (done == 0 || isNewIndex) this.markWide(term.left);
          this.markHolders(term.left, this.list.from(done), end - done);
        }
      }
      done = end;
    }
    if (this.isListed && this.count <= traced) return;
    for (let term = equation.terms; term; term = term.next)
      if (term.right == equation.target) this.markAll(term.active);
  }

  /** Finds an equation's dirty rows, and counts them. The target's own delta must have been cleared. */
  find(equation: Equation): void {
    const size = equation.target.size;
    if (size > this.capacity) {
      this.capacity = size;
      this.set.release();
      this.list.release();
      this.set = Bitmap.empty(size);
      this.list = Words.uninitialized(size);
    }
    this.size = size;
    this.count = 0;
    this.isListed = true;
    this.unfinished = equation.unfinished;
    for (let term = equation.terms; term; term = term.next)
      if (!equation.isFresh) this.markForTerm(term);
      else this.markAll(term.kind == Kind.IDENTITY ? this.unfinished : term.active);
    if (equation.hasClosure && !equation.isFresh) {
      if (!this.isListed) this.relist();
      this.markAncestors(equation);
    }
    if (this.count > fewOf(size)) this.isListed = false;
    if (!this.isListed) this.count = this.set.count(size);
  }
}

export const dirty = create<Dirty>();
