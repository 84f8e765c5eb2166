// An update with many dirty rows, cut into units: runs of a closure's schedule, or else ranges of vertices. Units are
// done in order by one thread, or claimed in order by a team, and the work can pause between any two.
import { Bitmap, Stack, wordsFor } from "./arrays";
import { Equation } from "./equation";
import { MemoTable } from "./memo-table";
import { Schedule } from "./schedule";
import { settleWords } from "./sweep";

@unmanaged
export class Job {
  equation: Equation;
  dirty: Bitmap;
  schedule: Schedule | null;
  units: u32;
  wordsPerUnit: u32;
  /** What helpers need of the main thread's state. */
  sharedBases: Stack;
  memo: MemoTable;
  collections: u32;

  doUnit(unit: u32): void {
    const schedule = this.schedule;
    const first = unit * this.wordsPerUnit;
    if (schedule) schedule.settleRun(this.equation, unit);
    else
      settleWords(
        this.equation,
        this.dirty,
        first,
        min(first + this.wordsPerUnit, wordsFor(this.equation.target.size)),
      );
  }
}

export const job = changetype<Job>(memory.data(offsetof<Job>(), 64));
/** The next unit that no thread has taken. */
export const nextUnit = memory.data(4, 64);
