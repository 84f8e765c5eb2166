// The semi-naive step for one row: pushes on the union stack whatever each term has that is new to that row.
import { Equation, Kind, Term } from "./equation";
import { lookUp, UNKNOWN } from "./memo";
import { multiplyNew } from "./product";
import { EMPTY, Row, Rows } from "./row";
import { sharedRowOf } from "./shared-rows";
import { Union } from "./union";

function gatherBracket(term: Term, vertex: u32, isFresh: bool): bool {
  const bracket = term.bracket;
  const inner = term.right;
  let isWhole = true;
  for (let link = bracket.firstFrom.get(vertex); link; link = bracket.nextFrom.get(link - 1)) {
    const inside = bracket.open.to.get(link - 1);
    const index = bracket.open.index.get(link - 1);
    const row = inner.row(inside);
    if (row == EMPTY) continue;
    if (!isFresh && !inner.changed.has(inside)) {
      isWhole = false;
      continue;
    }
    const base = Rows.base(row);
    if (base != row) Union.push(bracket.closing.afterLoose(row, index));
    if (base == EMPTY) continue;
    const before = isFresh ? EMPTY : inner.baseBefore(inside, base);
    if (before != EMPTY) isWhole = false;
    if (before == base) continue;
    const entry = lookUp(term.position, base, before, index);
    if (entry.value == UNKNOWN) entry.value = bracket.closing.afterBase(base, before, index);
    Union.push(entry.value);
  }
  return isWhole;
}

/** Each distinct base is multiplied once. */
function productOfBase(term: Term, base: Row, before: Row): Row {
  if (term.kind == Kind.CLOSURE) return sharedRowOf(base, before).value;
  const entry = lookUp(term.position, base, before);
  if (entry.value == UNKNOWN) entry.value = multiplyNew(base, before, term.right);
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
      const base = Rows.base(row);
      if (base != EMPTY) {
        const before = isFresh ? EMPTY : term.left.baseBefore(vertex, base);
        Union.push(productOfBase(term, base, before));
        if (before != EMPTY) isWhole = false;
      }
      const isRowNew = isFresh || term.left.changed.has(vertex);
      for (let at: u32 = 0, length = Rows.looseCount(row); at < length; at++) {
        const column = Rows.looseColumn(row, at);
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
