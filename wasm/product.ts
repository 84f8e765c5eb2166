// A row's base times a matrix. Only the new part is computed:  (base − before)·R  ∪  base·ΔR.
import { Accumulator } from "./accumulator";
import { countWork } from "./dense";
import { Matrix } from "./matrix";
import { EMPTY, expandBlock, Row, Rows } from "./row";
import { columns } from "./workspace";

/** Lists in `columns` those of `base` that select something new from `right`. */
function selectNew(base: Row, before: Row, right: Matrix): u32 {
  const numbers = Rows.numbers(base);
  const bits = Rows.bits(base);
  const blocksBefore: u32 = before == EMPTY ? 0 : Rows.blockCount(before);
  let atBefore: u32 = 0;
  let count: u32 = 0;
  for (let at: u32 = 0, end = Rows.blockCount(base); at < end; at++) {
    const number = numbers.get(at);
    let selected = v128.and(v128.load(bits + (at << 4)), right.occupied.block(number));
    while (atBefore < blocksBefore && Rows.numbers(before).get(atBefore) < number) atBefore++;
    if (atBefore < blocksBefore && Rows.numbers(before).get(atBefore) == number) {
      const known = v128.andnot(v128.load(Rows.bits(before) + (atBefore++ << 4)), right.changed.block(number));
      selected = v128.andnot(selected, known);
    }
    if (v128.any_true(selected)) count = inline.always(expandBlock(number, selected, columns, count));
  }
  return count;
}

export function multiplyNew(base: Row, before: Row, right: Matrix): Row {
  const rows = right.rows;
  const selected = columns;
  const count = selectNew(base, before, right);
  countWork(count + Rows.blockCount(base));
  let last = EMPTY;
  for (let at: u32 = 0; at < count; at++) {
    const next = rows.get(selected.get(at));
    if (next != last) Accumulator.add(next);
    last = next;
  }
  return Accumulator.take();
}
