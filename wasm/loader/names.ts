// Numbers names in order of first appearance, as src/graph/names.ts does, and ends in the same `keys` and `text`.
//
//   direct  id + 1 for each number below `directCount`
//   slots   an open-addressed table of (word, place). For a number, the word is itself and the place its id + 1. For
//           text, the word is its hash with the sign bit set, and the place its offset in `text`. Empty if place is 0.
//   text    for each name: its id, its UTF-8, and END
import { outOfMemory, tooManyNames } from "./host";
import { allocate, allocateZeros, release } from "./memory";

export const MAX_DIGITS: usize = 9;
export const ZERO: u32 = 48;
/** What `numberIn` gives for a name that is not a plain number. */
export const TEXT: i32 = -1;
const MAX_TEXT_BYTES: u64 = 0x7fffffff;
const DIRECT_SPREAD: u32 = 4;
const DIRECT_MINIMUM: u32 = 1024;
const FIRST_SIZE: u32 = 64;
const SLOT_BYTES: u32 = 8;
const ID_BYTES: u32 = 4;
const END: u8 = 0xff;
const ODD_MULTIPLIER: u64 = 0x9e3779b97f4a7c15;

/** The number that a name is, or TEXT. */
export function numberIn(start: usize, end: usize): i32 {
  if (end === start || end - start > MAX_DIGITS || (load<u8>(start) === ZERO && end - start > 1)) return TEXT;
  let value: u32 = 0;
  for (let at = start; at < end; at++) {
    const digit = u32(load<u8>(at)) - ZERO;
    if (digit > 9) return TEXT;
    value = 10 * value + digit;
  }
  return value;
}

/** The first `count` of the eight bytes at an address, where `count` is below 8. */
function firstBytes(at: usize, count: usize): u64 {
  return load<u64>(at) & ((u64(1) << (8 * count)) - 1);
}

function mix(value: u64): u64 {
  const product = (value ^ (value >> 32)) * ODD_MULTIPLIER;
  return product ^ (product >> 29);
}

@unmanaged
export class Names {
  count: u32 = 0;
  most: u32 = 0;
  seed: u32 = 0;
  direct: usize = 0;
  directCount: u32 = 0;
  slots: usize = 0;
  slotCount: u32 = 0;
  hashed: u32 = 0;
  text: usize = 0;
  textLength: u32 = 0;
  textCapacity: u32 = 0;

  static create(seed: u32, most: u32): Names {
    const names = changetype<Names>(allocateZeros(offsetof<Names>()));
    names.seed = seed;
    names.most = most;
    names.slots = allocateZeros(FIRST_SIZE * SLOT_BYTES);
    names.slotCount = FIRST_SIZE;
    return names;
  }

  /** The id of the name from `start` up to `end`, whose `numberIn` is `value`. */
  @inline
  add(value: i32, start: usize, end: usize): u32 {
    if (u32(value) < this.directCount) return this.addDirect(value);
    return value === TEXT ? this.addText(start, end) : this.addLargeNumber(value);
  }

  has(start: usize, end: usize): bool {
    const value = numberIn(start, end);
    if (u32(value) < this.directCount) return load<u32>(this.direct + 4 * value) !== 0;
    return load<u32>(this.slotOf(value === TEXT ? this.hashOf(start, end) : value, start, end), 4) !== 0;
  }

  /** Writes each id's number, or the complement of its offset in the text. */
  writeKeys(keys: usize): void {
    for (let value: u32 = 0; value < this.directCount; value++) {
      const found = load<u32>(this.direct + 4 * value);
      if (found !== 0) store<u32>(keys + 4 * (found - 1), value);
    }
    for (let slot = this.slots; slot < this.slots + this.slotCount * SLOT_BYTES; slot += SLOT_BYTES) {
      const word = load<i32>(slot);
      const place = load<u32>(slot, 4);
      if (word < 0) store<u32>(keys + 4 * load<u32>(this.text + place - ID_BYTES), ~place);
      else if (place !== 0) store<u32>(keys + 4 * (place - 1), word);
    }
  }

  @inline
  private nextId(): u32 {
    if (this.count === this.most) tooManyNames();
    return this.count++;
  }

  @inline
  private addDirect(value: u32): u32 {
    const place = this.direct + 4 * value;
    if (load<u32>(place) === 0) store<u32>(place, this.nextId() + 1);
    return load<u32>(place) - 1;
  }

