// One thread's scratch space, whose size follows the largest matrix that it has seen.
import { Words } from "../memory/arrays";
import { Bitmap, blocksFor } from "../memory/bitmap";
import { allocateZeroed, create, release } from "../memory/heap";

/** A group is 64 blocks. */
export const GROUP_BITS: u32 = 6;
/** Unrolled loops write this far past a row's last column. */
const SPARE_WORDS: u32 = 16;

@unmanaged
class Scratch {
  private capacity: u32;
  /** Room for a word for each column of a row. Only callers from outside this folder use it. */
  list: Words;
  /** Empty between uses. */
  marks: Bitmap;

  /** The accumulator of dense.ts: a bit for each column, a byte for each block, and a byte for each group. */
  bits: Bitmap;
  touchedBlocks: usize;
  touchedGroups: usize;
  groupCount: u32;
  blockNumbers: Words;

  reserve(size: u32): void {
    if (size < this.capacity) return;
    this.list.release();
    this.marks.release();
    this.bits.release();
    release(this.touchedBlocks);
    release(this.touchedGroups);
    this.blockNumbers.release();
    this.capacity = size + 1;
    this.list = Words.uninitialized(size + SPARE_WORDS);
    this.marks = Bitmap.empty(size);
    this.bits = Bitmap.empty(size);
    this.groupCount = (blocksFor(size) >> GROUP_BITS) + 1;
    this.touchedBlocks = allocateZeroed(this.groupCount << GROUP_BITS);
    this.touchedGroups = allocateZeroed(this.groupCount + 16);
    this.blockNumbers = Words.uninitialized(blocksFor(size));
  }
}

export const scratch = create<Scratch>();
