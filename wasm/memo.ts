// What one update of an equation has already worked out: an open-addressed table keyed by three words.
// Entries carry a generation, so forgetting them all costs nothing.
import { allocateZeroed, release } from "./heap";

export const UNKNOWN: u32 = 0xffffffff;

@unmanaged
export class Entry {
  row: u32;
  detail: u32;
  generation: u32;
  value: u32;
}

const ENTRY_BITS: u32 = 4;
const LAST_GENERATION: u32 = 0xf0000000;

let capacity: u32 = 256;
let table = allocateZeroed(capacity << ENTRY_BITS);
let count: u32 = 0;
/** Entries of this generation and later ones are live. Each term of an equation has its own generation. */
let firstLive: u32 = 1;
let firstUnused: u32 = 1;

/** Forgets everything, and makes room for keys of this many terms. */
export function resetMemo(terms: u32): void {
  if (firstUnused > LAST_GENERATION) {
    memory.fill(table, 0, capacity << ENTRY_BITS);
    firstUnused = 1;
  }
  firstLive = firstUnused;
  firstUnused += terms;
  count = 0;
}

function probe(row: u32, detail: u32, generation: u32): Entry {
  const hash = (((u64(detail + generation) << 32) | row) * 0x9e3779b97f4a7c15) >> 36;
  let slot = u32(hash);
  while (true) {
    const entry = changetype<Entry>(table + ((slot++ & (capacity - 1)) << ENTRY_BITS));
    if (entry.generation < firstLive) return entry;
    if (entry.row == row && entry.detail == detail && entry.generation == generation) return entry;
  }
}

function grow(): void {
  const old = table;
  const oldEnd = old + (capacity << ENTRY_BITS);
  capacity *= 4;
  table = allocateZeroed(u64(capacity) << ENTRY_BITS);
  for (let address = old; address < oldEnd; address += 1 << ENTRY_BITS) {
    const entry = changetype<Entry>(address);
    if (entry.generation >= firstLive)
      v128.store(changetype<usize>(probe(entry.row, entry.detail, entry.generation)), v128.load(address));
  }
  release(old);
}

/** The entry for a key, whose value is UNKNOWN if it is new. The next look-up may move it. */
export function lookUp(term: u32, row: u32, detail: u32): Entry {
  if (count > capacity >> 1) grow();
  const entry = inline.always(probe(row, detail, firstLive + term));
  if (entry.generation < firstLive) {
    entry.row = row;
    entry.detail = detail;
    entry.generation = firstLive + term;
    entry.value = UNKNOWN;
    count++;
  }
  return entry;
}
