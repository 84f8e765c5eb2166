// The closing edges of a bracket, sorted by index and then by source.
//
// The edges with one index and one source are a run. Each index has a directory of the 64-bit words that its sources
// fall in, so a row meets it a word at a time, and a source's rank among the word's bits gives its run.
import { Accumulator } from "./accumulator";
import { Words } from "./arrays";
import { countWork } from "./dense";
import { allocate, create, release } from "./heap";
import { chain, IndexedEdges } from "./indexed-edges";
import { EMPTY, lowerBound, Row, Rows } from "./row";

@unmanaged
export class Closing {
  /** Index i has the directory's entries from `firstEntry[i]` up to `firstEntry[i + 1]`. */
  firstEntry: Words;
  /** By entry: the word's number, its sources as bits, and the run of the first of them. */
  words: Words;
  sources: usize;
  firstRun: Words;
  /** Run r has the `targets` from `runStart[r]` up to `runStart[r + 1]`. */
  runStart: Words;
  targets: Words;

  static of(size: u32, edges: IndexedEdges, indices: u32): Closing {
    const closing = create<Closing>();
    closing.firstEntry = Words.uninitialized(indices + 1);
    closing.words = Words.uninitialized(edges.count);
    closing.sources = allocate(8 * u64(edges.count));
    closing.firstRun = Words.uninitialized(edges.count);
    closing.runStart = Words.uninitialized(edges.count + 1);
    closing.targets = Words.uninitialized(edges.count);

    // A radix sort by chains. Walking the sources downwards leaves each index's chain ascending.
    const next = Words.uninitialized(edges.count);
    const bySource = chain(edges.from, edges.count, size, next);
    const byIndex = Words.zeroed(indices);
    for (let source = size; source-- > 0; )
      for (let link = bySource.get(source); link; ) {
        const edge = link - 1;
        link = next.get(edge);
        next.set(edge, byIndex.get(edges.index.get(edge)));
        byIndex.set(edges.index.get(edge), edge + 1);
      }
    closing.fill(edges, byIndex, next, indices);
    next.release();
    bySource.release();
    byIndex.release();
    return closing;
  }

  fill(edges: IndexedEdges, byIndex: Words, next: Words, indices: u32): void {
    let entries: u32 = 0;
    let runs: u32 = 0;
    let filled: u32 = 0;
    for (let index: u32 = 0; index < indices; index++) {
      this.firstEntry.set(index, entries);
      let last = u32.MAX_VALUE;
      for (let link = byIndex.get(index); link; link = next.get(link - 1)) {
        const source = edges.from.get(link - 1);
        if (source >> 6 != last >> 6) {
          this.words.set(entries, source >> 6);
          this.firstRun.set(entries, runs);
          store<u64>(this.sources + (entries++ << 3), 0);
        }
        if (source != last) this.runStart.set(runs++, filled);
        store<u64>(this.sources + ((entries - 1) << 3), this.sourcesOf(entries - 1) | (u64(1) << source));
        this.targets.set(filled++, edges.to.get(link - 1));
        last = source;
      }
    }
    this.firstEntry.set(indices, entries);
    this.runStart.set(runs, filled);
  }

  @inline
  sourcesOf(entry: u32): u64 {
    return load<u64>(this.sources + (entry << 3));
  }

  /** Adds to the accumulator the targets of those of an entry's sources that are among `columns`. */
  @inline
  follow(entry: u32, columns: u64): void {
    const sources = this.sourcesOf(entry);
    countWork(2 * popcnt(columns & sources));
    for (let bits = columns & sources; bits; bits &= bits - 1) {
      const run = this.firstRun.get(entry) + u32(popcnt(sources & ~bits & (bits - 1)));
      for (let at = this.runStart.get(run), end = this.runStart.get(run + 1); at < end; at++)
        Accumulator.addColumn(this.targets.get(at));
    }
  }

  /** The loose columns of a row, times closeᵢ. */
  afterLoose(row: Row, index: u32): Row {
    const end = this.firstEntry.get(index + 1);
    let entry = this.firstEntry.get(index);
    for (let at: u32 = 0, count = Rows.looseCount(row); at < count; at++) {
      const column = Rows.looseColumn(row, at);
      entry = lowerBound(this.words, entry, end, column >> 6);
      if (entry < end && this.words.get(entry) == column >> 6) this.follow(entry, u64(1) << column);
    }
    return Accumulator.take();
  }

  /** (base − before) · closeᵢ */
  afterBase(base: Row, before: Row, index: u32): Row {
    let at: u32 = 0;
    let atBefore: u32 = 0;
    const end = this.firstEntry.get(index + 1);
    countWork(2 * min(end - this.firstEntry.get(index), Rows.blockCount(base) << 1));
    for (let entry = this.firstEntry.get(index); entry < end; entry++) {
      const word = this.words.get(entry);
      at = inline.always(seek(Rows.numbers(base), at, Rows.blockCount(base), word >> 1));
      if (at == Rows.blockCount(base)) break;
      const number = Rows.numbers(base).get(at);
      if (number != word >> 1) {
        entry = seek(this.words, entry, end, number << 1) - 1;
        continue;
      }
      let columns = load<u64>(Rows.bits(base) + (at << 4) + ((word & 1) << 3));
      if (before != EMPTY) {
        atBefore = inline.always(seek(Rows.numbers(before), atBefore, Rows.blockCount(before), number));
        if (atBefore < Rows.blockCount(before) && Rows.numbers(before).get(atBefore) == number)
          columns &= ~load<u64>(Rows.bits(before) + (atBefore << 4) + ((word & 1) << 3));
      }
      this.follow(entry, columns);
    }
    return Accumulator.take();
  }

  release(): void {
    this.firstEntry.release();
    this.words.release();
    release(this.sources);
    this.firstRun.release();
    this.runStart.release();
    this.targets.release();
    release(changetype<usize>(this));
  }
}

/** `lowerBound` for distinct values, where the answer is usually near `from`: it cannot be further than the values differ. */
function seek(ascending: Words, from: u32, end: u32, wanted: u32): u32 {
  if (from == end || ascending.get(from) >= wanted) return from;
  return inline.always(lowerBound(ascending, from + 1, min(end, from + wanted - ascending.get(from)), wanted));
}
