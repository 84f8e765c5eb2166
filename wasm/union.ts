// The union of the rows pushed on a stack. Pushing leaves the accumulator free, so an operand may still be computed.
import { Accumulator, withColumn } from "./accumulator";
import { Stack } from "./arrays";
import { EMPTY, Row, Rows } from "./row";
import { KEY_LENGTH, UnionCache } from "./union-cache";

/** The last operand waits here, so that a union of one row never touches the stack. */
let last: Row = EMPTY;
/** The one before it, likewise. */
let previous: Row = EMPTY;
const operands = Stack.empty();

function stack(row: Row): void {
  operands.push(row);
}

function accumulate(count: u32): Row {
  const rows = operands.items;
  for (let at: u32 = 0; at < count; at++) Accumulator.add(rows.get(at));
  return Accumulator.take();
}

function takeMany(): Row {
  const a = previous;
  const b = last;
  previous = last = EMPTY;
  if (operands.length == 0) {
    if (Rows.isSingle(a)) return withColumn(b, Rows.column(a));
    if (Rows.isSingle(b)) return withColumn(a, Rows.column(b));
  }
  operands.push(a);
  operands.push(b);
  const count = operands.length;
  operands.length = 0;
  if (count > KEY_LENGTH) return accumulate(count);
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
    if (previous != EMPTY) stack(previous);
    previous = last;
    last = row;
  }

  @inline
  static isEmpty(): bool {
    return last == EMPTY;
  }

  /** The union of all that was pushed since the last `take`. */
  @inline
  static take(): Row {
    if (previous != EMPTY) return takeMany();
    const only = last;
    last = EMPTY;
    return only;
  }
}
