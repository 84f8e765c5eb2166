// One update of an equation that is a sum of terms. It is begun, and then continued in slices until it is done, so that
// the host can look up from even a long one.
import { wordsFor } from "./arrays";
import { abandonSearch, continueSearch, prepareClosure, searchFrom } from "./closure";
import { work } from "./dense";
import { dirty, dirtyCount, dirtyList, findDirty, isListed } from "./dirty";
import { Equation, Kind } from "./equation";
import { BATCH_WORDS, suitsFourRussians } from "./four-russians";
import { settle } from "./gather";
import { job, nextUnit } from "./job";
import { Writers } from "./matrix";
import { resetMemo } from "./memo";
import { Schedule } from "./schedule";
import { settleCopies, settleWords } from "./sweep";
import { hasHelpers, shareMemo, workTogether } from "./team";

/** Ranges are whole words of every bitmap, and there are about this many. */
const RANGES: u32 = 256;
/** A team's update must OR about this many blocks to repay waking it. */
const SHARED_BLOCKS: u64 = 20_000;
/** A row costs about as much as ORing this many blocks. */
export const BLOCKS_PER_ROW: u64 = 16;

/** How an update goes through its dirty vertices. */
enum Way {
  /** One by one, from their list. */
  LIST = 0,
  /** A closure's search, from each word of their bitmap. */
  SEARCH = 1,
  RANGES = 2,
  TEAM = 3,
}

let way = Way.LIST;
/** The steps that are left, for LIST and SEARCH. */
let stepsLeft: u32 = 0;
let rowCount: u32 = 0;
let workAtStart: u64 = 0;
let size: u32 = 0;
/** Whether this update would be shared, given helpers. */
let isShareable = false;
let shareableWork: u64 = 0;

let sharesAll = false;

/** Lets tests put a team to work on graphs small enough to check. */
export function shareEveryUpdate(): void {
  sharesAll = true;
}

/** Returns whether it got through the word before `work` reached the limit. */
function searchWord(equation: Equation, word: u32, schedule: Schedule | null, limit: u64): bool {
  for (let bits = dirty.word(word); bits; bits = dirty.word(word))
    if (!searchFrom(equation, (word << 6) + 63 - u32(clz(bits)), schedule, limit)) return false;
  return true;
}

/** Light rows gain nothing from a team: their time goes to memory, and to faults on fresh pages. */
function repaysTeam(blocksPerRow: u64): bool {
  return blocksPerRow >= 2 * BLOCKS_PER_ROW && blocksPerRow * rowCount >= SHARED_BLOCKS + 4 * u64(wordsFor(size));
}

function takesTeam(blocksPerRow: u64): bool {
  isShareable = sharesAll || repaysTeam(blocksPerRow);
  return isShareable && hasHelpers();
}

/** The work since the last call that helpers could have shared, in blocks. */
export function takeShareableWork(): f64 {
  const taken = shareableWork;
  shareableWork = 0;
  return f64(taken);
}

function settleRange(unit: u32): void {
  const equation = changetype<Equation>(job.equation);
  const first = unit * job.wordsPerUnit;
  settleWords(equation, job.dirty, first, min(first + job.wordsPerUnit, wordsFor(equation.target.size)));
}

function settleRun(unit: u32): void {
  changetype<Schedule>(job.schedule).settleRun(changetype<Equation>(job.equation), unit);
}

function cutIntoRanges(equation: Equation): void {
  const words = wordsFor(equation.target.size);
  job.doUnit = settleRange;
  job.wordsPerUnit = words / RANGES + 1;
  for (let term = equation.terms; term; term = term.next) {
    term.isDense = term.kind == Kind.PRODUCT && suitsFourRussians(equation, term, dirty);
    if (term.isDense) job.wordsPerUnit = BATCH_WORDS;
  }
  job.units = (words + job.wordsPerUnit - 1) / job.wordsPerUnit;
}

