// Evaluation in dependency order. To finish a pending row, Tarjan's search first finishes the pending rows that it reads,
// in any relation. So where the dependencies are acyclic each row is evaluated once, and a row that nothing reads never is.
//
// Row v of L·R depends on row v of L, and then on the rows of R that this selects. A base's product with R is a node of its
// own, so its columns are walked once, however many rows share it. component.ts evaluates what lies on a cycle. A
// nonlinear component is iterated, and searched again after each turn, since rows that grew select more. If it is large
// or slow, the search is blocked, and the host turns to semi-naive rounds. There the same search solves X = L·X ∪ Y in
// one pass, with just the dirty rows of X pending.
//
// In a pool, each thread makes a search of its own, and none waits for another. A row that is not pending is final,
// whoever finished it, so two threads that meet only repeat each other's work. A thread may then find just a part of a
// linear component, which gets the same row through its edges to the finished part. Whether a component is linear is
// decided by the edges that this thread has followed, and never by what is still pending, which others change.
import { Equation, Kind, Term } from "../evaluate/equation";
import { AS_THEY_ARE, finishRow, multiplyEarly } from "../evaluate/gather";
import { prefetch } from "../evaluate/prefetch";
import { Locality } from "../matrix/locality";
import { Matrix, NONE_PENDING, UNSTARTED } from "../matrix/matrix";
import { Stack } from "../memory/arrays";
import { Bitmap, firstOf, wordsFor } from "../memory/bitmap";
import { Memo, UNKNOWN, Use } from "../memory/memo";
import { Work } from "../memory/work";
import { Bases, Row, Rows } from "../rows/row";
import { evaluateLinear, evaluateOnce } from "./component";
import { largestCycle } from "./largest-cycle";
import { IS_ROW, Node, OpenNodes } from "./open-nodes";

/**
 * A nonlinear component may have this many nodes, and take this many evaluations of rows, before rounds take over.
 * With 64 nodes, the small alias and value-flow graphs took the same time, within the noise.
 */
const MAX_COMPONENT: u32 = 1024;
const MAX_EVALUATIONS: u32 = 16384;
/**
 * A linear component through several relations may have this many nodes. Rounds fill a larger one with shared rows sooner
 * than the search walks its edges: ten times sooner for an automaton of 16 states on a random graph of 40,000 vertices.
 */
const MAX_LINEAR_COMPONENT: u32 = 1 << 14;
/** Deep enough for most rows of program graphs. With no recursion, c-gzip-x1000 took a fifth longer. */
const MAX_RECURSION: i32 = 16;

/** A step of the search takes about as long as this much work. */
const WORK_PER_STEP: u64 = 32;

let stepsUntilRecursion: i32 = 0;
/** The position of the node whose dependencies are being walked, or 0 between searches. */
let current: u32 = 0;
/** The positions of the open nodes that the search has left, in that order. */
const left = Stack.empty();
/** The relation at which the search cannot go on, or address 0. */
export let blockedAt = changetype<Matrix>(0);
/**
 * A worker leaves nonlinear components and unstarted equations to the main thread. It takes dependencies last first, so
 * that it does not just follow that thread.
 */
let isWorker = false;

export function searchAsWorker(): void {
  isWorker = true;
}

export function abandonSearch(): void {
  largestCycle.forgetFrom(0);
  OpenNodes.popTo(0);
  current = left.length = stepsUntilRecursion = 0;
  blockedAt = changetype<Matrix>(0);
}

function block(matrix: Matrix): bool {
  blockedAt = matrix;
  return true;
}

/**
 * Tries to finish a row by plain recursion, which is far cheaper than the search. After a failure the search is known to be
 * heading down a long path, so until it has gone as deep, only rows that are ready at once are tried. It waits longer
 * after a costly failure, or each neighbour of an open hub would read the hub's row again.
 */
function tryRecursion(matrix: Matrix, vertex: u32): bool {
  if (stepsUntilRecursion > 0) {
    stepsUntilRecursion--;
    return finishRow(matrix, vertex, 0);
  }
  const start = Work.total();
  if (finishRow(matrix, vertex, MAX_RECURSION)) return true;
  stepsUntilRecursion = max(MAX_RECURSION, i32(min<u64>((Work.total() - start) / WORK_PER_STEP, 1 << 30)));
  return false;
}

