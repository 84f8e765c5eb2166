// What a pass has already worked out about bases, so that rows which share one share the work too. It is only a cache,
// and may be cleared between any two rows. Each thread has a table of its own, in front of the one that a pool shares.
import { MemoTable, UNKNOWN, Use } from "./memo-table";
import { Lock } from "./sync";

export { UNKNOWN, Use } from "./memo-table";

const own = MemoTable.empty();
const sharedLock = memory.data(4, 64);
let shared: MemoTable | null = null;

export class Memo {
  /** Forgets all that this thread knows, and leaves the pool's table. */
  static clear(): void {
    own.clear();
    shared = null;
  }

  /** Puts a pool's table behind this thread's, until the next `clear`. */
  static share(table: MemoTable): void {
    shared = table;
  }

  /** The value set for a key, or UNKNOWN. */
  static get(use: Use, first: u32, second: u32 = 0, third: u32 = 0): u32 {
    let value = inline.always(own.get(use, first, second, third));
    const table = shared;
    if (value != UNKNOWN || !table) return value;
    Lock.acquire(sharedLock);
    value = table.get(use, first, second, third);
    Lock.release(sharedLock);
    if (value != UNKNOWN) own.set(use, first, second, third, value);
    return value;
  }

  /** Returns the value. Two threads may work out the same key, and either's value will do. */
  static set(use: Use, first: u32, second: u32, third: u32, value: u32): u32 {
    own.set(use, first, second, third, value);
    const table = shared;
    if (!table) return value;
    Lock.acquire(sharedLock);
    table.set(use, first, second, third, value);
    Lock.release(sharedLock);
    return value;
  }

  /** Sets a value that other threads must not see. */
  static setOwn(use: Use, first: u32, second: u32, third: u32, value: u32): void {
    own.set(use, first, second, third, value);
  }
}
