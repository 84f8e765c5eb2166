// One update of an equation that is a sum of terms. It is begun, and then continued in slices until it is done, so that
// the host can look up from even a long one.
import { wordsFor } from "./arrays";
import { abandonSearch, continueSearch, prepareClosure, searchFrom, searchWord } from "./closure";
import { work } from "./dense";
import { dirty, dirtyCount, dirtyList, findDirty, isListed } from "./dirty";
import { Equation } from "./equation";
import { settle } from "./gather";
import { job, nextUnit } from "./job";
import { resetMemo } from "./memo";
import { cutIntoRanges, repaysTeam, share } from "./sharing";
import { settleCopies } from "./sweep";
import { closeJob, doUnits, hasHelpers, openJob } from "./team";

/** How an update goes through its dirty vertices. */
enum Way {
  /** One by one, from their list. This way alone cannot be shared. */
  LIST = 0,
  /** A closure's search, from each word of their bitmap. */
  SEARCH = 1,
  RANGES = 2,
}

let way = Way.LIST;
/** The steps that are left, for LIST and SEARCH. */
let stepsLeft: u32 = 0;
let rowCount: u32 = 0;
let workAtStart: u64 = 0;
/** Whether the update would repay helpers, and whether it has them. */
let isShareable = false;
let isShared = false;
let shareableWork: u64 = 0;

/** The work since the last call that helpers could have shared, in blocks. */
export function takeShareableWork(): f64 {
  const taken = shareableWork;
  shareableWork = 0;
  return f64(taken);
}

function blocksPerRowSoFar(): u64 {
  return (work - workAtStart) / max(rowCount, 1);
}

export function beginUpdate(equation: Equation): void {
  const target = equation.target;
  const words = wordsFor(target.size);
  findDirty(equation);
  rowCount = isListed ? dirtyCount : dirty.count(target.size);
  if (equation.isFresh) target.rows.expectWrites(target.size, rowCount);
  workAtStart = work;
  isShareable = repaysTeam(target.size, rowCount, equation.blocksPerRow);
  isShared = false;
  way = isListed && !(isShareable && hasHelpers()) ? Way.LIST : equation.hasClosure ? Way.SEARCH : Way.RANGES;
  stepsLeft = way == Way.LIST ? dirtyCount : words;
  resetMemo(equation.termCount + 1);
  if (equation.hasClosure) prepareClosure(target.size, false);
  if (way == Way.LIST) return;

  target.beginWriting();
  cutIntoRanges(equation);
  if (way == Way.SEARCH) for (let word = words; word-- > 0; ) if (dirty.word(word)) settleCopies(equation, dirty, word);
}

/** Returns whether the step is done. One that is not is taken again, once its search is over. */
function step(equation: Equation, limit: u64): bool {
  // Edges mostly lead to vertices that were named later, so going downwards finds most successors settled already.
  if (way == Way.SEARCH) return searchWord(equation, stepsLeft - 1, limit);
  const vertex = dirtyList.get(dirtyCount - stepsLeft);
  if (equation.hasClosure) return !dirty.has(vertex) || searchFrom(equation, vertex, limit);
  settle(equation, vertex);
  dirty.remove(vertex);
  return true;
}

function takeSteps(equation: Equation, limit: u64): bool {
  // Helpers drop their ranges at the end of each slice, so a long search needs the ranges handed out again.
  if (isShared && load<u32>(nextUnit) >= job.units) store<u32>(nextUnit, 0);
  if (isShared) openJob();
  if (continueSearch(equation, limit))
    while (stepsLeft > 0 && work < limit && inline.always(step(equation, limit))) stepsLeft--;
  if (isShared) closeJob();
  return stepsLeft == 0;
}

/** Goes on until `work` reaches the limit, and returns whether the update is done. */
export function continueUpdate(equation: Equation, limit: u64): bool {
  if (isShareable && !isShared && way != Way.LIST && hasHelpers()) {
    isShared = true;
    share(equation);
  }
  const workBefore = work;
  const isDone = way == Way.RANGES ? doUnits(isShared, limit) : takeSteps(equation, limit);
  // An update that turns out heavier than the last one was is shared from here on.
  isShareable = isShareable || repaysTeam(equation.target.size, rowCount, blocksPerRowSoFar());
  if (isShareable) shareableWork += work - workBefore;
  return isDone;
}

/** Returns how many rows it looked at. It may have been cut short. */
export function endUpdate(equation: Equation, isDone: bool): u32 {
  if (!isDone) {
    abandonSearch();
    dirty.clear(equation.target.size);
  }
  // `work` is this thread's share, taken as half of a team's. Heavy and light updates often take turns, so a light one
  // counts for little.
  const blocksPerRow = blocksPerRowSoFar() << (isShared ? 1 : 0);
  equation.blocksPerRow = max(blocksPerRow, equation.blocksPerRow - (equation.blocksPerRow >> 2));
  if (way == Way.LIST) return rowCount;
  equation.target.endWriting();
  return rowCount + wordsFor(equation.target.size);
}
