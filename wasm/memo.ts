// What one update of an equation has already worked out, keyed by a term's position, a base, the base before it and
// a bracket's index. Each thread has a table of its own, in front of the one that a team shares.
import { MemoTable, UNKNOWN } from "./memo-table";
import { Lock } from "./sync";

export { UNKNOWN } from "./memo-table";

const own = MemoTable.empty();
const sharedLock = memory.data(4, 64);
let shared: MemoTable | null = null;

/** Forgets all that this thread knows, and makes room for keys of this many terms. */
export function resetMemo(terms: u32, team: MemoTable | null = null): void {
  own.reset(terms);
  shared = team;
}

/** The value recorded for a key, or UNKNOWN. */
export function recall(term: u32, base: u32, before: u32, index: u32 = 0): u32 {
  let value = own.get(term, base, before, index);
  const team = shared;
  if (value != UNKNOWN || !team) return value;
  Lock.acquire(sharedLock);
  value = team.get(term, base, before, index);
  Lock.release(sharedLock);
  if (value != UNKNOWN) own.set(term, base, before, index, value);
  return value;
}

/** Returns the value. Two threads may work out the same key, and either's value will do. */
export function record(term: u32, base: u32, before: u32, index: u32, value: u32): u32 {
  own.set(term, base, before, index, value);
  const team = shared;
  if (team) {
    Lock.acquire(sharedLock);
    team.set(term, base, before, index, value);
    Lock.release(sharedLock);
  }
  return value;
}
