// An equation of steps: a set of vertices, kept as a diagonal matrix. Steps from the set itself are followed to the
// end within one update, with the delta's list as the queue.
import { Bitmap } from "./arrays";
import { Equation, Term } from "./equation";
import { fewOf, Matrix } from "./matrix";
import { EMPTY, Rows } from "./row";

function add(target: Matrix, vertex: u32): void {
  target.growRow(vertex, Rows.single(vertex));
}

function step(target: Matrix, term: Term, vertex: u32): void {
  const row = term.left ? term.left.row(vertex) : Rows.single(vertex);
  for (let at: u32 = 0; at < Rows.looseCount(row); at++) add(target, Rows.looseColumn(row, at));
  const base = Rows.base(row);
  for (let at: u32 = 0; base != EMPTY && at < Rows.blockCount(base) << 1; at++) {
    const word = 2 * Rows.numbers(base).get(at >> 1) + (at & 1);
    for (let bits = load<u64>(Rows.bits(base) + (at << 3)) & ~target.occupied.word(word); bits; bits &= bits - 1)
      add(target, (word << 6) + u32(ctz(bits)));
  }
}

function stepFromAll(target: Matrix, term: Term, vertices: Bitmap): void {
  for (let word: u32 = 0; word << 6 < target.size; word++)
    for (let bits = vertices.word(word) & term.right.occupied.word(word); bits; bits &= bits - 1)
      step(target, term, (word << 6) + u32(ctz(bits)));
}

function stepFromDelta(target: Matrix, term: Term, operand: Matrix): void {
  if (operand.changedCount > fewOf(operand.size)) stepFromAll(target, term, operand.changed);
  else
    for (let at: u32 = 0; at < operand.changedCount; at++) {
      const vertex = operand.changedList.get(at);
      if (term.right.occupied.has(vertex)) step(target, term, vertex);
    }
}

export function updateReach(equation: Equation): void {
  const target = equation.target;
  for (let term = equation.terms; term; term = term.next) {
    if (equation.isFresh) {
      stepFromAll(target, term, term.right.occupied);
      continue;
    }
    if (term.right != target) stepFromDelta(target, term, term.right);
    if (term.left) stepFromDelta(target, term, term.left);
  }
  for (let at: u32 = 0; at < target.changedCount; at++)
    for (let term = equation.terms; term; term = term.next)
      if (term.right == target) step(target, term, target.changedList.get(at));
}
