// The edges of a bracket term ⋃ᵢ openᵢ · inner · closeᵢ.
//
// Opening edges stay in the host's order, chained both by source and by target. A link is an edge's number plus one.
// Closing edges are sorted by index and then by source, so that one index's edges can be merged with a row.
import { Accumulator } from "./accumulator";
import { Bitmap, Words } from "./arrays";
import { create, release } from "./heap";
import { blockHas, findBlock, lowerBound, Row, Rows } from "./row";

/** Three arrays of `count` words, one after another: sources, targets and indices. */
@unmanaged
export class IndexedEdges {
  count: u32;

  @inline
  part(number: u32): Words {
    return changetype<Words>(this).from(1 + number * this.count);
  }

  @inline
  get from(): Words {
    return this.part(0);
  }

  @inline
  get to(): Words {
    return this.part(1);
  }

  @inline
  get index(): Words {
    return this.part(2);
  }
}

/** Chains the edges with equal keys. Returns each key's first link, and writes each edge's next one to `next`. */
function chain(keys: Words, count: u32, keyCount: u32, next: Words): Words {
  const first = Words.zeroed(keyCount);
  for (let edge: u32 = 0; edge < count; edge++) {
    next.set(edge, first.get(keys.get(edge)));
    first.set(keys.get(edge), edge + 1);
  }
  return first;
}

function indexLimit(edges: IndexedEdges): u32 {
  let limit: u32 = 0;
  for (let edge: u32 = 0; edge < edges.count; edge++) limit = max(limit, edges.index.get(edge) + 1);
  return limit;
}

function setOf(vertices: Words, count: u32, size: u32): Bitmap {
  const set = Bitmap.empty(size);
  for (let at: u32 = 0; at < count; at++) set.add(vertices.get(at));
  return set;
}

@unmanaged
export class Bracket {
  open: IndexedEdges;
  /** The sources of opening edges. */
  openers: Bitmap;
  firstFrom: Words;
  nextFrom: Words;
  firstInto: Words;
  nextInto: Words;
  /** The closing edges of index i are those from `closeStart[i]` up to `closeStart[i + 1]`. */
  closeStart: Words;
  closeFrom: Words;
  closeTo: Words;

  /** Takes over both arrays of edges. */
  static of(size: u32, open: IndexedEdges, close: IndexedEdges): Bracket {
    const bracket = create<Bracket>();
    bracket.open = open;
    bracket.openers = setOf(open.from, open.count, size);
    bracket.nextFrom = Words.uninitialized(open.count);
    bracket.firstFrom = chain(open.from, open.count, size, bracket.nextFrom);
    bracket.nextInto = Words.uninitialized(open.count);
    bracket.firstInto = chain(open.to, open.count, size, bracket.nextInto);
    bracket.sortClosing(size, close, max(indexLimit(open), indexLimit(close)));
    release(changetype<usize>(close));
    return bracket;
  }

  sortClosing(size: u32, close: IndexedEdges, indices: u32): void {
    // Filling an index's range moves its start, held one place late, to where the next index starts.
    const start = Words.zeroed(indices + 2);
    for (let edge: u32 = 0; edge < close.count; edge++)
      start.set(close.index.get(edge) + 2, start.get(close.index.get(edge) + 2) + 1);
    for (let index: u32 = 2; index < indices + 2; index++) start.set(index, start.get(index) + start.get(index - 1));
    this.closeStart = start;
    this.closeFrom = Words.uninitialized(close.count);
    this.closeTo = Words.uninitialized(close.count);
    const next = Words.uninitialized(close.count);
    const first = chain(close.from, close.count, size, next);
    for (let source: u32 = 0; source < size; source++)
      for (let link = first.get(source); link; link = next.get(link - 1)) {
        const at = start.get(close.index.get(link - 1) + 1);
        start.set(close.index.get(link - 1) + 1, at + 1);
        this.closeFrom.set(at, source);
        this.closeTo.set(at, close.to.get(link - 1));
      }
    first.release();
    next.release();
  }

  /** row · closeᵢ, for a row that is not empty. */
  close(row: Row, index: u32): Row {
    const end = this.closeStart.get(index + 1);
    const sources = this.closeFrom;
    let edge = this.closeStart.get(index);
    if (!Rows.isBlocks(row))
      for (let at: u32 = 0, length = Rows.lightLength(row); at < length; at++) {
        const column = Rows.lightColumn(row, at);
        for (edge = lowerBound(sources, edge, end, column); edge < end && sources.get(edge) == column; edge++)
          Accumulator.addColumn(this.closeTo.get(edge));
      }
    else if (end - edge < Rows.blockCount(row) >> 2)
      for (; edge < end; edge++) {
        const bits = findBlock(row, sources.get(edge) >> 7);
        if (bits && inline.always(blockHas(bits, sources.get(edge)))) Accumulator.addColumn(this.closeTo.get(edge));
      }
    else
      for (let at: u32 = 0; at < Rows.blockCount(row) && edge < end; at++) {
        const number = Rows.numbers(row).get(at);
        const bits = Rows.bits(row) + (at << 4);
        if (sources.get(edge) >> 7 < number) edge = lowerBound(sources, edge, end, number << 7);
        for (; edge < end && sources.get(edge) >> 7 == number; edge++)
          if (inline.always(blockHas(bits, sources.get(edge)))) Accumulator.addColumn(this.closeTo.get(edge));
      }
    return Accumulator.take();
  }

  release(): void {
    release(changetype<usize>(this.open));
    this.openers.release();
    this.firstFrom.release();
    this.nextFrom.release();
    this.firstInto.release();
    this.nextInto.release();
    this.closeStart.release();
    this.closeFrom.release();
    this.closeTo.release();
    release(changetype<usize>(this));
  }
}
