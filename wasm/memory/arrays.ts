// Views of raw memory. None checks its bounds.
import { allocate, allocateZeroed, create, destroy, release } from "./heap";

@unmanaged
export class Words {
  static uninitialized(length: u32): Words {
    return changetype<Words>(allocate(4 * u64(length)));
  }

  static zeroed(length: u32): Words {
    return changetype<Words>(allocateZeroed(4 * u64(length)));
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
  from(at: u32): Words {
    return changetype<Words>(changetype<usize>(this) + (at << 2));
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

  release(): void {
    this.items.release();
    destroy(this);
  }
}

/** The first position from `low` up to `high` whose value is at least `wanted`, or `high`. */
export function lowerBound(ascending: Words, low: u32, high: u32, wanted: u32): u32 {
  let start = low;
  for (let count = high - low; count > 0; ) {
    const half = count >> 1;
    const below = ascending.get(start + half) < wanted;
    start = select<u32>(start + half + 1, start, below);
    count = select<u32>(count - half - 1, half, below);
  }
  return start;
}

export const NOT_FOUND: u32 = 0xffffffff;

/** The position of a value among `count` distinct ones, at least one. Where they have few gaps, few places can hold it. */
export function findDistinct(ascending: Words, count: u32, wanted: u32): u32 {
  const first = ascending.get(0);
  const last = ascending.get(count - 1);
  if (wanted < first || wanted > last) return NOT_FOUND;
  const low = count - 1 - min(count - 1, last - wanted);
  const at = inline.always(lowerBound(ascending, low, min(count - 1, wanted - first), wanted));
  return ascending.get(at) == wanted ? at : NOT_FOUND;
}
