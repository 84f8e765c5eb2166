// Arrays and records. Each allocation is 16-byte aligned, behind a header that holds its size class. Released ones
// wait in a list for their class. Memory above `top` has never been written, so it is zero and costs no real page.
import { outOfMemory } from "./host";

const HEADER: usize = 16;
const NEXT_FREE: usize = 4;
const PAGE_BITS: u64 = 16;
/** Four classes to each doubling waste at most a fifth of an allocation. */
const CLASSES = 4 * 32;
const SMALLEST: u64 = 64;
const ADDRESS_LIMIT: u64 = 0xffff0000;

const freeLists = memory.data(CLASSES * 4, 16);
let top: usize = (__heap_base + 15) & ~15;

function classOf(bytes: u64): u32 {
  const last = max(bytes, SMALLEST + 1) - 1;
  const shift = 61 - clz(last);
  return u32(4 * (shift - 4) + (last >> shift) - 4);
}

function bytesOf(sizeClass: u32): u64 {
  return u64(5 + (sizeClass & 3)) << (4 + (sizeClass >> 2));
}

function extend(bytes: u64): usize {
  const end = u64(top) + bytes;
  if (end > ADDRESS_LIMIT) outOfMemory();
  const missing = i32((end >> PAGE_BITS) + 1) - memory.size();
  // Growing is slow and untouched pages are free, so ask for plenty first.
  if (missing > 0 && memory.grow(missing + memory.size()) < 0 && memory.grow(missing) < 0) outOfMemory();
  const start = top;
  top = usize(end);
  return start;
}

function take(bytes: u64, zeroed: bool): usize {
  if (bytes > ADDRESS_LIMIT) outOfMemory();
  const sizeClass = classOf(bytes + HEADER);
  let start = load<usize>(freeLists + 4 * sizeClass);
  if (start) {
    store<usize>(freeLists + 4 * sizeClass, load<usize>(start, NEXT_FREE));
    if (zeroed) memory.fill(start + HEADER, 0, usize(bytes));
  } else {
    start = extend(bytesOf(sizeClass));
    store<u32>(start, sizeClass);
  }
  return start + HEADER;
}

export function allocate(bytes: u64): usize {
  return take(bytes, false);
}

export function allocateZeroed(bytes: u64): usize {
  return take(bytes, true);
}

/** A zeroed instance of an unmanaged class. */
export function create<T>(): T {
  return changetype<T>(allocateZeroed(offsetof<T>()));
}

/** Does nothing for address 0. */
export function release(address: usize): void {
  if (!address) return;
  const start = address - HEADER;
  const list = freeLists + 4 * load<u32>(start);
  store<usize>(start, load<usize>(list), NEXT_FREE);
  store<usize>(list, start);
}