  private addText(start: usize, end: usize): u32 {
    const word = this.hashOf(start, end);
    const slot = this.slotOf(word, start, end);
    const place = load<u32>(slot, 4);
    if (place !== 0) return load<u32>(this.text + place - ID_BYTES);
    const id = this.nextId();
    this.fill(slot, word, this.storeText(id, start, u32(end - start)));
    return id;
  }

  private addLargeNumber(value: u32): u32 {
    if (value < DIRECT_MINIMUM + DIRECT_SPREAD * this.count) {
      this.widenDirect(max(FIRST_SIZE, u32(1) << (32 - clz(value))));
      return this.addDirect(value);
    }
    const slot = this.slotOf(value, 0, 0);
    if (load<u32>(slot, 4) !== 0) return load<u32>(slot, 4) - 1;
    const id = this.nextId();
    this.fill(slot, value, id + 1);
    return id;
  }

  private widenDirect(count: u32): void {
    const direct = allocateZeros(4 * u64(count));
    memory.copy(direct, this.direct, 4 * this.directCount);
    for (let slot = this.slots; slot < this.slots + this.slotCount * SLOT_BYTES; slot += SLOT_BYTES) {
      const word = load<u32>(slot);
      if (word >= this.directCount && word < count && load<u32>(slot, 4) !== 0)
        store<u32>(direct + 4 * word, load<u32>(slot, 4));
    }
    release(this.direct, 4 * this.directCount);
    this.direct = direct;
    this.directCount = count;
  }

  @inline
  private hashOf(start: usize, end: usize): i32 {
    let hash = u64(this.seed);
    let at = start;
    for (; at + 8 <= end; at += 8) hash = mix(hash ^ load<u64>(at));
    return i32(mix(hash ^ firstBytes(at, end - at)) >> 32) | (1 << 31);
  }

  /**
   * A word's first slot comes from its hash's high bits, so rehashing into a larger table writes in ascending order.
   */
  @inline
  private firstSlot(word: i32): u32 {
    return u32((mix(u64(u32(word) ^ this.seed)) * ODD_MULTIPLIER) >> (33 + clz(this.slotCount)));
  }

  /** The slot that holds a name, or the empty one where it belongs. */
  @inline
  private slotOf(word: i32, start: usize, end: usize): usize {
    let number = this.firstSlot(word);
    while (true) {
      const slot = this.slots + number * SLOT_BYTES;
      const place = load<u32>(slot, 4);
      if (place === 0 || (load<i32>(slot) === word && (word >= 0 || this.holds(place, start, end)))) return slot;
      number = (number + 1) & (this.slotCount - 1);
    }
  }

  @inline
  private holds(place: u32, start: usize, end: usize): bool {
    let stored = this.text + place;
    let at = start;
    for (; at + 8 <= end; at += 8, stored += 8) if (load<u64>(at) !== load<u64>(stored)) return false;
    return firstBytes(at, end - at) === firstBytes(stored, end - at) && load<u8>(stored + end - at) === END;
  }

  private storeText(id: u32, start: usize, length: u32): u32 {
    const place = this.textLength + ID_BYTES;
    const needed = u64(place) + length + 1;
    if (needed > this.textCapacity) {
      if (needed > MAX_TEXT_BYTES) outOfMemory();
      const capacity = min(2 * needed, MAX_TEXT_BYTES) & ~3;
      const text = allocate(capacity + 4);
      memory.copy(text, this.text, this.textLength);
      release(this.text, this.textCapacity);
      this.text = text;
      this.textCapacity = u32(capacity);
    }
    const stored = this.text + place;
    store<u32>(stored - ID_BYTES, id);
    for (let at: u32 = 0; at < length; at += 8) store<u64>(stored + at, load<u64>(start + at));
    store<u8>(stored + length, END);
    this.textLength = u32(needed);
    return place;
  }

  private fill(slot: usize, word: i32, place: u32): void {
    store<i32>(slot, word);
    store<u32>(slot, place, 4);
    if (4 * ++this.hashed > 3 * this.slotCount) this.rehash();
  }

  private rehash(): void {
    const old = this.slots;
    const oldBytes = this.slotCount * SLOT_BYTES;
    this.slots = allocateZeros(2 * u64(oldBytes));
    this.slotCount *= 2;
    for (let from = old; from < old + oldBytes; from += SLOT_BYTES) {
      if (load<u32>(from, 4) === 0) continue;
      let number = this.firstSlot(load<i32>(from));
      while (load<u32>(this.slots + number * SLOT_BYTES, 4) !== 0) number = (number + 1) & (this.slotCount - 1);
      store<u64>(this.slots + number * SLOT_BYTES, load<u64>(from));
    }
    release(old, oldBytes);
  }
}
