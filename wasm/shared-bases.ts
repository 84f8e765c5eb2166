// In a closure X = L·X, each distinct base of L's rows is a node of its own, between the vertices that have it and its
// columns. So its columns are walked once, however many vertices share it. Each thread has its own nodes, and a team
// shares their values.
import { Stack } from "./arrays";
import { own, recallFromTeam, recordForTeam, UNKNOWN } from "./memo";
import { EMPTY, Row } from "./row";

/** The order of a node that is settled. */
export const FINISHED: u32 = 0xffffffff;
/** Terms are numbered from 1. This stands for all closure terms, which multiply the same matrix. */
const ANY_CLOSURE: u32 = 0;

@unmanaged
export class SharedBase {
  base: Row;
  /** Columns that earlier updates saw. */
  before: Row;
  /** Its place in the search: see closure.ts. */
  order: u32;
  /** What is new in base·X, once the node is settled. */
  value: Row;

  settle(value: Row): void {
    this.value = value;
    recordForTeam(ANY_CLOSURE, this.base, this.before, 0, value);
  }
}

const WORDS: u32 = offsetof<SharedBase>() / 4;

export const sharedBases = Stack.empty();

/** A new node may move the others. */
export function sharedBaseAt(number: u32): SharedBase {
  return changetype<SharedBase>(sharedBases.items.from(WORDS * number));
}

/** Makes the node if it is new. Under one key, this thread's memo holds the node's number, and the team's its value. */
export function sharedBaseNumber(base: Row, before: Row): u32 {
  let number = own.get(ANY_CLOSURE, base, before, 0);
  if (number != UNKNOWN) return number;
  number = sharedBases.length / WORDS;
  own.set(ANY_CLOSURE, base, before, 0, number);
  const known = recallFromTeam(ANY_CLOSURE, base, before, 0);
  const node = changetype<SharedBase>(sharedBases.extend(WORDS));
  node.base = base;
  node.before = before;
  node.order = known == UNKNOWN ? 0 : FINISHED;
  node.value = known == UNKNOWN ? EMPTY : known;
  return number;
}
