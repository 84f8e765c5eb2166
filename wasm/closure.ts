// X = L·X ∪ Y in one pass: Tarjan's search over L's edges between dirty vertices. All rows of a strongly connected
// component are equal, and a component is settled after every one that it reaches.
//
// Nodes below the matrix's size are vertices, and the rest are shared rows. A node's order is 0 before it is visited,
// and its height on the stack of open nodes after that. A settled vertex is no longer dirty, and has order 0 again.
import { Stack, Words } from "./arrays";
import { dirty } from "./dirty";
import { Equation, Kind, Term } from "./equation";
import { gather, settle } from "./gather";
import { multiplyNew } from "./product";
import { EMPTY, Rows } from "./row";
import { SharedRow, sharedRowAt, sharedRowNumber } from "./shared-rows";
import { Union } from "./union";

const NONE: u32 = 0xffffffff;
const SETTLED: u32 = 0xffffffff;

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

export function prepareClosure(matrixSize: u32): void {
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
      const column = Rows.looseColumn(row, at);
      if (!dirty.has(column)) continue;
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
    const number = sharedRowNumber(base, equation.isFreshAt(vertex) ? EMPTY : term.left.baseBefore(vertex, base));
    const seen = sharedRowAt(number).order;
    if (seen == 0) {
      frame.term = term.next;
      return size + number;
    }
    frame.low = min(frame.low, seen);
  }
  return NONE;
}

/** The next unvisited column of a shared row, or NONE. The cursor counts the row's stored bits. */
function nextOfSharedRow(shared: SharedRow, frame: Frame): u32 {
  const row = shared.row;
  const orders = order;
  let low = frame.low;
  let unseen = u64(-1) << u64(frame.cursor & 63);
  for (let at = frame.cursor >> 6, end = Rows.blockCount(row) << 1; at < end; at++) {
    const word = 2 * Rows.numbers(row).get(at >> 1) + (at & 1);
    for (let bits = load<u64>(Rows.bits(row) + (at << 3)) & dirty.word(word) & unseen; bits; bits &= bits - 1) {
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

/** Settles the open nodes from position `first` on, which are one component with a cycle. */
function settleCycle(equation: Equation, first: u32): void {
  const target = equation.target;
  for (let at = first; at < open.length; at++) {
    const node = open.get(at);
    if (node < size) {
      Union.push(target.row(node));
      gather(equation, node);
    } else Union.push(multiplyNew(sharedRowAt(node - size).row, sharedRowAt(node - size).before, target));
  }
  const row = Union.take();
  for (let at = first; at < open.length; at++) {
    const node = open.get(at);
    if (node < size) {
      target.growRow(node, row);
      dirty.remove(node);
      order.set(node, 0);
    } else {
      sharedRowAt(node - size).value = row;
      sharedRowAt(node - size).order = SETTLED;
    }
  }
}

function settleAlone(equation: Equation, node: u32): void {
  if (node < size) {
    settle(equation, node);
    dirty.remove(node);
    order.set(node, 0);
  } else {
    const shared = sharedRowAt(node - size);
    shared.value = multiplyNew(shared.row, shared.before, equation.target);
    shared.order = SETTLED;
  }
}

function enter(equation: Equation, node: u32): Frame {
  open.push(node);
  if (node < size) order.set(node, open.length);
  else sharedRowAt(node - size).order = open.length;
  const frame = changetype<Frame>(path.extend(FRAME_WORDS));
  frame.node = node;
  frame.low = open.length;
  frame.term = equation.terms;
  frame.cursor = 0;
  return frame;
}

/** Settles a dirty vertex and all that it reaches. */
export function settleFrom(equation: Equation, root: u32): void {
  let frame = inline.always(enter(equation, root));
  while (true) {
    const node = frame.node;
    const next =
      node < size ? inline.always(nextOfVertex(equation, frame)) : nextOfSharedRow(sharedRowAt(node - size), frame);
    if (next != NONE) {
      frame = inline.always(enter(equation, next));
      continue;
    }
    const low = frame.low;
    if (open.get(low - 1) == node) {
      if (low == open.length) inline.always(settleAlone(equation, node));
      else settleCycle(equation, low - 1);
      open.length = low - 1;
    }
    path.length -= FRAME_WORDS;
    if (path.length == 0) return;
    frame = changetype<Frame>(path.items.from(path.length - FRAME_WORDS));
    frame.low = min(frame.low, low);
  }
}
