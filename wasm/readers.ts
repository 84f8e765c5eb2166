// For each column of a matrix, the vertices whose rows hold it: in a product L·R, those that read a changed row of R.
// Each column has a chain of (vertex, next link) pairs. Wide rows would make this as large as a list of all pairs, so
// beyond an allowance they are only listed, and count as reading every column.
import { Bitmap, Stack, Words } from "./arrays";
import { create, release } from "./heap";
import { contains, EMPTY, expand, Row, Rows } from "./row";
import { columns } from "./workspace";

/** A link costs 8 bytes, so the index stays within a few times the size of the rows that it covers. */
const WIDE: u32 = 32;
/** A listed row is looked at in every round, so wide rows may have this many links a vertex between them. */
const ALLOWANCE: u64 = 8;

@unmanaged
export class Readers {
  /** By column, the position after its first link in `links`, or 0. */
  first: Words;
  links: Stack;
  wide: Stack;
  isWide: Bitmap;

  static of(rows: Words, size: u32): Readers {
    const readers = create<Readers>();
    readers.first = Words.zeroed(size).expectWrites(size, size);
    readers.links = Stack.empty();
    readers.wide = Stack.empty();
    readers.isWide = Bitmap.empty(size);
    let allowed = ALLOWANCE * size;
    for (let vertex: u32 = 0; vertex < size; vertex++) {
      const row = rows.get(vertex);
      if (Rows.isSingle(row)) readers.link(Rows.column(row), vertex);
      else if (Rows.population(row) > WIDE && Rows.population(row) <= allowed) {
        allowed -= Rows.population(row);
        readers.linkNew(vertex, row, EMPTY);
      } else if (row != EMPTY) readers.add(vertex, row, EMPTY);
    }
    return readers;
  }

  @inline
  vertexAt(link: u32): u32 {
    return this.links.get(link - 2);
  }

  @inline
  after(link: u32): u32 {
    return this.links.get(link - 1);
  }

  @inline
  link(column: u32, vertex: u32): void {
    const link = this.links.extend(2);
    store<u32>(link, vertex);
    store<u32>(link, this.first.get(column), 4);
    this.first.set(column, this.links.length);
  }

  /** Notes that a vertex's row grew from `old` to `row`. */
  add(vertex: u32, row: Row, old: Row): void {
    if (Rows.population(row) <= WIDE) this.linkNew(vertex, row, old);
    else if (!this.isWide.has(vertex)) {
      this.isWide.add(vertex);
      this.wide.push(vertex);
    }
  }

  linkNew(vertex: u32, row: Row, old: Row): void {
    for (let at: u32 = 0, count = expand(row, columns); at < count; at++)
      if (old == EMPTY || !contains(old, columns.get(at))) this.link(columns.get(at), vertex);
  }

  release(): void {
    this.first.release();
    this.links.release();
    this.wide.release();
    this.isWide.release();
    release(changetype<usize>(this));
  }
}
