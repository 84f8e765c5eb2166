// The semi-naive step for one row: pushes on the union stack whatever each term has that is new to that row.
import { Equation, Kind, Term } from "./equation";
import { lookUp, UNKNOWN } from "./memo";
import { multiplyNew } from "./product";
import { EMPTY, Row, Rows } from "./row";
import { sharedRowOf } from "./shared-rows";
import { Union } from "./union";

function gatherBracket(term: Term, vertex: u32, isFresh: bool): bool {
  const bracket = term.bracket;
  let isWhole = true;
  for (let link = bracket.firstFrom.get(vertex); link; link = bracket.nextFrom.get(link - 1)) {
    const inside = bracket.open.to.get(link - 1);
    const index = bracket.open.index.get(link - 1);
    const row = term.right.row(inside);
    if (row == EMPTY) continue;
    if (!isFresh && !term.right.changed.has(inside)) isWhole = false;
    else if (Rows.isBlocks(row)) {
      const entry = lookUp(term.position, row, index);
      if (entry.value == UNKNOWN) entry.value = bracket.close(row, index);
      Union.push(entry.value);
    } else Union.push(bracket.close(row, index));
  }
  return isWhole;
}

/** Each distinct left row is multiplied once. */
function productOfBlocks(term: Term, row: Row, before: Row): Row {
  if (term.kind == Kind.CLOSURE) return sharedRowOf(row, before).value;
  const entry = lookUp(term.position, row, before);
  if (entry.value == UNKNOWN) entry.value = multiplyNew(row, before, term.right);
  return entry.value;
}

/** Returns whether nothing was left out as old, in which case the union holds the target's present row too. */
export function gather(equation: Equation, vertex: u32): bool {
  const isFresh = equation.isFreshAt(vertex);
  let isWhole = true;
  for (let term = equation.terms; term; term = term.next) {
    const right = term.right;
    if (term.kind == Kind.COPY) {
      if (isFresh || right.changed.has(vertex)) Union.push(right.row(vertex));
      else if (right.occupied.has(vertex)) isWhole = false;
    } else if (term.kind == Kind.BRACKET) {
      if (term.bracket.openers.has(vertex) && !gatherBracket(term, vertex, isFresh)) isWhole = false;
    } else {
      const row = term.left.row(vertex);
      if (row == EMPTY) continue;
      if (Rows.isBlocks(row)) {
        const before = isFresh ? EMPTY : term.left.rowBefore(vertex);
        Union.push(productOfBlocks(term, row, before));
        if (before != EMPTY) isWhole = false;
        continue;
      }
      const isRowNew = isFresh || term.left.changed.has(vertex);
      for (let at: u32 = 0, length = Rows.lightLength(row); at < length; at++) {
        const column = Rows.lightColumn(row, at);
        if (isRowNew || right.changed.has(column)) Union.push(right.row(column));
        else if (right.occupied.has(column)) isWhole = false;
      }
    }
  }
  return isWhole;
}

export function settle(equation: Equation, vertex: u32): void {
  const isWhole = inline.always(gather(equation, vertex));
  if (Union.isEmpty()) return;
  if (!isWhole) Union.push(equation.target.row(vertex));
  equation.target.growRow(vertex, Union.take());
}
