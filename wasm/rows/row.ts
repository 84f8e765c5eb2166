// Reading rows, whatever their form. A row is a few inline columns and a base, which other rows may share (format.ts).
// A base is read as 64-bit words of columns, so a new form of base needs no change outside this folder.
import { findDistinct, lowerBound, NOT_FOUND, Words } from "../memory/arrays";
import { Bitmap, firstOf } from "../memory/bitmap";
import { EMPTY, Inline, OVERLAY, Row, SINGLE, Stored, TAG, UNSORTED_LIMIT } from "./format";

export { EMPTY, Row } from "./format";

export class Rows {
  @inline
  static single(column: u32): Row {
    return (column << 2) | SINGLE;
  }

  @inline
  static isSingle(row: Row): bool {
    return (row & TAG) == SINGLE;
  }

  @inline
  static column(single: Row): u32 {
    return single >> 2;
  }

  @inline
  static inlineCount(row: Row): u32 {
    return Inline.isStored(row) ? Inline.length(row) : row & SINGLE;
  }

  @inline
  static inlineColumn(row: Row, at: u32): u32 {
    return Inline.isStored(row) ? Inline.columns(row).get(at) : Rows.column(row);
  }

  /** BASE and OVERLAY are the tags whose two bits are equal. */
  @inline
  static hasBase(row: Row): bool {
    return bool(u32(row != EMPTY) & ~(row ^ (row >> 1)));
  }

  /** Itself a row, or EMPTY. */
  @inline
  static base(row: Row): Row {
    if ((row & TAG) == OVERLAY) return Inline.columns(row).get(Inline.length(row));
    return select<Row>(EMPTY, row, row & TAG);
  }

  /** The number of columns. It takes no branch: a part that the row lacks is read from the zeros at address 0. */
  static count(row: Row): u32 {
    const stored = select<usize>(row & ~TAG, 0, Inline.isStored(row));
    const length = load<u32>(stored);
    const overlaid = load<Row>(select<usize>(stored + (length << 2), 0, row & SINGLE), 4);
    return length + u32(Rows.isSingle(row)) + Stored.columnCount(select<Row>(overlaid, row, row & TAG));
  }

  /** Writes the row's inline columns to `out`, and rubbish up to 8 words, and returns their count. It takes no branch. */
  @inline
  static copyInline(row: Row, out: Words): u32 {
    return Inline.copyTo(row, out);
  }

  /** Brings the start of a row into the cache, with no branch. The result means nothing. */
  @inline
  static touch(row: Row): u32 {
    const address = select<usize>(0, row & ~TAG, Rows.isSingle(row));
    return load<u32>(address) + load<u32>(address, 32);
  }

  /** The row's columns from 64·`word` on, as bits. */
  static word(row: Row, word: u32): u64 {
    let bits = Rows.hasBase(row) ? Bases.word(Rows.base(row), word) : 0;
    for (let at = Rows.inlineCount(row); at-- > 0; ) {
      const column = Rows.inlineColumn(row, at);
      bits |= u64(column >> 6 == word) << column;
    }
    return bits;
  }

  static has(row: Row, column: u32): bool {
    return bool((Rows.word(row, column >> 6) >> column) & 1);
  }

  /** Visits words whose union is the row, in no order. A word's number may come again, and its bits may be zero. */
  @inline
  static forEachWord<Context>(
    row: Row,
    context: Context,
    visit: (context: Context, word: u32, bits: u64) => void,
  ): void {
    for (let at = Rows.inlineCount(row); at-- > 0; )
      visit(context, Rows.inlineColumn(row, at) >> 6, u64(1) << Rows.inlineColumn(row, at));
    const base = Rows.base(row);
    for (let part: u32 = 0, parts = Bases.partCount(base); part < parts; part++)
      visit(context, Bases.wordOfPart(base, part), Bases.bitsOfPart(base, part));
  }

  static addTo(row: Row, set: Bitmap): void {
    Rows.forEachWord(row, set, (target: Bitmap, word: u32, bits: u64): void => target.addWord(word, bits));
  }

