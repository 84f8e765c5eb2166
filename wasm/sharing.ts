// Which updates are worth sharing with helper threads, and how a bitmap of dirty vertices is cut into units for them.
import { wordsFor } from "./arrays";
import { abandonSearch, continueSearch, searchWord } from "./closure";
import { work } from "./dense";
import { dirty } from "./dirty";
import { Equation, Kind } from "./equation";
import { BATCH_WORDS, suitsFourRussians } from "./four-russians";
import { job, nextUnit } from "./job";
import { Writers } from "./matrix";
import { shareMemo } from "./memo";
import { MemoTable } from "./memo-table";
import { settleWords } from "./sweep";
import { isJobOpen } from "./team";

/** Ranges are whole words of every bitmap, and there are about this many. */
const RANGES: u32 = 256;
/** A team's update must OR about this many blocks to repay waking it. */
const SHARED_BLOCKS: u64 = 20_000;
/**
 * Lighter rows gain nothing from a team: their time goes to memory, and to faults on fresh pages. At 32, the large alias
 * graphs took up to a tenth longer.
 */
const SHARED_BLOCKS_PER_ROW: u64 = 8;
/** A helper in a search looks this often whether the job is still open. */
const GLANCE_BLOCKS: u64 = 5000;

let sharesAll = false;

/** Lets tests put a team to work on graphs small enough to check. */
export function shareEveryUpdate(): void {
  sharesAll = true;
}

export function repaysTeam(size: u32, rowCount: u32, blocksPerRow: u64): bool {
  if (sharesAll) return true;
  return blocksPerRow >= SHARED_BLOCKS_PER_ROW && blocksPerRow * rowCount >= SHARED_BLOCKS + 4 * u64(wordsFor(size));
}

function endOf(unit: u32, equation: Equation): u32 {
  return min((unit + 1) * job.wordsPerUnit, wordsFor(equation.target.size));
}

function settleRange(unit: u32): void {
  const equation = changetype<Equation>(job.equation);
  settleWords(equation, job.dirty, unit * job.wordsPerUnit, endOf(unit, equation));
}

/** A helper's part in a closure. The main thread searches from every word itself, so this can stop anywhere. */
function searchRange(unit: u32): void {
  const equation = changetype<Equation>(job.equation);
  for (let word = endOf(unit, equation); word > unit * job.wordsPerUnit && isJobOpen(); )
    if (continueSearch(equation, work + GLANCE_BLOCKS) && searchWord(equation, word - 1, work + GLANCE_BLOCKS)) word--;
  abandonSearch();
}

/** Makes the update the job. */
export function cutIntoRanges(equation: Equation): void {
  const words = wordsFor(equation.target.size);
  job.equation = equation;
  job.dirty = dirty;
  job.doUnit = equation.hasClosure ? searchRange : settleRange;
  job.wordsPerUnit = words / RANGES + 1;
  for (let term = equation.terms; term && !equation.hasClosure; term = term.next) {
    term.isDense = term.kind == Kind.PRODUCT && suitsFourRussians(equation, term, dirty);
    if (term.isDense) job.wordsPerUnit = BATCH_WORDS;
  }
  job.units = (words + job.wordsPerUnit - 1) / job.wordsPerUnit;
  store<u32>(nextUnit, 0);
}

/** Readies the rest of the job's update for helpers. */
export function share(equation: Equation): void {
  if (!job.memo) job.memo = MemoTable.empty();
  job.memo.reset(equation.termCount + 1);
  shareMemo(job.memo);
  if (equation.hasClosure) equation.target.writers = Writers.ANYWHERE;
}
