// The semi-naive step for one row: pushes on the union stack whatever each term has that is new to that row.

import { Equation, Kind, Term } from "./equation";
import { recall, record, UNKNOWN } from "./memo";
import { multiplyNew } from "./product";
import { EMPTY, Row, Rows } from "./row";
import { sharedBaseAt, sharedBaseNumber } from "./shared-bases";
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
    const known = recall(term.position, base, before, index);
    Union.push(
      known != UNKNOWN
        ? known
        : record(term.position, base, before, index, bracket.closing.afterBase(base, before, index)),
    );
  }
  return isWhole;
}

/** Each distinct base is multiplied once. */
export function productOfBase(term: Term, base: Row, before: Row): Row {
  if (term.kind == Kind.CLOSURE) return sharedBaseAt(sharedBaseNumber(base, before)).value;
  if (base == before && term.right.changedCount == 0) return EMPTY;
  const known = recall(term.position, base, before);
  return known != UNKNOWN ? known : record(term.position, base, before, 0, multiplyNew(base, before, term.right));
}

/**
 * Leaves in the memo the products that a vertex is going to ask for. A component is settled in one go, so this moves
 * most of a large one's work to where the search can pause, and a team can share it.
 */
export function multiplyEarly(equation: Equation, vertex: u32): void {
  for (let term = equation.terms; term; term = term.next) {
    const base = term.kind == Kind.PRODUCT ? Rows.base(term.left.row(vertex)) : EMPTY;
    if (base != EMPTY) productOfBase(term, base, equation.baseSeen(term.left, vertex, base));
  }
}

function gatherProduct(term: Term, vertex: u32, row: Row, isFresh: bool): bool {
  const right = term.right;
  let isWhole = true;
  const base = Rows.base(row);
  if (base != EMPTY) {
    const before = isFresh ? EMPTY : term.left.baseBefore(vertex, base);
    Union.push(productOfBase(term, base, before));
    isWhole = before == EMPTY;
  }
  if (!Rows.hasList(row)) return isWhole;
  const isRowNew = isFresh || term.left.changed.has(vertex);
  for (let at: u32 = 0, count = Rows.listLength(row); at < count; at++) {
    const column = Rows.listColumns(row).get(at);
    if (isRowNew || right.changed.has(column)) Union.push(right.row(column));
    else if (right.occupied.has(column)) isWhole = false;
  }
  return isWhole;
}

/** Returns whether nothing was left out as old, in which case the union holds the target's present row too. */
export function gather(equation: Equation, vertex: u32): bool {
  const isFresh = equation.isFreshAt(vertex);
  let isWhole = true;
  for (let term = equation.terms; term; term = term.next) {
    // A copy, and a product whose left row is one column, both take one row of the right matrix.
    let taken = vertex;
    let isNew = isFresh;
    if (term.kind == Kind.BRACKET) {
      if (term.bracket.openers.has(vertex) && !gatherBracket(term, vertex, isFresh)) isWhole = false;
      continue;
    }
    if (term.kind != Kind.COPY) {
      const row = term.left.row(vertex);
      if (!Rows.isSingle(row)) {
        if (row != EMPTY && !gatherProduct(term, vertex, row, isFresh)) isWhole = false;
        continue;
      }
      taken = Rows.column(row);
      isNew = isFresh || term.left.changed.has(vertex);
    }
    if (isNew || term.right.changed.has(taken)) Union.push(term.right.row(taken));
    else if (term.right.occupied.has(taken)) isWhole = false;
  }
  return isWhole;
}

export function settle(equation: Equation, vertex: u32): void {
  const isWhole = inline.always(gather(equation, vertex));
  if (Union.isEmpty()) return;
  if (!isWhole) Union.push(equation.target.row(vertex));
  equation.target.growRow(vertex, Union.take());
}
