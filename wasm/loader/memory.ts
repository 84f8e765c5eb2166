// A bump allocator, which frees only everything at once. A table that has been outgrown becomes a spare region, and
// edges fill those before they take new memory. A spare region starts with its end address and that of the next.
import { outOfMemory } from "./host";

const PAGE_BITS: u64 = 16;
/** Short of 4 GiB, so that the end of a region is an address too. */
const MAX_BYTES: u64 = 0xffff0000;
const SMALLEST_SPARE: usize = 4096;
/** Names are read eight bytes at a time, which may run this far past their end. */
export const OVERRUN: usize = 8;

let top: usize = 0;
let spares: usize = 0;

export function clearMemory(): void {
  top = (__heap_base + 15) & ~15;
  spares = 0;
}

export function allocate(bytes: u64): usize {
  const start = top;
  const end = (u64(start) + bytes + OVERRUN + 15) & ~15;
  if (end > MAX_BYTES) outOfMemory();
  const pages = memory.size();
  const missing = i32((end >> PAGE_BITS) + 1) - pages;
  // Each growth is costly and pages not yet touched are free, so memory doubles where it can.
  if (missing > 0 && memory.grow(max(missing, pages)) < 0 && memory.grow(missing) < 0) outOfMemory();
  top = usize(end);
  return start;
}

export function allocateZeros(bytes: u64): usize {
  const start = allocate(bytes);
  memory.fill(start, 0, usize(bytes));
  return start;
}

export function release(start: usize, bytes: usize): void {
  if (bytes < SMALLEST_SPARE) return;
  store<usize>(start, start + bytes);
  store<usize>(start, spares, 4);
  spares = start;
}

/** A spare region, or else a new one of this size. Either starts with the address of its end. */
export function anyRegion(bytes: usize): usize {
  if (spares === 0) release(allocate(bytes), bytes);
  const start = spares;
  spares = load<usize>(start, 4);
  return start;
}