  /** Writes the row's columns to `out`, in no order, and returns how many there are. */
  static expand(row: Row, out: Words): u32 {
    let count = Rows.inlineCount(row);
    for (let at: u32 = 0; at < count; at++) out.set(at, Rows.inlineColumn(row, at));
    const base = Rows.base(row);
    for (let part: u32 = 0, parts = Bases.partCount(base); part < parts; part++)
      for (let bits = Bases.bitsOfPart(base, part); bits; bits &= bits - 1)
        out.set(count++, firstOf(Bases.wordOfPart(base, part), bits));
    return count;
  }
}

function wordOfList(base: Row, word: u32): u64 {
  const columns = Stored.items(base);
  let end = Stored.columnCount(base);
  let start: u32 = 0;
  if (end > UNSORTED_LIMIT) {
    start = lowerBound(columns, 0, end, word << 6);
    end = lowerBound(columns, start, min(end, start + 64), (word + 1) << 6);
  }
  let bits: u64 = 0;
  for (let at = start; at < end; at += 4) {
    const words = i32x4.shr_u(v128.load(changetype<usize>(columns.from(at))), 6);
    for (let lanes = i32x4.bitmask(i32x4.eq(words, i32x4.splat(word))); lanes; lanes &= lanes - 1)
      bits |= u64(at + ctz(lanes) < end) << columns.get(at + ctz(lanes));
  }
  return bits;
}

/** A base is the disjoint union of its parts, each of which is some bits of one word. EMPTY has no parts. */
export class Bases {
  @inline
  static count(base: Row): u32 {
    return Stored.columnCount(base);
  }

  @inline
  static partCount(base: Row): u32 {
    return Stored.isList(base) ? Stored.columnCount(base) : Stored.blockCount(base) << 1;
  }

  @inline
  static wordOfPart(base: Row, part: u32): u32 {
    const items = Stored.items(base);
    return Stored.isList(base) ? items.get(part) >> 6 : 2 * items.get(part >> 1) + (part & 1);
  }

  @inline
  static bitsOfPart(base: Row, part: u32): u64 {
    return Stored.isList(base) ? u64(1) << Stored.items(base).get(part) : load<u64>(Stored.bits(base) + (part << 3));
  }

  /** Whether its parts have several columns each, on average. Their words then ascend. Not so for EMPTY. */
  @inline
  static isClustered(base: Row): bool {
    return !Stored.isList(base);
  }

  /** The base's columns from 64·`word` on, as bits. */
  static word(base: Row, word: u32): u64 {
    if (Stored.isList(base)) return wordOfList(base, word);
    const at = inline.always(findDistinct(Stored.items(base), Stored.blockCount(base), word >> 1));
    return at == NOT_FOUND ? 0 : load<u64>(Stored.bits(base) + (at << 4) + ((word & 1) << 3));
  }

  /** Reading this many parts takes about as long as one call of `word`. */
  @inline
  static partsPerLookUp(base: Row): u32 {
    return Stored.isList(base) ? min(Stored.columnCount(base), UNSORTED_LIMIT) >> 1 : 8;
  }

  static has(base: Row, column: u32): bool {
    const count = Stored.columnCount(base);
    if (!Stored.isList(base) || count > UNSORTED_LIMIT)
      return bool((inline.always(Bases.word(base, column >> 6)) >> column) & 1);
    // The last vector may overlap the one before it.
    const columns = changetype<usize>(Stored.items(base));
    const wanted = i32x4.splat(column);
    let found = i32x4.eq(v128.load(columns + ((count - 4) << 2)), wanted);
    for (let at: u32 = 0; at + 4 < count; at += 4)
      found = v128.or(found, i32x4.eq(v128.load(columns + (at << 2)), wanted));
    return v128.any_true(found);
  }

  static meets(base: Row, set: Bitmap): bool {
    const items = Stored.items(base);
    if (Stored.isList(base)) {
      for (let at = Stored.columnCount(base); at-- > 0; ) if (set.has(items.get(at))) return true;
    } else
      for (let at = Stored.blockCount(base), bits = Stored.bits(base); at-- > 0; )
        if (v128.any_true(v128.and(v128.load(bits + (at << 4)), set.block(items.get(at))))) return true;
    return false;
  }
}
