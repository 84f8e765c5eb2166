// Views of raw memory. None checks its bounds.
import { allocate, allocateZeroed, create, release } from "./heap";

const PAGE_WORDS: u32 = 1024;

@unmanaged
export class Words {
  static uninitialized(length: u32): Words {
    return changetype<Words>(allocate(4 * u64(length)));
  }

  static zeroed(length: u32): Words {
    return changetype<Words>(allocateZeroed(4 * u64(length)));
  }

  /**
   * For an array that is still all zero, and is about to get `writes` scattered writes. A fresh page that is read
   * before it is written faults twice, so if most pages will be written, each is written now.
   */
  expectWrites(length: u32, writes: u32): Words {
    if (writes >= length / (PAGE_WORDS / 4)) for (let at: u32 = 0; at < length; at += PAGE_WORDS) this.set(at, 0);
    return this;
  }

  @inline
  get(at: u32): u32 {
    return load<u32>(changetype<usize>(this) + (at << 2));
  }

  @inline
  set(at: u32, value: u32): void {
    store<u32>(changetype<usize>(this) + (at << 2), value);
  }

  @inline
  setAtomically(at: u32, value: u32): void {
    if (ASC_FEATURE_THREADS) atomic.store<u32>(changetype<usize>(this) + (at << 2), value);
  }

  @inline
  from(at: u32): Words {
    return changetype<Words>(changetype<usize>(this) + (at << 2));
  }

  release(): void {
    release(changetype<usize>(this));
  }
}

export function blocksFor(size: u32): u32 {
  return (size + 127) >> 7;
}

export function wordsFor(size: u32): u32 {
  return (size + 63) >> 6;
}

/** A set of vertices, one bit each, in whole 128-bit blocks. */
@unmanaged
export class Bitmap {
  static empty(size: u32): Bitmap {
    return changetype<Bitmap>(allocateZeroed(16 * u64(blocksFor(size))));
  }

  @inline
  has(vertex: u32): bool {
    return bool((load<u32>(changetype<usize>(this) + ((vertex >> 5) << 2)) >> vertex) & 1);
  }

  @inline
  add(vertex: u32): void {
    const address = changetype<usize>(this) + ((vertex >> 5) << 2);
    store<u32>(address, load<u32>(address) | (1 << vertex));
  }

  @inline
  remove(vertex: u32): void {
    const address = changetype<usize>(this) + ((vertex >> 5) << 2);
    store<u32>(address, load<u32>(address) & ~(1 << vertex));
  }

  /** Also shows all that the thread which last changed the vertex had written by then. */
  @inline
  hasAtomically(vertex: u32): bool {
    return bool((this.wordAtomically(vertex >> 6) >> vertex) & 1);
  }

  @inline
  wordAtomically(at: u32): u64 {
    return ASC_FEATURE_THREADS ? atomic.load<u64>(changetype<usize>(this) + (at << 3)) : this.word(at);
  }

  @inline
  addAtomically(vertex: u32): void {
    if (ASC_FEATURE_THREADS) atomic.or<u64>(changetype<usize>(this) + ((vertex >> 6) << 3), u64(1) << vertex);
  }

  @inline
  removeAtomically(vertex: u32): void {
    if (ASC_FEATURE_THREADS) atomic.and<u64>(changetype<usize>(this) + ((vertex >> 6) << 3), ~(u64(1) << vertex));
  }

  @inline
  setWord(at: u32, bits: u64): void {
    store<u64>(changetype<usize>(this) + (at << 3), bits);
  }

  /** The 64 bits of the vertices from 64·`at` on. */
  @inline
  word(at: u32): u64 {
    return load<u64>(changetype<usize>(this) + (at << 3));
  }

  @inline
  block(number: u32): v128 {
    return v128.load(changetype<usize>(this) + (number << 4));
  }

  @inline
  setBlock(number: u32, bits: v128): void {
    v128.store(changetype<usize>(this) + (number << 4), bits);
  }

  count(size: u32): u32 {
    let count: u64 = 0;
    for (let at = wordsFor(size); at-- > 0; ) count += popcnt(this.word(at));
    return u32(count);
  }

  clear(size: u32): void {
    memory.fill(changetype<usize>(this), 0, blocksFor(size) << 4);
  }

  release(): void {
    release(changetype<usize>(this));
  }
}

/** A list of words that grows. Growth moves `items`. */
@unmanaged
export class Stack {
  items: Words;
  length: u32;
  capacity: u32;

  static empty(): Stack {
    return create<Stack>();
  }

  @inline
  push(value: u32): void {
    if (this.length == this.capacity) this.grow(1);
    this.items.set(this.length++, value);
  }

  @inline
  get(at: u32): u32 {
    return this.items.get(at);
  }

  /** Adds `count` uninitialized words, and returns their address. */
  @inline
  extend(count: u32): usize {
    if (this.length + count > this.capacity) this.grow(count);
    this.length += count;
    return changetype<usize>(this.items.from(this.length - count));
  }

  grow(count: u32): void {
    this.capacity = 2 * this.capacity + max(count, 60);
    const larger = Words.uninitialized(this.capacity);
    memory.copy(changetype<usize>(larger), changetype<usize>(this.items), this.length << 2);
    this.items.release();
    this.items = larger;
  }

  /** Releases the stack, but not its items. */
  detach(): Words {
    const items = this.items;
    release(changetype<usize>(this));
    return items;
  }

  release(): void {
    this.detach().release();
  }
}
