// In a closure X = L·X, each distinct base of L's rows is a node of its own, between the vertices that have it and
// its columns. So its columns are walked once, however many vertices share it.
import { Stack } from "./arrays";
import { lookUp, UNKNOWN } from "./memo";
import { EMPTY, Row } from "./row";

@unmanaged
export class SharedRow {
  row: Row;
  /** The part of `row` that earlier updates saw. */
  before: Row;
  /** Its place in the search: see closure.ts. */
  order: u32;
  /** What is new in row·X, once the node is settled. */
  value: Row;
}

const WORDS: u32 = 4;
const nodes = Stack.empty();

export function forgetSharedRows(): void {
  nodes.length = 0;
}

/** A new node may move the others. */
export function sharedRowAt(number: u32): SharedRow {
  return changetype<SharedRow>(nodes.items.from(WORDS * number));
}

export function sharedRowNumber(row: Row, before: Row): u32 {
  // Terms are numbered from 1. Number 0 stands for all closure terms, which multiply the same matrix.
  const entry = lookUp(0, row, before);
  if (entry.value == UNKNOWN) {
    entry.value = nodes.length / WORDS;
    const node = changetype<SharedRow>(nodes.extend(WORDS));
    node.row = row;
    node.before = before;
    node.order = 0;
    node.value = EMPTY;
  }
  return entry.value;
}

export function sharedRowOf(row: Row, before: Row): SharedRow {
  return sharedRowAt(sharedRowNumber(row, before));
}
