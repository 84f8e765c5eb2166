// Solves one stratum of equations: updates each in turn, round after round, until none of them has a delta.
import { Bracket } from "./bracket";
import { collectIfDue } from "./collect";
import { countWork, work } from "./dense";
import { Equation, Kind, Term } from "./equation";
import { create, release } from "./heap";
import { IndexedEdges } from "./indexed-edges";
import { fewOf, Matrix } from "./matrix";
import { updateReach } from "./reach";
import { beginUpdate, continueUpdate, endUpdate } from "./update";

/** A row costs about as much as ORing this many blocks. */
const BLOCKS_PER_ROW: u64 = 16;
const NO_EQUATION = changetype<Equation>(0);

let first = NO_EQUATION;
let last = NO_EQUATION;
let current = NO_EQUATION;
let equationCount: u32 = 0;
/** How many updates in a row have left no delta. */
let quietUpdates: u32 = 0;
let isUpdating = false;
let rounds: u32 = 0;

export function addEquation(target: Matrix, guard: Matrix | null, isReach: bool): void {
  const equation = create<Equation>();
  equation.target = target;
  equation.guard = guard;
  equation.isFresh = true;
  // A sum lists its delta only when few rows are dirty, but an equation of steps uses the list as its queue.
  target.beginSolving(isReach ? target.size : fewOf(target.size));
  if (first) last.next = equation;
  else first = equation;
  last = equation;
  equationCount++;
}

/** Adds a term to the last equation. */
export function addTerm(kind: Kind, left: Matrix, right: Matrix): void {
  const term = create<Term>();
  term.isLoopless = kind == Kind.LOOPLESS;
  term.kind = term.isLoopless ? Kind.COPY : kind;
  term.position = ++last.termCount;
  term.left = left;
  term.right = right;
  term.nextOfAll = last.allTerms;
  last.allTerms = term;
}

export function addBracket(open: IndexedEdges, inner: Matrix, close: IndexedEdges): void {
  addTerm(Kind.BRACKET, changetype<Matrix>(0), inner);
  last.allTerms.bracket = Bracket.of(inner.size, open, close);
}

/** Works until it has ORed about `budget` blocks, or done as much else, and returns whether the stratum is solved. */
export function solveSome(budget: u32): bool {
  const limit = work + budget;
  while (quietUpdates < equationCount) {
    if (work >= limit) return false;
    if (!current) {
      current = first;
      rounds++;
    }
    if (!update(current, limit)) return false;
    current.isFresh = false;
    if (current.target.changedCount) current.target.hasRows = true;
    // An equation never reads its own delta, so the update that made one counts as quiet for that equation.
    quietUpdates = current.target.changedCount ? 1 : quietUpdates + 1;
    current = current.next;
  }
  return true;
}

/** Begins or continues an equation's update, and returns whether it is done. */
function update(equation: Equation, limit: u64): bool {
  if (!isUpdating) {
    equation.target.clearDelta();
    collectIfDue();
    equation.findLiveTerms();
    if (equation.allTerms && equation.allTerms.kind == Kind.STEP) {
      updateReach(equation);
      countWork(BLOCKS_PER_ROW * (1 + equation.target.changedCount));
      return true;
    }
    beginUpdate(equation);
  }
  isUpdating = !continueUpdate(equation, limit);
  if (!isUpdating) countWork(BLOCKS_PER_ROW * (1 + endUpdate(equation, true)));
  return !isUpdating;
}

/** The rounds begun since the last call. */
export function takeRounds(): u32 {
  const taken = rounds;
  rounds = 0;
  return taken;
}

/** Drops the equations, solved or not. Their targets stay. */
export function endStratum(): void {
  if (isUpdating) endUpdate(current, false);
  isUpdating = false;
  for (let equation = first; equation; ) {
    equation.target.endSolving();
    for (let term = equation.allTerms; term; ) {
      if (term.kind == Kind.BRACKET) term.bracket.release();
      const next = term.nextOfAll;
      release(changetype<usize>(term));
      term = next;
    }
    const next = equation.next;
    release(changetype<usize>(equation));
    equation = next;
  }
  first = current = NO_EQUATION;
  equationCount = quietUpdates = 0;
}
