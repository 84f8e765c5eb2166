// Intersections and differences of rows. The part that depends on two bases alone is worked out once for that pair.
import { Memo, UNKNOWN, Use } from "../memory/memo";
import { Work } from "../memory/work";
import { Dense } from "./dense";
import { Bases, EMPTY, Row, Rows } from "./row";

/** Adds to the dense accumulator the columns of `base` that are in `other`, or else those that are not. */
function addFiltered(base: Row, other: Row, isCommon: bool): void {
  const parts = Bases.partCount(base);
  for (let part: u32 = 0; part < parts; part++) {
    const word = Bases.wordOfPart(base, part);
    const bits = Bases.bitsOfPart(base, part);
    if (bits) Dense.addWord(word, bits & (isCommon ? Rows.word(other, word) : ~Rows.word(other, word)));
  }
  Work.add(parts);
}

/** Likewise for the inline columns of `row`. Returns how many it added. */
function addInline(row: Row, other: Row, isCommon: bool): u32 {
  let added: u32 = 0;
  for (let at = Rows.inlineCount(row); at-- > 0; ) {
    const column = Rows.inlineColumn(row, at);
    if (Rows.has(other, column) != isCommon) continue;
    Dense.addWord(column >> 6, u64(1) << column);
    added++;
  }
  return added;
}

function filterBases(use: Use, base: Row, other: Row): Row {
  const known = Memo.get(use, base, other);
  if (known != UNKNOWN) return known;
  addFiltered(base, other, use == Use.INTERSECTION);
  return Memo.set(use, base, other, 0, Dense.take());
}

/** The union of a row and the dense accumulator, to which so many columns were added. */
function withAdded(row: Row, added: u32): Row {
  if (added == 0) return row;
  Dense.add(row);
  return Dense.take();
}

export function intersect(left: Row, right: Row): Row {
  if (left == right || left == EMPTY || right == EMPTY) return left == right ? left : EMPTY;
  const a = Rows.base(left);
  const b = Rows.base(right);
  let common = a == b ? a : EMPTY;
  if (a != b && a != EMPTY && b != EMPTY)
    common =
      Bases.partCount(a) < Bases.partCount(b)
        ? filterBases(Use.INTERSECTION, a, b)
        : filterBases(Use.INTERSECTION, b, a);
  return withAdded(common, addInline(left, right, true) + addInline(right, a, true));
}

export function subtract(left: Row, right: Row): Row {
  if (left == right || left == EMPTY || right == EMPTY) return left == right ? EMPTY : left;
  const a = Rows.base(left);
  const b = Rows.base(right);
  let rest = a == b ? EMPTY : a;
  if (rest != EMPTY && b != EMPTY) rest = filterBases(Use.DIFFERENCE, a, b);
  for (let at = Rows.inlineCount(right); at-- > 0; ) {
    if (!Rows.has(rest, Rows.inlineColumn(right, at))) continue;
    // An inline column of `right` cuts into the base, so nothing of it can be shared.
    addFiltered(a, right, false);
    addInline(left, right, false);
    return Dense.take();
  }
  return withAdded(rest, addInline(left, right, false));
}
