// A row's base times a matrix. Only the new part is computed:  (base − before)·R  ∪  base·ΔR.
import { Accumulator, addSelected } from "./accumulator";
import { countWork } from "./dense";
import { Matrix } from "./matrix";
import { EMPTY, expand, expandBlock, Row, Rows } from "./row";
import { columns } from "./workspace";

/** Finds the columns of `base` that select something new from `right`. Lists them in `columns`, or else accumulates them. */
function selectNew(base: Row, before: Row, right: Matrix, isListed: bool): u32 {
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
    if (!v128.any_true(selected)) continue;
    if (isListed) count = inline.always(expandBlock(number, selected, columns, count));
    else Accumulator.addBlock(number, selected);
  }
  countWork(Rows.blockCount(base));
  return count;
}

/** The union of the rows that the first `count` of `columns` select. */
function multiplyListed(count: u32, right: Matrix): Row {
  addSelected(right.rows, columns, count);
  countWork(count);
  return Accumulator.take();
}

export function multiplyNew(base: Row, before: Row, right: Matrix): Row {
  return multiplyListed(selectNew(base, before, right, true), right);
}

/** For a sum of many such products: this for each of them, and then `multiplyAccumulated` once. */
export function accumulateNew(base: Row, before: Row, right: Matrix): void {
  selectNew(base, before, right, false);
}

export function multiplyAccumulated(right: Matrix): Row {
  return multiplyListed(expand(Accumulator.take(), columns), right);
}
