// A BLOCKS row times a matrix. Only the new part is computed:  (row − before)·R  ∪  row·ΔR.
import { Accumulator } from "./accumulator";
import { Matrix } from "./matrix";
import { EMPTY, expandBlock, Row, Rows } from "./row";
import { columns } from "./workspace";

/** Lists in `columns` those of `row` that select something new from `right`. `before` is a subset of `row`. */
export function selectNew(row: Row, before: Row, right: Matrix): u32 {
  const numbers = Rows.numbers(row);
  const bits = Rows.bits(row);
  const blocksBefore: u32 = before == EMPTY ? 0 : Rows.blockCount(before);
  let atBefore: u32 = 0;
  let count: u32 = 0;
  for (let at: u32 = 0, end = Rows.blockCount(row); at < end; at++) {
    const number = numbers.get(at);
    let selected = v128.and(v128.load(bits + (at << 4)), right.occupied.block(number));
    if (atBefore < blocksBefore && Rows.numbers(before).get(atBefore) == number) {
      const known = v128.andnot(v128.load(Rows.bits(before) + (atBefore++ << 4)), right.changed.block(number));
      selected = v128.andnot(selected, known);
    }
    if (v128.any_true(selected)) count = inline.always(expandBlock(number, selected, columns, count));
  }
  return count;
}

export function multiplyNew(row: Row, before: Row, right: Matrix): Row {
  const rows = right.rows;
  const selected = columns;
  let last = EMPTY;
  for (let at: u32 = 0, count = selectNew(row, before, right); at < count; at++) {
    const next = rows.get(selected.get(at));
    if (next != last) Accumulator.add(next);
    last = next;
  }
  return Accumulator.take();
}
