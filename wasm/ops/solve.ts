// The calls by which src/backends/wasm/ solves a system. It defines the equations, and then either evaluates a goal in
// dependency order or solves a stratum in rounds, a slice of work at a time.
import { Equation, Kind } from "../evaluate/equation";
import { IndexedEdges } from "../evaluate/indexed-edges";
import { Matrix, NONE_PENDING } from "../matrix/matrix";
import { Arena } from "../memory/arena";
import { Words } from "../memory/arrays";
import { Work } from "../memory/work";
import { isCollectionDue } from "../schedule/collect";
import { pass } from "../schedule/pass";
import { rounds } from "../schedule/rounds";
import { blockedAt } from "../schedule/search";

enum Status {
  DONE = 0,
  /** The slice is over. */
  PAUSED = 1,
  /** Likewise, and a collection is due. */
  FULL = 2,
  /** Evaluation in order has met a component that is better left to rounds. */
  BLOCKED = 3,
}

/** `demand` may be address 0. */
export function define(target: Matrix, demand: Matrix): void {
  Equation.define(target, demand);
}

/** Promises that X·X ⊆ X in the solution. */
export function markTransitive(target: Matrix): void {
  Equation.of(target).isTransitive = true;
}

export function addTerm(target: Matrix, kind: Kind, left: Matrix, right: Matrix): void {
  Equation.of(target).addTerm(kind, left, right);
}

export function addBracket(target: Matrix, open: IndexedEdges, inner: Matrix, close: IndexedEdges): void {
  Equation.of(target).addBracket(open, inner, close);
}

/** Gives a product other operands, which must come to the same. */
export function replaceProduct(target: Matrix, left: Matrix, right: Matrix, newLeft: Matrix, newRight: Matrix): void {
  for (let term = Equation.of(target).allTerms; term; term = term.nextOfAll)
    if (term.kind == Kind.PRODUCT && term.left == left && term.right == right) {
      term.left = newLeft;
      term.right = newRight;
    }
  Equation.of(target).findLiveTerms();
}

/** Says that all of a relation's rows are wanted, even any that were dropped. */
export function addGoal(target: Matrix): void {
  const equation = Equation.of(target);
  if (!equation.isGoal && equation.unfinished) equation.spent.clear(target.size);
  equation.isGoal = true;
}

/** Leaves a plain matrix, with the rows found so far. */
export function undefine(target: Matrix): void {
  Equation.of(target).release();
}

export function beginInOrder(goal: Matrix): void {
  const equation = Equation.of(goal);
  equation.start();
  goal.pending = changetype<usize>(equation.unfinished);
  pass.begin(equation, equation.unfinished.count(goal.size), changetype<Words>(0), equation.spent);
}

export function addToRounds(target: Matrix): void {
  rounds.add(Equation.of(target));
}

export function beginRounds(): void {
  rounds.begin();
}

/** Goes on with the pass in order, or the rounds, that were begun, for about so many units of work. */
export function proceed(units: u32): Status {
  Work.allow(units);
  if (rounds.isActive ? rounds.proceed() : pass.proceed()) return Status.DONE;
  return blockedAt ? Status.BLOCKED : isCollectionDue() ? Status.FULL : Status.PAUSED;
}

export function blockedRelation(): Matrix {
  return blockedAt;
}

export function collectMidway(): void {
  pass.collectMidway();
}

/** Ends the pass in order or the rounds, done or not. */
export function stop(): void {
  const equation = pass.equation;
  if (equation) pass.end();
  if (rounds.isActive) rounds.end();
  else if (equation && equation.unfinished.count(equation.target.size) == 0) equation.target.pending = NONE_PENDING;
}

let workTaken: u64 = 0;

/** This thread's work since the last call. */
export function takeWork(): f64 {
  const work = Work.total() - workTaken;
  workTaken = Work.total();
  return f64(work);
}

/** The rounds begun since the last call. */
export function takeRounds(): u32 {
  const taken = rounds.begun;
  rounds.begun = 0;
  return taken;
}

/** The work since the last call that workers could have shared. */
export function takeShareableWork(): f64 {
  const taken = pass.shareableWork;
  pass.shareableWork = 0;
  return f64(taken);
}

/** The bytes that rows take, dead ones included. */
export function rowBytes(): f64 {
  return f64(Arena.bytes());
}
