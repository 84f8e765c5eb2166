// Rows that grow in place, a column at a time, while nothing else refers to them.
//
// A short one is an INLINE list in the arena, with room for 3 columns and then for 7. It has no repeats, so it is a
// finished row as it stands. A long one is a chain of segments that ends in its last short list. It may have repeats, and
// must be finished before anything reads it. A segment is laid out like a list, of 15 words: the handle of the segment
// before it, and then columns. Its count has SEGMENT added.
import { Arena } from "../memory/arena";
import { Stack } from "../memory/arrays";
import { allocate, CHUNK_BYTES, release } from "../memory/heap";
import { copyVectors, INLINE, INLINE_LIMIT, Inline, Row, TAG } from "./format";
import { Rows } from "./row";
import { rowOfColumns } from "./sparse";

const SEGMENT: u32 = 16;
const SEGMENT_BYTES: u32 = 4 * SEGMENT;

/** Segments are cut from chunks, which the arena can use once they are released. */
const chunks = Stack.empty();
let bytesLeft: u32 = 0;

function pairOf(first: u32, second: u32): Row {
  const list = Arena.take(16);
  store<u32>(list, 2);
  store<u32>(list, first, 4);
  store<u32>(list, second, 8);
  return u32(list) | INLINE;
}

/** For a list of fewer than INLINE_LIMIT columns. It takes no branch. */
function has(list: Row, column: u32): bool {
  const columns = changetype<usize>(Inline.columns(list));
  const wanted = i32x4.splat(column);
  const low = i32x4.bitmask(i32x4.eq(v128.load(columns), wanted));
  const high = i32x4.bitmask(i32x4.eq(v128.load(columns, 16), wanted));
  return u32(ctz(low | (high << 4))) < Inline.length(list);
}

function segmentAfter(full: Row): usize {
  if (bytesLeft < SEGMENT_BYTES) {
    chunks.push(u32(allocate(CHUNK_BYTES)));
    bytesLeft = CHUNK_BYTES;
  }
  bytesLeft -= SEGMENT_BYTES;
  const segment = chunks.get(chunks.length - 1) + bytesLeft;
  store<u32>(segment, SEGMENT + 1);
  store<Row>(segment, full, 4);
  return segment;
}

/** The list or segment that takes over from a full one. */
function withRoom(full: Row): usize {
  if (Inline.length(full) > 3) return segmentAfter(full);
  const longer = Arena.take(32);
  v128.store(longer, v128.load(full & ~TAG));
  return longer;
}

const gathered = Stack.empty();

export class Growing {
  /** Adds a column to a growing row, which begins as a SINGLE one. */
  @inline
  static add(row: Row, column: u32): Row {
    if (!Inline.isStored(row)) return Rows.column(row) == column ? row : pairOf(Rows.column(row), column);
    const length = Inline.length(row);
    if (length < INLINE_LIMIT && has(row, column)) return row;
    // A list or a segment is full when its count is one short of a power of two.
    const list = length & (length + 1) ? usize(row & ~TAG) : withRoom(row);
    const count = load<u32>(list);
    store<u32>(list, count + 1);
    store<u32>(list + ((count % SEGMENT) << 2), column, 4);
    return u32(list) | INLINE;
  }

  /** Whether `add` made a short row long. */
  @inline
  static hasBecomeLong(before: Row, after: Row): bool {
    return after != before && Inline.isStored(before) && Inline.length(before) == INLINE_LIMIT - 1;
  }

  /** The finished form of a long row. */
  static finish(long: Row): Row {
    gathered.length = 0;
    for (let part = long, links: u32 = 1; links; part = Inline.columns(part).get(0)) {
      links = Inline.length(part) / SEGMENT;
      const count = (Inline.length(part) % SEGMENT) - links;
      // Whole vectors are copied here, and read by `rowOfColumns`, so there is room to spare.
      const target = gathered.extend(count + INLINE_LIMIT);
      gathered.length -= INLINE_LIMIT;
      copyVectors(target, changetype<usize>(Inline.columns(part).from(links)), count << 2);
    }
    return rowOfColumns(gathered.items, gathered.length);
  }

  /** Once every long row is finished. */
  static releaseSegments(): void {
    for (; chunks.length > 0; chunks.length--) release(chunks.get(chunks.length - 1));
    bytesLeft = 0;
  }
}
