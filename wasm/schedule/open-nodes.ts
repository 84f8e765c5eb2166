// The stack of a search for strongly connected components: the nodes that it has entered and not finished.
//
// A node is a row of a relation, or a base's product with a relation. It is known by its position on the stack, which
// is never 0, and found through a hash table whose chains run down the stack. So a search takes memory for its depth
// alone, and each thread can have its own.
import { Term } from "../evaluate/equation";
import { Matrix } from "../matrix/matrix";
import { Stack, Words } from "../memory/arrays";
import { allocate } from "../memory/heap";
import { move } from "../rows/move";
import { Row } from "../rows/row";

/** In place of `before`, which no handle equals. */
export const IS_ROW: u32 = 0xffffffff;

@unmanaged
export class Node {
  matrix: Matrix;
  /** A row's vertex, or a base. */
  item: u32;
  /** The base as it was last seen, or IS_ROW. */
  before: Row;
  /** The node that it was entered from, and the lowest open node that it is known to reach. */
  parent: u32;
  low: u32;
  /** How far through its dependencies the search is. */
  term: Term;
  cursor: u32;
  /** Whether it, or an open node that was entered from it, depends on an open node other than by including its row. */
  isNonlinear: bool;
  /** Whether its parent only includes its row. If not, and it stays open, the component is nonlinear. */
  isIncluded: bool;
  /** The rows evaluated so far in iterating the component that it leads. */
  evaluations: u32;
  nextInBucket: u32;

  @inline
  get isRow(): bool {
    return this.before == IS_ROW;
  }
}

const NODE_BYTES: u32 = offsetof<Node>();
/** The stack grows by segments of 2¹⁰ nodes, so that a deep search copies nothing, and nodes never move. */
const SEGMENT_BITS: u32 = 10;
const FIRST_BUCKET_BITS: u32 = 8;

const segments = Stack.empty();
let top: u32 = 0;
/** The stack or the table must grow when `top` reaches this. */
let room: u32 = 0;
let bucketBits = FIRST_BUCKET_BITS;
let buckets = Words.zeroed(1 << FIRST_BUCKET_BITS);

function bucketOf(matrix: Matrix, item: u32, before: Row): usize {
  return changetype<usize>(
    buckets.from(((item + (changetype<u32>(matrix) ^ before) * 0x2545f491) * 0x9e3779b1) >> (32 - bucketBits)),
  );
}

function link(node: Node, position: u32): void {
  const bucket = bucketOf(node.matrix, node.item, node.before);
  node.nextInBucket = load<u32>(bucket);
  store<u32>(bucket, position);
}

function relink(): void {
  buckets.release();
  buckets = Words.zeroed(1 << bucketBits);
  for (let position: u32 = 1; position <= top; position++) link(OpenNodes.at(position), position);
}

function grow(): void {
  if (top + 1 >= segments.length << SEGMENT_BITS) segments.push(u32(allocate(NODE_BYTES << SEGMENT_BITS)));
  if (top + 1 >= u32(1) << bucketBits) {
    bucketBits += 2;
    relink();
  }
  room = min<u32>(segments.length << SEGMENT_BITS, 1 << bucketBits) - 1;
}

export class OpenNodes {
  /** The position of the newest node, or 0. */
  @inline
  static top(): u32 {
    return top;
  }

  @inline
  static at(position: u32): Node {
    return changetype<Node>(
      segments.get(position >> SEGMENT_BITS) + (position & ((1 << SEGMENT_BITS) - 1)) * NODE_BYTES,
    );
  }

  /** A node's position, or 0 if it is not open. */
  @inline
  static find(matrix: Matrix, item: u32, before: Row): u32 {
    let position = load<u32>(bucketOf(matrix, item, before));
    while (position) {
      const node = OpenNodes.at(position);
      if (node.item == item && node.matrix == matrix && node.before == before) break;
      position = node.nextInBucket;
    }
    return position;
  }

  /** Returns the new node's position. */
  @inline
  static push(matrix: Matrix, item: u32, before: Row, parent: u32, isIncluded: bool, term: Term): u32 {
    if (top == room) grow();
    const position = ++top;
    const node = OpenNodes.at(position);
    node.matrix = matrix;
    node.item = item;
    node.before = before;
    node.parent = parent;
    node.low = position;
    node.term = term;
    node.cursor = node.evaluations = 0;
    node.isNonlinear = false;
    node.isIncluded = isIncluded;
    link(node, position);
    return position;
  }

  /** Follows a collection, which has moved the bases that nodes stand for. */
  static moveBases(): void {
    let hasMoved = false;
    for (let position: u32 = 1; position <= top; position++) {
      const node = OpenNodes.at(position);
      if (node.isRow) continue;
      node.item = move(node.item, false);
      node.before = move(node.before, false);
      hasMoved = true;
    }
    if (hasMoved) relink();
  }

  /** Removes the nodes above a position. */
  static popTo(position: u32): void {
    for (; top > position; top--) {
      const node = OpenNodes.at(top);
      store<u32>(bucketOf(node.matrix, node.item, node.before), node.nextInBucket);
    }
  }
}
