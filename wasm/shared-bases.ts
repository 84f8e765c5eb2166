// In a closure X = L·X, each distinct base of L's rows is a node of its own, between the vertices that have it and its
// columns. So its columns are walked once, however many vertices share it.
import { Stack } from "./arrays";
import { recall, record, UNKNOWN } from "./memo";
import { EMPTY, Row } from "./row";

@unmanaged
export class SharedBase {
  base: Row;
  /** Columns that earlier updates saw. */
  before: Row;
  /** Its place in the search: see closure.ts. */
  order: u32;
  /** What is new in base·X, once the node is settled. */
  value: Row;
  /** See schedule.ts. */
  ticket: u32;

  isPendingFor(own: u32): bool {
    const ticket = ASC_FEATURE_THREADS ? atomic.load<u32>(changetype<usize>(this), offsetof<SharedBase>("ticket")) : 0;
    return ticket != 0 && ticket != own;
  }

  dropTicket(): void {
    if (ASC_FEATURE_THREADS) atomic.store<u32>(changetype<usize>(this), 0, offsetof<SharedBase>("ticket"));
  }
}

const WORDS: u32 = offsetof<SharedBase>() / 4;
/** Terms are numbered from 1. This stands for all closure terms, which multiply the same matrix. */
const ANY_CLOSURE: u32 = 0;

export let sharedBases = Stack.empty();

/** Makes a helper thread read the main thread's nodes. */
export function useSharedBases(nodes: Stack): void {
  sharedBases = nodes;
}

/** A new node may move the others. */
export function sharedBaseAt(number: u32): SharedBase {
  return changetype<SharedBase>(sharedBases.items.from(WORDS * number));
}

export function sharedBaseNumber(base: Row, before: Row): u32 {
  const number = recall(ANY_CLOSURE, base, before);
  if (number != UNKNOWN) return number;
  const node = changetype<SharedBase>(sharedBases.extend(WORDS));
  node.base = base;
  node.before = before;
  node.order = 0;
  node.value = EMPTY;
  return record(ANY_CLOSURE, base, before, 0, sharedBases.length / WORDS - 1);
}
