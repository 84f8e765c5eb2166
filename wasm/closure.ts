// X = L·X ∪ Y in one pass: Tarjan's search over L's edges between dirty vertices. It finds each strongly connected
// component after every one that it reaches, which is the order to settle them in.
//
// Nodes below the matrix's size are vertices, and the rest are shared bases. A node's order is 0 before it is visited,
// and its height on the stack of open nodes after that. A finished vertex is no longer dirty, and has order 0 again.
//
// In a team, each thread makes a search of its own, and none waits for another. A vertex that is not dirty has its last
// row, whoever settled it, so two threads that meet at a vertex only repeat each other's work. A thread may then find
// just a part of a component, which gets the same row through its edges to the settled part.
import { Stack, Words } from "./arrays";
import { settleComponent } from "./component";
import { work } from "./dense";
import { dirty } from "./dirty";
import { Equation, Kind, Term } from "./equation";
import { multiplyEarly, settle } from "./gather";
import { Writers } from "./matrix";
import { EMPTY, Rows } from "./row";
import { FINISHED, SharedBase, sharedBaseAt, sharedBaseNumber, sharedBases } from "./shared-bases";

const NONE: u32 = 0xffffffff;

/** A node on the search's path, and how far through its successors the search is. */
@unmanaged
class Frame {
  node: u32;
  /** The least order that it reaches. */
  low: u32;
  term: Term;
  cursor: u32;
}

const FRAME_WORDS: u32 = 4;
const path = Stack.empty();
const open = Stack.empty();
let order = changetype<Words>(0);
let capacity: u32 = 0;
let size: u32 = 0;

/** Helpers take successors last first, so that a thread that catches up with the main one does not just follow it. */
let isBackwards = false;

export function prepareClosure(matrixSize: u32, backwards: bool): void {
  isBackwards = backwards;
  sharedBases.length = 0;
  size = matrixSize;
  if (size <= capacity) return;
  capacity = size;
  order.release();
  order = Words.zeroed(size);
}

/** The next unvisited successor of a vertex, or NONE. */
function nextOfVertex(equation: Equation, frame: Frame): u32 {
  const vertex = frame.node;
  for (let term = frame.term; term; term = term.next) {
    const row = term.kind == Kind.CLOSURE ? term.left.row(vertex) : EMPTY;
    if (row == EMPTY) continue;
    for (let at = frame.cursor, count = Rows.looseCount(row); at < count; at++) {
      const column = Rows.looseColumn(row, isBackwards ? count - 1 - at : at);
      if (!dirty.hasAtomically(column)) continue;
      if (order.get(column) == 0) {
        frame.term = term;
        frame.cursor = at + 1;
        return column;
      }
      frame.low = min(frame.low, order.get(column));
    }
    frame.cursor = 0;
    const base = Rows.base(row);
    if (base == EMPTY) continue;
    const number = sharedBaseNumber(base, equation.baseSeen(term.left, vertex, base));
    const seen = sharedBaseAt(number).order;
    if (seen == 0) {
      frame.term = term.next;
      return size + number;
    }
    frame.low = min(frame.low, seen);
  }
  return NONE;
}

/** The next unvisited column of a shared base, or NONE. The cursor counts the row's stored bits. */
function nextOfSharedBase(shared: SharedBase, frame: Frame): u32 {
  const row = shared.base;
  const orders = order;
  let low = frame.low;
  let unseen = u64(-1) << u64(frame.cursor & 63);
  for (let at = frame.cursor >> 6, end = Rows.blockCount(row) << 1; at < end; at++) {
    const place = isBackwards ? end - 1 - at : at;
    const word = 2 * Rows.numbers(row).get(place >> 1) + (place & 1);
    for (
      let bits = load<u64>(Rows.bits(row) + (place << 3)) & dirty.wordAtomically(word) & unseen;
      bits;
      bits &= bits - 1
    ) {
      const column = (word << 6) + u32(ctz(bits));
      const seen = orders.get(column);
      if (seen == 0) {
        frame.low = low;
        frame.cursor = (at << 6) + (column & 63) + 1;
        return column;
      }
      low = min(low, seen);
    }
    unseen = u64(-1);
  }
  frame.low = low;
  return NONE;
}

