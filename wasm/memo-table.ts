// An open-addressed table from four words to one. Entries carry a generation, so forgetting them all costs nothing.
import { allocateZeroed, create, release } from "./heap";

export const UNKNOWN: u32 = 0xffffffff;

@unmanaged
class Entry {
  base: u32;
  before: u32;
  index: u32;
  /** The table's first live generation when the entry was made, plus the term's position. */
  generation: u32;
  value: u32;
}

const ENTRY_BYTES: u32 = offsetof<Entry>();
const FIRST_CAPACITY: u32 = 256;
const LAST_GENERATION: u32 = 0xf0000000;

@unmanaged
export class MemoTable {
  entries: usize;
  capacity: u32;
  count: u32;
  firstLive: u32;
  firstUnused: u32;

  static empty(): MemoTable {
    const table = create<MemoTable>();
    table.capacity = FIRST_CAPACITY;
    table.entries = allocateZeroed(FIRST_CAPACITY * ENTRY_BYTES);
    table.firstUnused = 1;
    return table;
  }

  reset(terms: u32): void {
    if (this.firstUnused > LAST_GENERATION) {
      memory.fill(this.entries, 0, this.capacity * ENTRY_BYTES);
      this.firstUnused = 1;
    }
    this.firstLive = this.firstUnused;
    this.firstUnused += terms;
    this.count = 0;
  }

  /** The key's entry, or the dead one where it belongs. */
  probe(generation: u32, base: u32, before: u32, index: u32): Entry {
    let slot = u32((((u64(before + index * 0x85ebca6b + generation) << 32) | base) * 0x9e3779b97f4a7c15) >> 36);
    while (true) {
      const entry = changetype<Entry>(this.entries + (slot++ & (this.capacity - 1)) * ENTRY_BYTES);
      if (entry.generation < this.firstLive) return entry;
      if (entry.base == base && entry.before == before && entry.index == index && entry.generation == generation)
        return entry;
    }
  }

  get(term: u32, base: u32, before: u32, index: u32): u32 {
    const entry = this.probe(this.firstLive + term, base, before, index);
    return entry.generation < this.firstLive ? UNKNOWN : entry.value;
  }

  set(term: u32, base: u32, before: u32, index: u32, value: u32): void {
    const entry = this.probe(this.firstLive + term, base, before, index);
    entry.base = base;
    entry.before = before;
    entry.index = index;
    entry.generation = this.firstLive + term;
    entry.value = value;
    if (++this.count > this.capacity >> 1) this.grow();
  }

  grow(): void {
    const old = this.entries;
    const oldEnd = old + this.capacity * ENTRY_BYTES;
    this.capacity *= 4;
    this.entries = allocateZeroed(u64(this.capacity) * ENTRY_BYTES);
    this.count = 0;
    for (let address = old; address < oldEnd; address += ENTRY_BYTES) {
      const entry = changetype<Entry>(address);
      if (entry.generation >= this.firstLive)
        this.set(entry.generation - this.firstLive, entry.base, entry.before, entry.index, entry.value);
    }
    release(old);
  }
}
