// Which passes are worth sharing with worker threads, and how a pass's pending rows are cut into units for them.
import { Equation, Kind } from "../evaluate/equation";
import { BATCH_WORDS, suitsFourRussians } from "../evaluate/four-russians";
import { finishWords } from "../evaluate/sweep";
import { setWriters, Writers } from "../matrix/matrix";
import { Bitmap, wordsFor } from "../memory/bitmap";
import { Memo } from "../memory/memo";
import { MemoTable } from "../memory/memo-table";
import { Work } from "../memory/work";
import { scratch } from "../rows/scratch";
import { noticeCollection } from "./collect";
import { handOutFrom, isJobOpen, job } from "./pool";
import { abandonSearch, blockedAt, continueSearch, searchAsWorker, searchWord } from "./search";

/** Ranges are whole words of every bitmap, and there are about this many. */
const RANGES: u32 = 256;
/** A pass must take about this much work to repay waking a pool. */
const SHARED_WORK: u64 = 30_000;
/** Lighter rows gain nothing from a pool: their time goes to memory, and to faults on fresh pages. */
const SHARED_WORK_PER_ROW: u64 = 16;
/** A worker in a search looks this often whether the job is still open. */
const GLANCE_WORK: u64 = 5000;

/** What workers need to know of the pass that is the pool's job. */
@unmanaged
class Ranges {
  equation: Equation;
  /** Whether pending rows read pending rows, so that each range is searched from, and not swept. */
  isSearch: bool;
  /** Pending rows that are not to be searched from. */
  skipped: Bitmap;
  wordsPerUnit: u32;
  memo: MemoTable;
}

const ranges = changetype<Ranges>(memory.data(offsetof<Ranges>(), 64));
let sharesAll = false;

/** Lets tests put a pool to work on graphs small enough to check. */
export function shareEveryPass(): void {
  sharesAll = true;
}

export function repaysPool(size: u32, rowCount: u32, workPerRow: u64): bool {
  if (sharesAll) return true;
  return workPerRow >= SHARED_WORK_PER_ROW && workPerRow * rowCount >= SHARED_WORK + 4 * u64(wordsFor(size));
}

function endOf(unit: u32): u32 {
  return min((unit + 1) * ranges.wordsPerUnit, wordsFor(ranges.equation.target.size));
}

function sweepRange(unit: u32): void {
  const equation = ranges.equation;
  finishWords(equation, changetype<Bitmap>(equation.target.pending), unit * ranges.wordsPerUnit, endOf(unit));
}

/** A worker's part in a search. The main thread searches from every word itself, so this can stop anywhere. */
function searchRange(unit: u32): void {
  // The ranges come from the end that the main thread reaches last.
  const words = wordsFor(ranges.equation.target.size);
  for (let nth = words - endOf(unit); nth < words - unit * ranges.wordsPerUnit && isJobOpen(); ) {
    Work.allow(GLANCE_WORK);
    if (continueSearch() && searchWord(ranges.equation, nth, ranges.skipped)) nth++;
    else if (blockedAt) break;
  }
  abandonSearch();
}

function joinPass(): void {
  Memo.share(ranges.memo);
  setWriters(ranges.isSearch ? Writers.ANYWHERE : Writers.BY_WORD);
}

function prepareWorker(): void {
  noticeCollection();
  scratch.reserve(ranges.equation.target.size);
  searchAsWorker();
  Memo.clear();
  joinPass();
}

export function cutIntoRanges(equation: Equation, isSearch: bool, skipped: Bitmap): void {
  const words = wordsFor(equation.target.size);
  ranges.equation = equation;
  ranges.isSearch = isSearch;
  ranges.skipped = skipped;
  ranges.wordsPerUnit = words / RANGES + 1;
  for (let term = equation.terms; term && !isSearch; term = term.next) {
    term.isDense =
      term.kind == Kind.PRODUCT && suitsFourRussians(equation, term, changetype<Bitmap>(equation.target.pending));
    if (term.isDense) ranges.wordsPerUnit = BATCH_WORDS;
  }
}

/** Makes the ranges from this one on the pool's job. */
export function offerRanges(first: u32): void {
  job.prepare = prepareWorker;
  job.doUnit = ranges.isSearch ? searchRange : sweepRange;
  job.units = (wordsFor(ranges.equation.target.size) + ranges.wordsPerUnit - 1) / ranges.wordsPerUnit;
  handOutFrom(first);
}

/** Readies the rest of the pass for workers. */
export function share(): void {
  if (!ranges.memo) ranges.memo = MemoTable.empty();
  ranges.memo.clear();
  joinPass();
}
