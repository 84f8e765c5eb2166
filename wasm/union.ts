// The union of the rows pushed on a stack. Pushing leaves the accumulator free, so an operand may still be computed.
import { Accumulator } from "./accumulator";
import { Stack } from "./arrays";
import { EMPTY, Row, Rows } from "./row";
import { KEY_LENGTH, UnionCache } from "./union-cache";

const operands = Stack.empty();

function accumulate(count: u32): Row {
  const rows = operands.items;
  for (let at: u32 = 0; at < count; at++) Accumulator.add(rows.get(at));
  return Accumulator.take();
}

function unionOfMany(count: u32): Row {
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
    if (row != EMPTY && (operands.length == 0 || operands.get(operands.length - 1) != row)) operands.push(row);
  }

  @inline
  static isEmpty(): bool {
    return operands.length == 0;
  }

  /** The union of all that was pushed since the last `take`. */
  @inline
  static take(): Row {
    const count = operands.length;
    operands.length = 0;
    if (count <= 1) return count ? operands.get(0) : EMPTY;
    return unionOfMany(count);
  }
}