function markSettled(equation: Equation, vertex: u32): void {
  if (equation.target.writers == Writers.ANYWHERE) dirty.removeAtomically(vertex);
  else dirty.remove(vertex);
}

/** Settles the component of the open nodes from position `first` on. */
function finish(equation: Equation, first: u32): void {
  const nodes = open.items.from(first);
  const count = open.length - first;
  if (count > 1 || nodes.get(0) >= size || dirty.hasAtomically(nodes.get(0))) settleComponent(equation, nodes, count);
  for (let at: u32 = 0; at < count; at++) {
    const node = nodes.get(at);
    if (node >= size) sharedBaseAt(node - size).order = FINISHED;
    else {
      markSettled(equation, node);
      order.set(node, 0);
    }
  }
  open.length = first;
}

/** Whether it is plain at a glance that a vertex has no dirty successor. */
function isLeaf(equation: Equation, vertex: u32): bool {
  for (let term = equation.terms; term; term = term.next) {
    const row = term.kind == Kind.CLOSURE ? term.left.row(vertex) : EMPTY;
    if (row == EMPTY) continue;
    if (Rows.hasBase(row)) return false;
    if (Rows.isSingle(row)) {
      if (dirty.hasAtomically(Rows.column(row))) return false;
    } else
      for (let at: u32 = 0; at < Rows.listLength(row); at++)
        if (dirty.hasAtomically(Rows.listColumns(row).get(at))) return false;
  }
  return true;
}

/** Most vertices need no place on the search's stacks. */
function settleIfLeaf(equation: Equation, vertex: u32): bool {
  if (!inline.always(isLeaf(equation, vertex))) return false;
  settle(equation, vertex);
  markSettled(equation, vertex);
  return true;
}

function enter(equation: Equation, node: u32): Frame {
  open.push(node);
  if (node < size) order.set(node, open.length);
  else sharedBaseAt(node - size).order = open.length;
  const frame = changetype<Frame>(path.extend(FRAME_WORDS));
  frame.node = node;
  frame.low = open.length;
  frame.term = equation.terms;
  frame.cursor = 0;
  return frame;
}

function topFrame(): Frame {
  return changetype<Frame>(path.items.from(path.length - FRAME_WORDS));
}

/** Goes on with a search until `work` reaches the limit, and returns whether it is over. */
export function continueSearch(equation: Equation, limit: u64): bool {
  if (path.length == 0) return true;
  let frame = topFrame();
  while (true) {
    const node = frame.node;
    const next =
      node < size ? inline.always(nextOfVertex(equation, frame)) : nextOfSharedBase(sharedBaseAt(node - size), frame);
    if (next != NONE) {
      if (next >= size || !settleIfLeaf(equation, next)) frame = enter(equation, next);
      else if (work >= limit) return false;
      continue;
    }
    const low = frame.low;
    if (open.get(low - 1) == node) finish(equation, low - 1);
    else if (node < size) multiplyEarly(equation, node);
    path.length -= FRAME_WORDS;
    if (path.length == 0) return true;
    frame = topFrame();
    frame.low = min(frame.low, low);
    if (work >= limit) return false;
  }
}

/** Settles a dirty vertex and all that it reaches. Returns as `continueSearch` does. */
export function searchFrom(equation: Equation, root: u32, limit: u64): bool {
  if (settleIfLeaf(equation, root)) return true;
  enter(equation, root);
  return continueSearch(equation, limit);
}

/** Searches from each dirty vertex of a word. Returns as `continueSearch` does. */
export function searchWord(equation: Equation, word: u32, limit: u64): bool {
  for (let bits = dirty.wordAtomically(word); bits; bits = dirty.wordAtomically(word))
    if (!searchFrom(equation, (word << 6) + 63 - u32(clz(bits)), limit)) return false;
  return true;
}

export function abandonSearch(): void {
  for (let at: u32 = 0; at < open.length; at++) if (open.get(at) < size) order.set(open.get(at), 0);
  open.length = path.length = 0;
}