/** Starts a relation that is read for the first time. Returns false if this thread may not. */
function start(matrix: Matrix): bool {
  if (isWorker) return !block(matrix);
  Equation.of(matrix).start();
  return true;
}

// Each of the functions below returns true if the walk of the current node's dependencies must break off, because another
// node was entered, the slice is over or the search is blocked. It is resumed from the node's `term` and `cursor`.

/** Visits a row that `isPending`. A `linear` dependency only includes the row in the node's own. */
function visitRow(node: Node, matrix: Matrix, vertex: u32, isLinear: bool): bool {
  if (matrix.pending == UNSTARTED) {
    if (!start(matrix)) return true;
    if (!matrix.isPending(vertex)) return false;
  }
  const position = OpenNodes.find(matrix, vertex, IS_ROW);
  if (position) {
    node.low = min(node.low, position);
    if (isLinear) return matrix != node.matrix && OpenNodes.top() - position >= MAX_LINEAR_COMPONENT && block(matrix);
    node.isNonlinear = true;
    return (isWorker || OpenNodes.top() - position >= MAX_COMPONENT) && block(matrix);
  }
  if (tryRecursion(matrix, vertex)) return Work.isSliceOver();
  current = OpenNodes.push(matrix, vertex, IS_ROW, current, isLinear, Equation.of(matrix).terms);
  return true;
}

function visitBase(node: Node, base: Row, before: Row, right: Matrix): bool {
  if (Memo.get(Use.PRODUCT, base, before, changetype<u32>(right)) != UNKNOWN) return false;
  const position = OpenNodes.find(right, base, before);
  if (position) node.low = min(node.low, position);
  else current = OpenNodes.push(right, base, before, current, true, changetype<Term>(0));
  return !position;
}

/** The cursor counts the bits of the base's parts. */
function walkBase(node: Node): bool {
  const base = node.item;
  const right = node.matrix;
  if (right.pending == UNSTARTED && !start(right)) return true;
  const pending = changetype<Bitmap>(right.pending);
  const parts = Bases.partCount(base);
  let unseen = u64.MAX_VALUE << u64(node.cursor & 63);
  for (let at = node.cursor >> 6; at < parts; at++) {
    const part = isWorker ? parts - 1 - at : at;
    const word = Bases.wordOfPart(base, part);
    const selected = Bases.bitsOfPart(base, part) & pending.wordAtomically(word) & unseen;
    unseen = u64.MAX_VALUE;
    const onCycle = selected & largestCycle.word(right, word);
    if (onCycle) node.low = min(node.low, largestCycle.first);
    for (let bits = selected ^ onCycle; bits; bits &= bits - 1) {
      node.cursor = (at << 6) + u32(ctz(bits)) + 1;
      if (visitRow(node, right, firstOf(word, bits), true)) return true;
      if (node.low < current) largestCycle.note(right, node.low);
    }
  }
  return false;
}

/** The cursor counts the inline columns, and then the base. */
function walkProduct(node: Node, term: Term): bool {
  const row = term.left.row(node.item);
  const right = term.right;
  const count = Rows.inlineCount(row);
  for (let at = node.cursor; at < count; at++) {
    const column = Rows.inlineColumn(row, isWorker ? count - 1 - at : at);
    if (!right.isPending(column)) continue;
    node.cursor = at + 1;
    if (visitRow(node, right, column, true)) return true;
  }
  if (!Rows.hasBase(row) || node.cursor > count) return false;
  node.cursor = count + 1;
  const base = Rows.base(row);
  return visitBase(node, base, Equation.of(node.matrix).baseSeen(term.left, node.item, base), right);
}

/** The cursor is an opening edge's link. */
function walkBracket(node: Node, term: Term): bool {
  const edges = term.bracket.bySource;
  for (let link = node.cursor ? node.cursor : edges.first(node.item); link; link = edges.next(link)) {
    const inside = term.bracket.open.to.get(edges.value(link));
    if (!term.right.isPending(inside)) continue;
    node.cursor = link;
    if (visitRow(node, term.right, inside, false)) return true;
  }
  return false;
}

