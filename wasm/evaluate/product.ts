// A row's base times a matrix R. Only the new part is computed:  (base ∖ before)·R  ∪  base·ΔR,  where `before` is the
// base as it was last seen. With an EMPTY one, that is all of base·R.
import { Matrix, NONE_PENDING } from "../matrix/matrix";
import { Bitmap } from "../memory/bitmap";
import { Memo, UNKNOWN, Use } from "../memory/memo";
import { Work } from "../memory/work";
import { Dense } from "../rows/dense";
import { Bases, EMPTY, Row } from "../rows/row";
import { scratch } from "../rows/scratch";
import { selectRows } from "../rows/select";
import { unite } from "../rows/union";
import { multiplyPruned, repaysPruning } from "./transitive";

/** A product that took less work than this is done again sooner than it is stored and found. */
const MEMO_WORK: u64 = 64;

/** Marks the columns that select nothing new, in `scratch.marks`, and returns that set. */
function markOld(before: Row, right: Matrix): Bitmap {
  const marks = scratch.marks;
  const changed = right.changed;
  for (let part = Bases.partCount(before); part-- > 0; ) {
    const word = Bases.wordOfPart(before, part);
    marks.addWord(word, Bases.bitsOfPart(before, part) & ~changed.word(word));
  }
  return marks;
}

function unmark(before: Row): void {
  const marks = scratch.marks;
  for (let part = Bases.partCount(before); part-- > 0; ) marks.setWord(Bases.wordOfPart(before, part), 0);
}

export function multiplyNew(base: Row, before: Row, right: Matrix): Row {
  if (before == EMPTY && repaysPruning(base, right)) return multiplyPruned(base, right);
  let count: u32;
  if (base == before) count = selectRows(base, right.rows, right.changed, scratch.marks, scratch.list);
  else {
    count = selectRows(base, right.rows, right.occupied, markOld(before, right), scratch.list);
    unmark(before);
  }
  return unite(scratch.list, count);
}

/** The same, once for all rows that share the base. It is stored only if the rows that it reads are final. */
export function productOfBase(base: Row, before: Row, right: Matrix, isFinal: bool): Row {
  if (base == before && right.changedCount == 0 && right.pending == NONE_PENDING) return EMPTY;
  const known = Memo.get(Use.PRODUCT, base, before, changetype<u32>(right));
  if (known != UNKNOWN) return known;
  const start = Work.total();
  const product = multiplyNew(base, before, right);
  if (Work.total() - start < MEMO_WORK || !(isFinal || right.pending == NONE_PENDING)) return product;
  return Memo.set(Use.PRODUCT, base, before, changetype<u32>(right), product);
}

/** Adds to the dense accumulator the columns of a base that select something new. Many can then be multiplied as one. */
export function accumulateNew(base: Row, before: Row, right: Matrix): void {
  const old = markOld(before, right);
  for (let part = Bases.partCount(base); part-- > 0; ) {
    const word = Bases.wordOfPart(base, part);
    Dense.addWord(word, Bases.bitsOfPart(base, part) & right.occupied.word(word) & ~old.word(word));
  }
  Work.add(Bases.partCount(base));
  unmark(before);
}
