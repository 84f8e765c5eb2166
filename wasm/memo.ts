// What one update of an equation has already worked out: an open-addressed table keyed by four words.
// Entries carry a generation, so forgetting them all costs nothing.
import { allocateZeroed, release } from "./heap";

export const UNKNOWN: u32 = 0xffffffff;

@unmanaged
export class Entry {
  base: u32;
  before: u32;
  index: u32;
  /** The update's first generation, plus the term's position. */
  generation: u32;
  value: u32;
}

const ENTRY_BYTES: u32 = offsetof<Entry>();
const LAST_GENERATION: u32 = 0xf0000000;

let capacity: u32 = 256;
let table = allocateZeroed(capacity * ENTRY_BYTES);
let count: u32 = 0;
/** Entries of this generation and later ones are live. */
let firstLive: u32 = 1;
let firstUnused: u32 = 1;

/** Forgets everything, and makes room for keys of this many terms. */
export function resetMemo(terms: u32): void {
  if (firstUnused > LAST_GENERATION) {
    memory.fill(table, 0, capacity * ENTRY_BYTES);
    firstUnused = 1;
  }
  firstLive = firstUnused;
  firstUnused += terms;
  count = 0;
}

function probe(base: u32, before: u32, index: u32, generation: u32): Entry {
  let slot = u32((((u64(before + index * 0x85ebca6b + generation) << 32) | base) * 0x9e3779b97f4a7c15) >> 36);
  while (true) {
    const entry = changetype<Entry>(table + (slot++ & (capacity - 1)) * ENTRY_BYTES);
    if (entry.generation < firstLive) return entry;
    if (entry.base == base && entry.before == before && entry.index == index && entry.generation == generation)
      return entry;
  }
}

function grow(): void {
  const old = table;
  const oldEnd = old + capacity * ENTRY_BYTES;
  capacity *= 4;
  table = allocateZeroed(u64(capacity) * ENTRY_BYTES);
  for (let address = old; address < oldEnd; address += ENTRY_BYTES) {
    const entry = changetype<Entry>(address);
    if (entry.generation < firstLive) continue;
    memory.copy(
      changetype<usize>(probe(entry.base, entry.before, entry.index, entry.generation)),
      address,
      ENTRY_BYTES,
    );
  }
  release(old);
}

/** The entry for a key, whose value is UNKNOWN if it is new. The next look-up may move it. */
export function lookUp(term: u32, base: u32, before: u32, index: u32 = 0): Entry {
  if (count > capacity >> 1) grow();
  const entry = inline.always(probe(base, before, index, firstLive + term));
  if (entry.generation < firstLive) {
    entry.base = base;
    entry.before = before;
    entry.index = index;
    entry.generation = firstLive + term;
    entry.value = UNKNOWN;
    count++;
  }
  return entry;
}