function scheduleClosure(equation: Equation): void {
  const schedule = Schedule.empty(equation.target.size);
  for (let word = wordsFor(equation.target.size); word-- > 0; ) searchWord(equation, word, schedule, u64.MAX_VALUE);
  schedule.endRun(1);
  job.schedule = schedule;
  job.doUnit = settleRun;
  job.units = schedule.runEnds.length;
}

export function beginUpdate(equation: Equation): void {
  const target = equation.target;
  const words = wordsFor(target.size);
  findDirty(equation);
  rowCount = isListed ? dirtyCount : dirty.count(target.size);
  if (equation.isFresh) target.rows.expectWrites(target.size, rowCount);
  workAtStart = work;
  size = target.size;
  if (takesTeam(equation.blocksPerRow)) way = Way.TEAM;
  else way = isListed ? Way.LIST : equation.hasClosure ? Way.SEARCH : Way.RANGES;
  stepsLeft = way == Way.LIST ? dirtyCount : words;
  if (way == Way.TEAM) shareMemo(equation);
  else resetMemo(equation.termCount + 1);
  if (equation.hasClosure) prepareClosure(target.size);
  if (way == Way.LIST) return;

  target.beginWriting(way == Way.TEAM && equation.hasClosure ? Writers.ANYWHERE : Writers.BY_WORD);
  job.equation = equation;
  job.dirty = dirty;
  store<u32>(nextUnit, 0);
  if (!equation.hasClosure) {
    cutIntoRanges(equation);
    return;
  }
  for (let word = words; word-- > 0; ) if (dirty.word(word)) settleCopies(equation, dirty, word);
  if (way == Way.TEAM) scheduleClosure(equation);
}

/** Returns whether the step is done. One that is not is taken again, once its search is over. */
function step(equation: Equation, limit: u64): bool {
  // Edges mostly lead to vertices that were named later, so going downwards finds most successors settled already.
  if (way == Way.SEARCH) return searchWord(equation, stepsLeft - 1, null, limit);
  const vertex = dirtyList.get(dirtyCount - stepsLeft);
  if (equation.hasClosure) return !dirty.has(vertex) || searchFrom(equation, vertex, null, limit);
  settle(equation, vertex);
  dirty.remove(vertex);
  return true;
}

function advance(equation: Equation, limit: u64): bool {
  if (way == Way.LIST || way == Way.SEARCH) {
    if (!continueSearch(equation, null, limit)) return false;
    while (stepsLeft > 0 && work < limit && inline.always(step(equation, limit))) stepsLeft--;
    return stepsLeft == 0;
  }
  // An update that turns out heavier than the last one was is shared from here on.
  if (way == Way.RANGES && work > workAtStart && takesTeam((work - workAtStart) / max(rowCount, 1))) {
    way = Way.TEAM;
    shareMemo(equation);
  }
  if (way == Way.TEAM) workTogether(limit);
  else
    for (let unit = load<u32>(nextUnit); unit < job.units && work < limit; unit++) {
      job.doUnit(unit);
      store<u32>(nextUnit, unit + 1);
    }
  return load<u32>(nextUnit) >= job.units;
}

/** Goes on until `work` reaches the limit, and returns whether the update is done. */
export function continueUpdate(equation: Equation, limit: u64): bool {
  const workBefore = work;
  const isDone = advance(equation, limit);
  if (isShareable) shareableWork += work - workBefore;
  return isDone;
}

/** Returns how many rows it looked at. It may have been cut short. */
export function endUpdate(equation: Equation, isDone: bool): u32 {
  if (!isDone) {
    abandonSearch();
    dirty.clear(equation.target.size);
  }
  // `work` is this thread's share. Heavy and light updates often take turns, so a light one counts for little.
  const blocksPerRow = ((work - workAtStart) << (way == Way.TEAM ? 1 : 0)) / max(rowCount, 1);
  equation.blocksPerRow = max(blocksPerRow, equation.blocksPerRow - (equation.blocksPerRow >> 2));
  if (way == Way.LIST) return rowCount;
  equation.target.endWriting();
  const schedule = job.schedule;
  if (schedule) schedule.release();
  job.schedule = null;
  return rowCount + wordsFor(equation.target.size);
}
