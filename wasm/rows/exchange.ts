// Rows as the host's RowTable holds them (src/backends/row-table.ts). Their layout is that of format.ts, but all columns
// ascend, inline columns lie at an offset among the table's `lists`, and a base is known by its number, from 1 up.
import { Stack, Words } from "../memory/arrays";
import { create, destroy } from "../memory/heap";
import { Memo, UNKNOWN, Use } from "../memory/memo";
import { Dense } from "./dense";
import { EMPTY, Inline, OVERLAY, Row, Stored, TAG, UNSORTED_LIMIT } from "./format";
import { intern } from "./intern";
import { Rows } from "./row";

/** Part of a table that is being exported. The host reads its four stacks. */
@unmanaged
export class Piece {
  handles: Stack;
  lists: Stack;
  /** The bases end to end, and where each of them starts. */
  page: Stack;
  offsets: Stack;
  /** The words of lists, and the bases, that the table had before this piece. */
  private listsBefore: u32;
  private basesBefore: u32;

  static after(lists: u32, bases: u32): Piece {
    const piece = create<Piece>();
    piece.handles = Stack.empty();
    piece.lists = Stack.empty();
    piece.page = Stack.empty();
    piece.offsets = Stack.empty();
    piece.listsBefore = lists;
    piece.basesBefore = bases;
    return piece;
  }

  get length(): u32 {
    return this.handles.length + this.lists.length + this.page.length;
  }

  private addBase(base: Row): u32 {
    const known = Memo.get(Use.EXPORT, base);
    if (known != UNKNOWN) return known;
    const handle = (this.basesBefore + this.offsets.length) << 2;
    this.offsets.push(this.page.length);
    const copy = u32(this.page.extend(Stored.bytes(base) >> 2));
    memory.copy(copy, base, Stored.bytes(base));
    if (Stored.isList(base) && Stored.columnCount(base) <= UNSORTED_LIMIT) {
      Dense.addBase(base);
      Dense.takeColumns(Stored.items(copy));
    }
    return Memo.set(Use.EXPORT, base, 0, 0, handle);
  }

  /** Returns the row's handle in the table. The memo must have been cleared before the table's first piece. */
  add(row: Row): u32 {
    const base = Rows.hasBase(row) ? this.addBase(Rows.base(row)) : EMPTY;
    if (!Inline.isStored(row)) return base == EMPTY ? row : base;
    const handle = ((this.listsBefore + this.lists.length) << 2) | (row & TAG);
    const count = Inline.length(row);
    this.lists.push(count);
    const sorted = changetype<Words>(this.lists.extend(count));
    for (let at: u32 = 0; at < count; at++) {
      const column = Inline.columns(row).get(at);
      let rank: u32 = 0;
      for (let other: u32 = 0; other < count; other++) rank += u32(Inline.columns(row).get(other) < column);
      sorted.set(rank, column);
    }
    if (base != EMPTY) this.lists.push(base);
    return handle;
  }

  release(): void {
    this.handles.release();
    this.lists.release();
    this.page.release();
    this.offsets.release();
    destroy(this);
  }
}

/** Copies a base of a table's page, which has been uploaded, into the arena. */
export function importBase(stored: usize): Row {
  const base = Stored.allocate(Stored.blockCount(u32(stored)), Stored.columnCount(u32(stored)));
  memory.copy(base, stored, Stored.bytes(base));
  return intern(base);
}

/** The row of a table's handle, given the table's lists and its imported bases by number. */
export function importRow(handle: u32, lists: Words, bases: Words): Row {
  if (!Inline.isStored(handle)) return Rows.hasBase(handle) ? bases.get(handle >> 2) : handle;
  const stored = changetype<u32>(lists) + handle;
  const base = (handle & TAG) == OVERLAY ? bases.get(Rows.base(stored) >> 2) : EMPTY;
  return Inline.rowOf(Inline.columns(stored), Inline.length(stored), base);
}
