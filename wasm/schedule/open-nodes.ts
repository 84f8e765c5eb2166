// The stack of a search for strongly connected components: the nodes that it has entered and not finished.
//
// A node is a row of a relation, or a base's product with a relation. It is known by its position on the stack, which
// is never 0, and found through a hash table whose chains run down the stack. So a search takes memory for its depth
// alone, and each thread can have its own.
import { Term } from "../evaluate/equation";
import { Matrix } from "../matrix/matrix";
import { Stack, Words } from "../memory/arrays";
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
  /** The rows evaluated so far in iterating the component that it leads. */
  evaluations: u32;
  nextInBucket: u32;

  @inline
  get isRow(): bool {
    return this.before == IS_ROW;
  }
}

export const NODE_WORDS: u32 = offsetof<Node>() / 4;
const FIRST_BUCKET_BITS: u32 = 8;

/** Node p ends at word p. */
const nodes = Stack.empty();
let bucketBits = FIRST_BUCKET_BITS;
let buckets = Words.zeroed(1 << FIRST_BUCKET_BITS);

function bucketOf(matrix: Matrix, item: u32): usize {
  return changetype<usize>(
    buckets.from(((item + changetype<u32>(matrix) * 0x2545f491) * 0x9e3779b1) >> (32 - bucketBits)),
  );
}

function link(position: u32): void {
  const node = OpenNodes.at(position);
  const bucket = bucketOf(node.matrix, node.item);
  node.nextInBucket = load<u32>(bucket);
  store<u32>(bucket, position);
}

function grow(): void {
  nodes.grow(NODE_WORDS);
  if (nodes.capacity < NODE_WORDS << bucketBits) return;
  buckets.release();
  bucketBits += 2;
  buckets = Words.zeroed(1 << bucketBits);
  for (let position = NODE_WORDS; position <= nodes.length; position += NODE_WORDS) link(position);
}

export class OpenNodes {
  /** The position of the newest node, or 0. */
  @inline
  static top(): u32 {
    return nodes.length;
  }

  /** Valid until the next `push`. */
  @inline
  static at(position: u32): Node {
    return changetype<Node>(nodes.items.from(position - NODE_WORDS));
  }

  /** A node's position, or 0 if it is not open. */
  @inline
  static find(matrix: Matrix, item: u32, before: Row): u32 {
    let position = load<u32>(bucketOf(matrix, item));
    while (position) {
      const node = OpenNodes.at(position);
      if (node.item == item && node.matrix == matrix && node.before == before) break;
      position = node.nextInBucket;
    }
    return position;
  }

  /** Returns the new node's position. */
  @inline
  static push(matrix: Matrix, item: u32, before: Row, parent: u32, term: Term): u32 {
    if (nodes.length + NODE_WORDS > nodes.capacity) grow();
    const position = nodes.length + NODE_WORDS;
    nodes.length = position;
    const node = OpenNodes.at(position);
    node.matrix = matrix;
    node.item = item;
    node.before = before;
    node.parent = parent;
    node.low = position;
    node.term = term;
    node.cursor = node.evaluations = 0;
    node.isNonlinear = false;
    inline.always(link(position));
    return position;
  }

  /** Removes the nodes above a position. */
  static popTo(position: u32): void {
    for (let top = nodes.length; top > position; top -= NODE_WORDS) {
      const node = OpenNodes.at(top);
      store<u32>(bucketOf(node.matrix, node.item), node.nextInBucket);
    }
    nodes.length = position;
  }
}
