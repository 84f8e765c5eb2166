// An open-addressed table from a use and three words to one word. Entries carry a generation, so forgetting them all
// costs nothing.
import { allocateZeroed, create, release } from "./heap";

export const UNKNOWN: u32 = 0xffffffff;

/** What a value is, and the words of its key. Two uses never meet each other's entries. */
export enum Use {
  /** What is new in base·R: the base, the base before it, and the matrix R. */
  PRODUCT = 0,
  /** What is new in base·closeᵢ: the base, the base before it, and `Closing.keyOf(i)`. */
  BRACKET = 1,
  /** Of two bases. */
  INTERSECTION = 2,
  DIFFERENCE = 3,
  /** Whether a base has a column in the set that a scan is looking for. */
  MEETS = 4,
  /** A base's number in the table that is being exported. */
  EXPORT = 5,
}
const USES: u32 = 6;

@unmanaged
class Entry {
  first: u32;
  second: u32;
  third: u32;
  /** The table's generation when the entry was made, plus its use. */
  stamp: u32;
  value: u32;
}

const ENTRY_BYTES: u32 = offsetof<Entry>();
const FIRST_CAPACITY: u32 = 256;
const LAST_GENERATION: u32 = 0xf0000000;

@unmanaged
export class MemoTable {
  private entries: usize;
  private capacity: u32;
  private count: u32;
  private generation: u32;

  static empty(): MemoTable {
    const table = create<MemoTable>();
    table.capacity = FIRST_CAPACITY;
    table.entries = allocateZeroed(FIRST_CAPACITY * ENTRY_BYTES);
    table.generation = 1;
    return table;
  }

  clear(): void {
    this.generation += USES;
    this.count = 0;
    if (this.generation < LAST_GENERATION) return;
    memory.fill(this.entries, 0, this.capacity * ENTRY_BYTES);
    this.generation = 1;
  }

  /** The key's entry, or the dead one where it belongs. */
  @inline
  private probe(stamp: u32, first: u32, second: u32, third: u32): Entry {
    let slot = u32((((u64(second + third * 0x85ebca6b + stamp) << 32) | first) * 0x9e3779b97f4a7c15) >> 36);
    while (true) {
      const entry = changetype<Entry>(this.entries + (slot++ & (this.capacity - 1)) * ENTRY_BYTES);
      if (entry.stamp < this.generation) return entry;
      if (entry.first == first && entry.second == second && entry.third == third && entry.stamp == stamp) return entry;
    }
  }

  get(use: Use, first: u32, second: u32, third: u32): u32 {
    if (this.count == 0) return UNKNOWN;
    const entry = this.probe(this.generation + use, first, second, third);
    return entry.stamp < this.generation ? UNKNOWN : entry.value;
  }

  set(use: Use, first: u32, second: u32, third: u32, value: u32): void {
    const entry = this.probe(this.generation + use, first, second, third);
    entry.first = first;
    entry.second = second;
    entry.third = third;
    entry.stamp = this.generation + use;
    entry.value = value;
    if (++this.count > this.capacity >> 1) this.grow();
  }

  private grow(): void {
    const old = this.entries;
    const oldEnd = old + this.capacity * ENTRY_BYTES;
    this.capacity *= 4;
    this.entries = allocateZeroed(u64(this.capacity) * ENTRY_BYTES);
    this.count = 0;
    for (let address = old; address < oldEnd; address += ENTRY_BYTES) {
      const entry = changetype<Entry>(address);
      if (entry.stamp >= this.generation)
        this.set(entry.stamp - this.generation, entry.first, entry.second, entry.third, entry.value);
    }
    release(old);
  }
}
