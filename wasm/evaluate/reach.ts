// An equation of steps: a set of vertices, kept as a diagonal matrix. Steps from the set itself are followed to the
// end within one update, with the delta's list as the queue.
import { fewOf, Matrix } from "../matrix/matrix";
import { Bitmap, firstOf } from "../memory/bitmap";
import { Work } from "../memory/work";
import { Rows } from "../rows/row";
import { Equation, Term } from "./equation";
import { WORK_PER_ROW } from "./gather";

function addVertices(target: Matrix, word: u32, vertices: u64): void {
  for (let bits = vertices & ~target.occupied.word(word); bits; bits &= bits - 1)
    target.growRow(firstOf(word, bits), Rows.single(firstOf(word, bits)));
  Work.add(1);
}

function step(target: Matrix, term: Term, vertex: u32): void {
  Rows.forEachWord(term.right ? term.right.row(vertex) : Rows.single(vertex), target, addVertices);
  Work.add(WORK_PER_ROW);
}

function stepFromAll(target: Matrix, term: Term, vertices: Bitmap): void {
  for (let word: u32 = 0; word << 6 < target.size; word++)
    for (let bits = vertices.word(word) & term.left.occupied.word(word); bits; bits &= bits - 1)
      step(target, term, firstOf(word, bits));
}

function stepFromDelta(target: Matrix, term: Term, operand: Matrix): void {
  if (operand.changedCount > fewOf(operand.size)) stepFromAll(target, term, operand.changed);
  else
    for (let at: u32 = 0; at < operand.changedCount; at++) {
      const vertex = operand.changedList.get(at);
      if (term.left.occupied.has(vertex)) step(target, term, vertex);
    }
}

export function updateReach(equation: Equation): void {
  const target = equation.target;
  for (let term = equation.terms; term; term = term.next) {
    if (equation.isFresh) {
      stepFromAll(target, term, term.left.occupied);
      continue;
    }
    if (term.left != target) stepFromDelta(target, term, term.left);
    if (term.right) stepFromDelta(target, term, term.right);
  }
  for (let at: u32 = 0; at < target.changedCount; at++)
    for (let term = equation.terms; term; term = term.next)
      if (term.left == target) step(target, term, target.changedList.get(at));
}
