// Work that is cut into units: an update with many dirty rows, or a collection. Units are done in order by one thread, or
// claimed in order by a team, and an update can pause between any two.
import { Bitmap } from "./arrays";
import { Equation } from "./equation";
import { Matrix } from "./matrix";
import { MemoTable } from "./memo-table";

@unmanaged
export class Job {
  doUnit: (unit: u32) => void;
  units: u32;
  /** For units that are ranges of vertices, their length in words of a bitmap. */
  wordsPerUnit: u32;
  /** How many collections have begun. A helper thread forgets its handles when this changes. */
  collections: u32;

  /** An update's equation, or null in a collection. */
  equation: Equation | null;
  /** What helpers need of the main thread's state. */
  dirty: Bitmap;
  memo: MemoTable;
  newestMatrix: Matrix;
}

export const job = changetype<Job>(memory.data(offsetof<Job>(), 64));
/** The next unit that no thread has taken. */
export const nextUnit = memory.data(4, 64);
