// Lets finished rows go during evaluation in order. A row is live while a row that may yet be evaluated may read it, and a
// goal's row also until the host has taken it. The others are emptied, so that the collector reclaims them. That is why an
// intermediate product is never stored whole, and why a count needs only the frontier of the evaluation.
//
// A dropped row is pending again, so whatever asks for it later gets it computed again. Only the rows that the search has
// open are past asking, and they always keep what they read.
import { Equation, Kind, newestEquation, Term } from "../evaluate/equation";
import { Matrix, NONE_PENDING } from "../matrix/matrix";
import { Bitmap, firstOf, wordsFor } from "../memory/bitmap";
import { EMPTY, Rows } from "../rows/row";
import { OpenNodes } from "./open-nodes";

/** Each turn finds pending rows that nothing will ask for, which then keep nothing alive. */
const TURNS: u32 = 2;

/** The rows of an operand that may yet be read, or address 0 if it has none to drop. */
function readOf(operand: Matrix): Bitmap {
  return operand && operand.equation ? Equation.of(operand).read : changetype<Bitmap>(0);
}

function markSelected(term: Term, awaited: Bitmap, read: Bitmap): void {
  const size = term.right.size;
  let last = EMPTY;
  for (let word = wordsFor(size); word-- > 0; )
    for (let bits = awaited.word(word); bits; bits &= bits - 1) {
      const vertex = firstOf(word, bits);
      if (term.kind == Kind.BRACKET) {
        const edges = term.bracket.bySource;
        for (let link = edges.first(vertex); link; link = edges.next(link))
          read.add(term.bracket.open.to.get(edges.value(link)));
      } else if (term.left.isPending(vertex)) {
        // It is not known yet what this row will select.
        read.fill(size);
        return;
      } else if (term.left.row(vertex) != last) {
        last = term.left.row(vertex);
        Rows.addTo(last, read);
      }
    }
}

function markReads(equation: Equation): void {
  const size = equation.target.size;
  const awaited = equation.awaited;
  if (!awaited && !equation.isGoal && !equation.isOperand) return;
  for (let term = equation.allTerms; term; term = term.nextOfAll) {
    const left = readOf(term.left);
    const right = readOf(term.right);
    if (!awaited) {
      // An equation that is not started may come to read anything.
      if (left) left.fill(size);
      if (right) right.fill(size);
      continue;
    }
    if (left) left.addAll(awaited, size);
    if (!right) continue;
    if (term.kind == Kind.PRODUCT || term.kind == Kind.BRACKET) markSelected(term, awaited, right);
    else right.addAll(awaited, size);
  }
}

/** Until some reader is found, only a goal's rows are read: those that the host has yet to take. */
function resetReads(equation: Equation): void {
  for (let word = wordsFor(equation.target.size); word-- > 0; )
    equation.read.setWord(word, equation.isGoal ? ~equation.spent.word(word) : 0);
}

function awaitOpenRows(): void {
  for (let position: u32 = 1; position <= OpenNodes.top(); position++) {
    const node = OpenNodes.at(position);
    if (node.isRow) Equation.of(node.matrix).awaited.add(node.item);
  }
}

function dropUnreadOf(equation: Equation): void {
  const target = equation.target;
  for (let word = wordsFor(target.size); word-- > 0; ) {
    const dead = target.occupied.word(word) & ~equation.unfinished.word(word) & ~equation.read.word(word);
    if (!dead) continue;
    target.clearRows(word, dead);
    equation.unfinished.addWord(word, dead);
    equation.spent.addWord(word, dead);
    if (target.pending == NONE_PENDING) target.pending = changetype<usize>(equation.unfinished);
  }
}

function forEachStarted(act: (equation: Equation) => void): void {
  for (let equation = newestEquation; equation; equation = equation.older) if (equation.unfinished) act(equation);
}

function findOperands(): void {
  for (let equation = newestEquation; equation; equation = equation.older) equation.isOperand = false;
  for (let equation = newestEquation; equation; equation = equation.older)
    for (let term = equation.allTerms; term; term = term.nextOfAll) {
      if (term.left && term.left.equation) Equation.of(term.left).isOperand = true;
      if (term.right && term.right.equation) Equation.of(term.right).isOperand = true;
    }
}

export function dropUnreadRows(): void {
  findOperands();
  forEachStarted((equation: Equation): void => {
    equation.read = Bitmap.empty(equation.target.size);
    equation.awaited = Bitmap.empty(equation.target.size);
    for (let word = wordsFor(equation.target.size); word-- > 0; )
      equation.awaited.setWord(word, equation.unfinished.word(word) & ~equation.spent.word(word));
  });
  for (let turn: u32 = 0; turn < TURNS; turn++) {
    forEachStarted(resetReads);
    awaitOpenRows();
    for (let equation = newestEquation; equation; equation = equation.older) markReads(equation);
    forEachStarted((equation: Equation): void => equation.awaited.keepOnly(equation.read, equation.target.size));
  }
  forEachStarted((equation: Equation): void => {
    dropUnreadOf(equation);
    equation.read.release();
    equation.awaited.release();
    equation.read = equation.awaited = changetype<Bitmap>(0);
  });
}

/** The finished rows of a goal that the host has not taken yet, and now must. It releases the set. */
export function takeFinishedRows(goal: Matrix): Bitmap {
  const equation = Equation.of(goal);
  const taken = Bitmap.empty(goal.size);
  if (!equation.unfinished) return taken;
  for (let word = wordsFor(goal.size); word-- > 0; )
    taken.setWord(word, goal.occupied.word(word) & ~equation.unfinished.word(word) & ~equation.spent.word(word));
  equation.spent.addAll(taken, goal.size);
  return taken;
}
