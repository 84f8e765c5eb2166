// For each column of a matrix, the vertices whose rows hold it: in a product L·R, those that read a changed row of R.
// Each column has a chain of (vertex, next link) pairs. Wide rows would make this as large as a list of all pairs, so
// they are only listed, and count as reading every column. Each time they do, they earn links, up to a limit.
import { Bitmap, Stack, Words, wordsFor } from "./arrays";
import { create, release } from "./heap";
import { contains, EMPTY, expand, Row, Rows } from "./row";
import { columns } from "./workspace";

/** A link costs 8 bytes, so the index stays within a few times the size of the rows that it covers. */
const WIDE: u32 = 32;
/** Looking at a listed row in vain costs about as much as making this many links. */
const LINKS_PER_LOOK: u64 = 8;
/** Wide rows can earn this many links a vertex between them. */
const MAX_EARNED: u64 = 8;

@unmanaged
export class Readers {
  /** By column, the position after its first link in `links`, or 0. */
  first: Words;
  links: Stack;
  wide: Stack;
  isWide: Bitmap;
  /** The links that wide rows have earned and not used, and those that they can still earn. */
  earned: u64;
  earnable: u64;

  static of(rows: Words, occupied: Bitmap, size: u32): Readers {
    const count = occupied.count(size);
    const readers = create<Readers>();
    readers.first = Words.zeroed(size).expectWrites(size, count);
    readers.links = Stack.empty();
    readers.links.grow(4 * count);
    readers.wide = Stack.empty();
    readers.isWide = Bitmap.empty(size);
    // To begin with, as many as would double the cost of the index.
    readers.earned = count;
    readers.earnable = MAX_EARNED * size;
    for (let word = wordsFor(size); word-- > 0; )
      if (occupied.word(word)) readers.addWord(rows, occupied.word(word), word);
    return readers;
  }

  addWord(rows: Words, vertices: u64, word: u32): void {
    for (let bits = vertices; bits; bits &= bits - 1) {
      const vertex = (word << 6) + u32(ctz(bits));
      const row = rows.get(vertex);
      if (Rows.hasBase(row)) this.add(vertex, row, EMPTY);
      else
        for (let at: u32 = 0, count = Rows.looseCount(row); at < count; at++)
          this.link(Rows.looseColumn(row, at), vertex);
    }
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
    if (this.isWide.has(vertex)) return;
    const population = Rows.population(row);
    if (population > WIDE && population > this.earned) {
      this.isWide.add(vertex);
      this.wide.push(vertex);
      return;
    }
    if (population > WIDE) this.earned -= population;
    for (let at: u32 = 0, count = expand(row, columns); at < count; at++)
      if (old == EMPTY || !contains(old, columns.get(at))) this.link(columns.get(at), vertex);
  }

  /** Notes that all listed rows were looked at, and links those that can now afford it. */
  earnLinks(rows: Words): void {
    const count = this.wide.length;
    const gain = min(this.earnable, LINKS_PER_LOOK * count);
    if (gain == 0) return;
    this.earnable -= gain;
    this.earned += gain;
    // Those that cannot are listed again, over the places already read.
    this.wide.length = 0;
    for (let at: u32 = 0; at < count; at++) {
      const vertex = this.wide.get(at);
      this.isWide.remove(vertex);
      this.add(vertex, rows.get(vertex), EMPTY);
    }
  }

  release(): void {
    this.first.release();
    this.links.release();
    this.wide.release();
    this.isWide.release();
    release(changetype<usize>(this));
  }
}
