// Arrays and records. Each allocation is 16-byte aligned, behind a header that holds its size class. Released ones
// wait in a list for their class. Memory above the last allocation has never been written, so it is zero and costs no real page.
import { Lock, outOfMemory } from "./sync";

const HEADER: usize = 16;
const NEXT_FREE: usize = 4;
const PAGE_BITS: u64 = 16;
/** Four classes to each doubling waste at most a fifth of an allocation. */
const CLASSES = 4 * 32;
const SMALLEST: u64 = 64;
const ADDRESS_LIMIT: u64 = 0xffff0000;
/** What rows and pages of handles are allocated in. It fills a size class exactly. */
export const CHUNK_BYTES: u32 = (256 << 10) - 16;

const freeLists = memory.data(CLASSES * 4, 16);
const lock = memory.data(4, 64);
/** The bytes handed out so far, from `bottom` up. */
const used = memory.data(4, 4);
const bottom: usize = (__heap_base + 15) & ~15;

function classOf(bytes: u64): u32 {
  const last = max(bytes, SMALLEST + 1) - 1;
  const shift = 61 - clz(last);
  return u32(4 * (shift - 4) + (last >> shift) - 4);
}

function bytesOf(sizeClass: u32): u64 {
  return u64(5 + (sizeClass & 3)) << (4 + (sizeClass >> 2));
}

/** V8 tells a thread late that another has grown the memory, and checks bulk and atomic operations against the old size. */
export function noticeGrowth(): void {
  if (ASC_FEATURE_THREADS && i32((bottom + load<u32>(used)) >> u32(PAGE_BITS)) >= memory.size()) memory.grow(0);
}

function extend(bytes: u64): usize {
  const start = bottom + load<u32>(used);
  const end = u64(start) + bytes;
  if (end > ADDRESS_LIMIT) outOfMemory();
  const missing = i32((end >> PAGE_BITS) + 1) - memory.size();
  // Growing is slow and untouched pages are free, so ask for plenty first.
  for (let spare = memory.size(); missing > 0 && memory.grow(missing + spare) < 0; spare >>= 1)
    if (spare == 0) outOfMemory();
  store<u32>(used, u32(end) - bottom);
  return start;
}

function addFree(start: usize, sizeClass: u32): void {
  store<usize>(start, load<usize>(freeLists + 4 * sizeClass), NEXT_FREE);
  store<usize>(freeLists + 4 * sizeClass, start);
}

/** Cuts a larger free allocation, if there is one, into chunks. Its pages are real already, and fresh ones are slow. */
function cutIntoChunks(chunkClass: u32): void {
  for (let sizeClass = chunkClass + 1; sizeClass < u32(CLASSES); sizeClass++) {
    const start = load<usize>(freeLists + 4 * sizeClass);
    if (!start) continue;
    store<usize>(freeLists + 4 * sizeClass, load<usize>(start, NEXT_FREE));
    for (let chunk = u32(bytesOf(sizeClass) / bytesOf(chunkClass)); chunk-- > 0; )
      addFree(start + chunk * usize(bytesOf(chunkClass)), chunkClass);
    return;
  }
}

function take(bytes: u64, zeroed: bool): usize {
  if (bytes > ADDRESS_LIMIT) outOfMemory();
  const sizeClass = classOf(bytes + HEADER);
  Lock.acquire(lock);
  noticeGrowth();
  if (bytes == CHUNK_BYTES && !load<usize>(freeLists + 4 * sizeClass)) cutIntoChunks(sizeClass);
  const recycled = load<usize>(freeLists + 4 * sizeClass);
  if (recycled) store<usize>(freeLists + 4 * sizeClass, load<usize>(recycled, NEXT_FREE));
  const start = recycled ? recycled : extend(bytesOf(sizeClass));
  Lock.release(lock);
  store<u32>(start, sizeClass);
  if (recycled && zeroed) memory.fill(start + HEADER, 0, usize(bytes));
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
  Lock.acquire(lock);
  addFree(start, load<u32>(start));
  Lock.release(lock);
}

export function destroy<T>(record: T): void {
  release(changetype<usize>(record));
}

let zeros: usize = 0;
let zerosLength: u32 = 0;

/** So many bytes that stay zero for good. Arrays that have not been written yet all point here. */
export function sharedZeros(bytes: u32): usize {
  if (bytes > zerosLength) {
    zerosLength = 2 * bytes;
    zeros = allocateZeroed(zerosLength);
  }
  return zeros;
}
