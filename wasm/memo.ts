// What one update of an equation has already worked out, keyed by a term's position, a base, the base before it and
// a bracket's index. Each thread has a table of its own, in front of the one that a team shares.
import { MemoTable, UNKNOWN } from "./memo-table";
import { Lock } from "./sync";

export { UNKNOWN } from "./memo-table";

export const own = MemoTable.empty();
const sharedLock = memory.data(4, 64);
let shared: MemoTable | null = null;

/** Forgets all that this thread knows, and makes room for keys of this many terms. */
export function resetMemo(terms: u32): void {
  own.reset(terms);
  shared = null;
}

/** Puts a team's table behind this thread's, until the next reset. */
export function shareMemo(team: MemoTable): void {
  shared = team;
}

export function recallFromTeam(term: u32, base: u32, before: u32, index: u32): u32 {
  const team = shared;
  if (!team) return UNKNOWN;
  Lock.acquire(sharedLock);
  const value = team.get(term, base, before, index);
  Lock.release(sharedLock);
  return value;
}

/** Two threads may work out the same key, and either's value will do. */
export function recordForTeam(term: u32, base: u32, before: u32, index: u32, value: u32): void {
  const team = shared;
  if (!team) return;
  Lock.acquire(sharedLock);
  team.set(term, base, before, index, value);
  Lock.release(sharedLock);
}

/** The value recorded for a key, or UNKNOWN. */
export function recall(term: u32, base: u32, before: u32, index: u32 = 0): u32 {
  let value = own.get(term, base, before, index);
  if (value != UNKNOWN) return value;
  value = recallFromTeam(term, base, before, index);
  if (value != UNKNOWN) own.set(term, base, before, index, value);
  return value;
}

/** Returns the value. */
export function record(term: u32, base: u32, before: u32, index: u32, value: u32): u32 {
  own.set(term, base, before, index, value);
  recordForTeam(term, base, before, index, value);
  return value;
}
