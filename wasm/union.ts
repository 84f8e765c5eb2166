// The union of the rows pushed on a stack. Pushing leaves the accumulator free, so an operand may still be computed.
import { Accumulator } from "./accumulator";
import { Stack } from "./arrays";
import { EMPTY, Row, Rows } from "./row";
import { KEY_LENGTH, UnionCache } from "./union-cache";

/** The last operand waits here, so that a union of one row never touches the stack. */
let last: Row = EMPTY;
let isMany = false;
const operands = Stack.empty();

function stack(row: Row): void {
  operands.push(row);
  isMany = true;
}

function accumulate(count: u32): Row {
  const rows = operands.items;
  for (let at: u32 = 0; at < count; at++) Accumulator.add(rows.get(at));
  return Accumulator.take();
}

function takeMany(): Row {
  operands.push(last);
  const count = operands.length;
  operands.length = 0;
  isMany = false;
  last = EMPTY;
  // With a single column among the operands, the union is quick and seldom asked for again.
  if (count > KEY_LENGTH || Rows.isSingle(operands.get(0)) || Rows.isSingle(operands.get(1))) return accumulate(count);
  const key = UnionCache.keyOf(operands.items, count);
  const slot = UnionCache.slotOf(key);
  let union = UnionCache.get(slot, key);
  if (union != EMPTY) return union;
  union = accumulate(count);
  UnionCache.set(slot, key, union);
  return union;
}

export class Union {
  @inline
  static push(row: Row): void {
    if (row == EMPTY || row == last) return;
    if (last != EMPTY) stack(last);
    last = row;
  }

  @inline
  static isEmpty(): bool {
    return last == EMPTY;
  }

  /** The union of all that was pushed since the last `take`. */
  @inline
  static take(): Row {
    if (isMany) return takeMany();
    const only = last;
    last = EMPTY;
    return only;
  }
}
