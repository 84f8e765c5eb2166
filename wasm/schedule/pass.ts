// One pass that finishes the pending rows of an equation. It is begun, and then continued in slices until it is done, so
// that the host can look up from even a long one, and dead rows can be collected on the way.
import { Equation } from "../evaluate/equation";
import { AS_THEY_ARE, finishRow } from "../evaluate/gather";
import { finishCopies } from "../evaluate/sweep";
import { NONE_PENDING, setWriters, Writers } from "../matrix/matrix";
import { Words } from "../memory/arrays";
import { Bitmap, wordsFor } from "../memory/bitmap";
import { create } from "../memory/heap";
import { Memo } from "../memory/memo";
import { Work } from "../memory/work";
import { collect } from "./collect";
import { closeJob, doUnits, handOutFrom, hasWorkers, isJobHandedOut, openJob, unitsHandedOut } from "./pool";
import { abandonSearch, continueSearch, searchFrom, searchWord } from "./search";
import { cutIntoRanges, offerRanges, repaysPool, share } from "./sharing";

/** How a pass goes through its pending rows. */
enum Way {
  /** One by one, from their list. This way alone cannot be shared. */
  LIST = 0,
  /** By a search from each word of their bitmap, since they read pending rows. */
  SEARCH = 1,
  /** A range of words at a time. */
  SWEEP = 2,
}

/**
 * A search from one row evaluates about this many in all relations, and its work for each row is judged accordingly. With 1,
 * workers joined light searches, and c-gzip-x1000 and sparse-anbn took a sixth longer than on one thread.
 */
const ROWS_PER_SEARCH: u32 = 6;

function readsOtherPendingRows(equation: Equation): bool {
  for (let term = equation.terms; term; term = term.next) {
    if (term.left && term.left.pending != NONE_PENDING) return true;
    if (term.right && term.right != equation.target && term.right.pending != NONE_PENDING) return true;
  }
  return false;
}

@unmanaged
class Pass {
  /** Address 0 between passes. */
  equation: Equation;
  private way: Way;
  private list: Words;
  private skipped: Bitmap;
  private rowCount: u32;
  /** About how many rows are evaluated for each pending one. */
  private rowsPerPending: u32;
  /** The vertices of the list, or the words of a search, that are left. */
  private stepsLeft: u32;
  private workAtStart: u64;
  /** Whether the pass would repay workers, and whether it has them. */
  private isShareable: bool;
  private isShared: bool;
  /** The work that workers could have shared, until the host takes the count. */
  shareableWork: u64;

  /** The pending rows are `rowCount`, and in `list` unless that is address 0. The `skipped` ones may stay pending. */
  begin(equation: Equation, rowCount: u32, list: Words, skipped: Bitmap): void {
    const target = equation.target;
    const readsOthers = readsOtherPendingRows(equation);
    this.equation = equation;
    this.list = list;
    this.skipped = skipped;
    this.rowCount = rowCount;
    this.workAtStart = Work.total();
    this.rowsPerPending = readsOthers ? ROWS_PER_SEARCH : 1;
    this.isShareable = repaysPool(target.size, rowCount, equation.workPerRow);
    if (list && !(this.isShareable && hasWorkers())) this.way = Way.LIST;
    else this.way = equation.hasClosure || readsOthers ? Way.SEARCH : Way.SWEEP;
    this.stepsLeft = this.way == Way.LIST ? rowCount : wordsFor(target.size);
    Memo.clear();
    this.isShared = false;
    if (this.way == Way.LIST) return;
    target.dropIndex();
    setWriters(Writers.BY_WORD);
    cutIntoRanges(equation, this.way == Way.SEARCH, skipped);
    offerRanges(0);
    if (this.way != Way.SEARCH || readsOthers) return;
    const pending = changetype<Bitmap>(target.pending);
    for (let word = this.stepsLeft; word-- > 0; ) if (pending.word(word)) finishCopies(equation, pending, word);
  }

  /** Collects dead rows between two slices. That borrows the pool, and empties the memo that it shares. */
  collectMidway(): void {
    const unitsDone = unitsHandedOut();
    collect();
    if (!this.equation || this.way == Way.LIST) return;
    offerRanges(unitsDone);
    if (this.isShared) share();
  }

  private workPerRowSoFar(): u64 {
    return (Work.total() - this.workAtStart) / (u64(max(this.rowCount, 1)) * this.rowsPerPending);
  }

  /** Returns whether the step is done. One that is not is taken again, once its search is over. */
  private step(): bool {
    const target = this.equation.target;
    if (this.way == Way.SEARCH) return searchWord(this.equation, wordsFor(target.size) - this.stepsLeft, this.skipped);
    const vertex = this.list.get(this.rowCount - this.stepsLeft);
    if (this.equation.hasClosure) return !target.isPending(vertex) || searchFrom(target, vertex);
    return finishRow(target, vertex, AS_THEY_ARE);
  }

  private takeSteps(): bool {
    // Workers drop their ranges at the end of each slice, so a long search needs the ranges handed out again.
    if (this.isShared && isJobHandedOut()) handOutFrom(0);
    if (this.isShared) openJob();
    if (continueSearch())
      while (this.stepsLeft > 0 && !Work.isSliceOver() && inline.always(this.step())) this.stepsLeft--;
    if (this.isShared) closeJob();
    return this.stepsLeft == 0;
  }

  /** Goes on until the slice is over or the search is blocked, and returns whether the pass is done. */
  proceed(): bool {
    if (this.isShareable && !this.isShared && this.way != Way.LIST && hasWorkers()) {
      this.isShared = true;
      share();
    }
    const workBefore = Work.total();
    const isDone = this.way == Way.SWEEP ? doUnits(this.isShared, true) : this.takeSteps();
    // A pass that turns out heavier than the last one was is shared from here on.
    if (!this.isShareable)
      this.isShareable = repaysPool(this.equation.target.size, this.rowCount, this.workPerRowSoFar());
    if (this.isShareable) this.shareableWork += Work.total() - workBefore;
    return isDone;
  }

  /** Ends the pass, whether or not it is done. */
  end(): void {
    const equation = this.equation;
    this.equation = changetype<Equation>(0);
    abandonSearch();
    // This thread's work is taken as half of a pool's. Heavy and light passes often take turns, so a light one counts for
    // little.
    const workPerRow = this.workPerRowSoFar() << (this.isShared ? 1 : 0);
    equation.workPerRow = max(workPerRow, equation.workPerRow - (equation.workPerRow >> 2));
    if (this.way == Way.LIST) return;
    setWriters(Writers.LISTING);
    Work.add(wordsFor(equation.target.size));
    if (equation.target.previous) equation.target.listDelta();
  }
}

export const pass = create<Pass>();
