// The inner loop of a product: the rows of a matrix that a base's columns select.
import { Words } from "../memory/arrays";
import { Bitmap } from "../memory/bitmap";
import { Paged } from "../memory/paged";
import { Work } from "../memory/work";
import { Row, Stored } from "./format";

function selectByList(base: Row, rows: Paged, included: Bitmap, excluded: Bitmap, out: Words): u32 {
  const columns = Stored.items(base);
  let count: u32 = 0;
  for (let at: u32 = 0, end = Stored.columnCount(base); at < end; at++) {
    const column = columns.get(at);
    out.set(count, rows.get(column));
    count += u32((included.word(column >> 6) & ~excluded.word(column >> 6)) >> column) & 1;
  }
  Work.add(Stored.columnCount(base));
  return count;
}

function selectByBitmap(base: Row, rows: Paged, included: Bitmap, excluded: Bitmap, out: Words): u32 {
  const numbers = Stored.items(base);
  const source = Stored.bits(base);
  let count: u32 = 0;
  for (let part: u32 = 0, end = Stored.blockCount(base) << 1; part < end; part++) {
    const word = 2 * numbers.get(part >> 1) + (part & 1);
    let bits = load<u64>(source + (part << 3)) & included.word(word) & ~excluded.word(word);
    const page = rows.page(word);
    let next = out.from(count);
    count += u32(popcnt(bits));
    // Four at a time, whether they are there or not, which makes the loop's length easier to predict.
    for (; bits; next = next.from(4)) {
      next.set(0, page.get(u32(ctz(bits))));
      bits &= bits - 1;
      next.set(1, page.get(u32(ctz(bits)) & 63));
      bits &= bits - 1;
      next.set(2, page.get(u32(ctz(bits)) & 63));
      bits &= bits - 1;
      next.set(3, page.get(u32(ctz(bits)) & 63));
      bits &= bits - 1;
    }
  }
  Work.add(Stored.blockCount(base));
  return count;
}

/** Writes to `out` the `rows` at those of a base's columns that are `included` and not `excluded`, and returns their count. */
export function selectRows(base: Row, rows: Paged, included: Bitmap, excluded: Bitmap, out: Words): u32 {
  return Stored.isList(base)
    ? selectByList(base, rows, included, excluded, out)
    : selectByBitmap(base, rows, included, excluded, out);
}