/** On resuming, the term's left side is looked at again, which changes nothing. */
function walkRow(node: Node): bool {
  const vertex = node.item;
  for (let term = node.term; term; term = term.next) {
    node.term = term;
    const kind = term.kind;
    const isCopy = kind == Kind.COPY || kind == Kind.LOOPLESS;
    if (term.left && term.left.isPending(vertex) && visitRow(node, term.left, vertex, isCopy)) return true;
    const right = term.right;
    if (!right || right.pending == NONE_PENDING) continue;
    if (kind == Kind.PRODUCT) {
      if (inline.always(walkProduct(node, term))) return true;
    } else if (kind == Kind.BRACKET) {
      if (walkBracket(node, term)) return true;
    } else if (right.isPending(vertex) && visitRow(node, right, vertex, false)) return true;
    node.cursor = 0;
  }
  node.term = changetype<Term>(0);
  return false;
}

/** Gives a nonlinear component one turn. Returns whether it is at its fixpoint, and otherwise rewinds its leader. */
function iterate(leader: Node, count: u32): bool {
  if (!isWorker && count <= MAX_COMPONENT && leader.evaluations <= MAX_EVALUATIONS) {
    if (!evaluateOnce(left.items.from(left.length - count), count)) return true;
  } else block(leader.matrix);
  leader.evaluations += count;
  leader.term = Equation.of(leader.matrix).terms;
  leader.cursor = 0;
  OpenNodes.popTo(current);
  left.length -= count;
  return false;
}

/** Evaluates the component that the current node leads, and returns whether it is finished. */
function finishComponent(leader: Node): bool {
  const count = OpenNodes.top() - current + 1;
  left.push(current);
  largestCycle.forgetFrom(current);
  if (!leader.isNonlinear) evaluateLinear(current);
  else if (!iterate(leader, count)) return false;
  left.length -= count;
  for (let position = current; position <= OpenNodes.top(); position++) {
    const node = OpenNodes.at(position);
    if (node.isRow) node.matrix.markFinished(node.item);
  }
  return true;
}

/** Leaves the current node, whose dependencies have all been visited. */
function leave(node: Node): void {
  if (node.low < current) {
    const parent = OpenNodes.at(node.parent);
    parent.low = min(parent.low, node.low);
    if (node.isNonlinear || !node.isIncluded) parent.isNonlinear = true;
    if (node.isRow) multiplyEarly(Equation.of(node.matrix), node.item);
    left.push(current);
  } else {
    if (current < OpenNodes.top() || node.isNonlinear) {
      if (!finishComponent(node)) return;
    } else if (node.isRow && node.matrix.isPending(node.item)) finishRow(node.matrix, node.item, AS_THEY_ARE);
    inline.always(OpenNodes.popTo(current - 1));
  }
  current = node.parent;
}

/** Goes on with a search until it is blocked or the slice is over, and returns whether it is finished. */
export function continueSearch(): bool {
  while (current) {
    const node = OpenNodes.at(current);
    if (!(node.isRow ? inline.always(walkRow(node)) : walkBase(node))) inline.always(leave(node));
    if (current && (changetype<usize>(blockedAt) != 0 || Work.isSliceOver())) return false;
  }
  return true;
}

/** Finishes a pending row and all that it reads. Returns as `continueSearch` does. */
export function searchFrom(matrix: Matrix, vertex: u32): bool {
  if (tryRecursion(matrix, vertex)) return true;
  current = OpenNodes.push(matrix, vertex, IS_ROW, 0, true, Equation.of(matrix).terms);
  return continueSearch();
}

/**
 * Searches from the pending rows of a word, but for the `skipped` ones, and returns whether none is left. Words are counted
 * from the end that edges lead to, since starting there finds most dependencies finished.
 */
export function searchWord(equation: Equation, nth: u32, skipped: Bitmap): bool {
  const target = equation.target;
  const isUpwards = bool(equation.locality & Locality.DESCENDING);
  const word = isUpwards ? nth : wordsFor(target.size) - 1 - nth;
  const pending = changetype<Bitmap>(target.pending);
  const unskipped = ~skipped.word(word);
  if (equation.locality & Locality.SCATTERED) prefetch(equation, word, pending.word(word) & unskipped);
  for (let bits = pending.wordAtomically(word) & unskipped; bits; bits = pending.wordAtomically(word) & unskipped)
    if (Work.isSliceOver() || !searchFrom(target, (word << 6) + u32(isUpwards ? ctz(bits) : 63 - clz(bits))))
      return false;
  return true;
}
