// Sets of vertices, and the arithmetic of their words (64 vertices) and blocks (128).
import { allocateZeroed, release, sharedZeros } from "./heap";

/** The lowest vertex among the bits of a word. */
export function firstOf(word: u32, bits: u64): u32 {
  return (word << 6) + u32(ctz(bits));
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

  /** An empty set that takes no memory. It must be neither written nor released. */
  static none(size: u32): Bitmap {
    return changetype<Bitmap>(sharedZeros(16 * blocksFor(size)));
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

  @inline
  addWord(at: u32, bits: u64): void {
    this.setWord(at, this.word(at) | bits);
  }

  addAll(other: Bitmap, size: u32): void {
    for (let number = blocksFor(size); number-- > 0; )
      this.setBlock(number, v128.or(this.block(number), other.block(number)));
  }

  keepOnly(other: Bitmap, size: u32): void {
    for (let number = blocksFor(size); number-- > 0; )
      this.setBlock(number, v128.and(this.block(number), other.block(number)));
  }

  /** Adds every vertex. */
  fill(size: u32): void {
    memory.fill(changetype<usize>(this), 0xff, (size >> 6) << 3);
    if (size & 63) this.setWord(size >> 6, (u64(1) << size) - 1);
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
