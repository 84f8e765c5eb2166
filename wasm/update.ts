// One update of an equation that is a sum of terms.
import { prepareClosure, searchFrom } from "./closure";
import { dirty, dirtyCount, dirtyList, findDirty, isListed } from "./dirty";
import { Equation } from "./equation";
import { settle, settleWord } from "./gather";
import { resetMemo } from "./memo";
import { Schedule } from "./schedule";
import { hasHelpers, settleTogether, shareMemo } from "./team";

/** With fewer dirty rows than this, waking the helpers costs more than they save. */
const SHARED_ROWS: u32 = 64;

function searchWord(equation: Equation, word: u32, schedule: Schedule | null): void {
  // Edges mostly lead to vertices that were named later, so going downwards finds most successors settled already.
  for (let bits = dirty.word(word); bits; bits = dirty.word(word))
    searchFrom(equation, (word << 6) + 63 - u32(clz(bits)), schedule);
}

function search(equation: Equation, schedule: Schedule | null): void {
  const size = equation.target.size;
  prepareClosure(size);
  if (!isListed) {
    for (let word = (size + 63) >> 6; word-- > 0; ) if (dirty.word(word)) searchWord(equation, word, schedule);
  } else
    for (let at: u32 = 0; at < dirtyCount; at++)
      if (dirty.has(dirtyList.get(at))) searchFrom(equation, dirtyList.get(at), schedule);
}

function updateAlone(equation: Equation): void {
  resetMemo(equation.termCount + 1);
  if (equation.hasClosure) search(equation, null);
  else if (isListed)
    for (let at: u32 = 0; at < dirtyCount; at++) {
      settle(equation, dirtyList.get(at));
      dirty.remove(dirtyList.get(at));
    }
  else
    for (let word: u32 = 0; word << 6 < equation.target.size; word++)
      if (dirty.word(word)) settleWord(equation, dirty, word);
}

function updateTogether(equation: Equation): void {
  shareMemo(equation);
  const schedule = equation.hasClosure ? Schedule.empty(equation.target.size) : null;
  if (schedule) {
    search(equation, schedule);
    schedule.endRun(1);
  }
  settleTogether(equation, dirty, schedule);
  if (schedule) schedule.release();
}

/** Returns roughly how many rows it looked at. */
export function updateSum(equation: Equation): u32 {
  findDirty(equation);
  const size = equation.target.size;
  // A team's update takes passes over whole bitmaps, so it must have about as many rows to do as they have words.
  if (hasHelpers() && (!isListed || dirtyCount >= max(SHARED_ROWS, size >> 6))) updateTogether(equation);
  else updateAlone(equation);
  return isListed ? dirtyCount : size;
}
