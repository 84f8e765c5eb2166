// The closing edges of a bracket, sorted by index and then by source.
//
// The edges with one index and one source are a run. Each index has a directory of the 64-bit words that its sources
// fall in, so a row meets it a word at a time, and a source's rank among the word's bits gives its run.
import { findDistinct, NOT_FOUND, Stack, Words } from "../memory/arrays";
import { Bitmap, firstOf, wordsFor } from "../memory/bitmap";
import { allocate, create, destroy } from "../memory/heap";
import { MultiMap } from "../memory/multimap";
import { Paged } from "../memory/paged";
import { Work } from "../memory/work";
import { Dense } from "../rows/dense";
import { Bases, EMPTY, Row, Rows } from "../rows/row";
import { rowOfColumns } from "../rows/sparse";
import { IndexedEdges } from "./indexed-edges";

/** The `offset` of an entry whose edges do not all go the same distance. Real offsets are within ±2³⁰. */
const UNEVEN: u32 = 1 << 31;
/** Moving a word of sources at once pays if it has this many. */
const SHIFTED_SOURCES: u64 = 4;
/** A binary search of a directory takes about as long as this many steps along it. */
const STEPS_PER_SEARCH: u32 = 16;

/** The targets that a row has reached, apart from those in the dense accumulator. */
const reached = Stack.empty();
let hasShifted = false;

function takeReached(): Row {
  const count = reached.length;
  reached.length = 0;
  if (!hasShifted)
    return count <= 1 ? (count ? Rows.single(reached.get(0)) : EMPTY) : rowOfColumns(reached.items, count);
  hasShifted = false;
  Dense.addColumns(reached.items, count);
  return Dense.take();
}

@unmanaged
export class Closing {
  /** Index i has the directory's entries from `firstEntry[i]` up to `firstEntry[i + 1]`. */
  private firstEntry: Words;
  /** By entry: the word's number, its sources as bits, and the run of the first of them. */
  private words: Words;
  private sources: Bitmap;
  private firstRun: Words;
  /** By entry: target minus source, if all of its edges agree on that, as they do along a line or across a grid. */
  private offset: Words;
  /** Run r has the `targets` from `runStart[r]` up to `runStart[r + 1]`. */
  private runStart: Words;
  private targets: Words;
  /** By source, a bit for each of its edges' indices modulo 32. It spares most lone columns a search of the directory. */
  private indexBits: Paged;

  static of(size: u32, edges: IndexedEdges, indices: u32): Closing {
    const closing = create<Closing>();
    closing.firstEntry = Words.uninitialized(indices + 1);
    closing.words = Words.uninitialized(edges.count);
    closing.sources = changetype<Bitmap>(allocate(8 * u64(edges.count)));
    closing.firstRun = Words.uninitialized(edges.count);
    closing.offset = Words.uninitialized(edges.count);
    closing.runStart = Words.uninitialized(edges.count + 1);
    closing.targets = Words.uninitialized(edges.count);
    closing.indexBits = Paged.empty(size);

    // A radix sort. Walking the sources downwards leaves each index's list ascending.
    const bySource = MultiMap.ofPositions(edges.from, edges.count, size);
    const byIndex = MultiMap.empty(indices, edges.count);
    for (let word = wordsFor(size); word-- > 0; )
      for (let bits = bySource.keys.word(word); bits; ) {
        const highest = u64(1) << (63 - clz(bits));
        bits ^= highest;
        for (let link = bySource.first(firstOf(word, highest)); link; link = bySource.next(link))
          byIndex.add(edges.index.get(bySource.value(link)), bySource.value(link));
      }
    closing.fill(edges, byIndex, indices);
    bySource.release();
    byIndex.release();
    return closing;
  }

  private fill(edges: IndexedEdges, byIndex: MultiMap, indices: u32): void {
    let entries: u32 = 0;
    let runs: u32 = 0;
    let filled: u32 = 0;
    for (let index: u32 = 0; index < indices; index++) {
      this.firstEntry.set(index, entries);
      let last = u32.MAX_VALUE;
      for (let link = byIndex.first(index); link; link = byIndex.next(link)) {
        const source = edges.from.get(byIndex.value(link));
        const target = edges.to.get(byIndex.value(link));
        if (source >> 6 != last >> 6) {
          this.words.set(entries, source >> 6);
          this.firstRun.set(entries, runs);
          this.offset.set(entries, target - source);
          this.sources.setWord(entries++, 0);
        }
        if (source != last) this.runStart.set(runs++, filled);
        if (this.offset.get(entries - 1) != target - source) this.offset.set(entries - 1, UNEVEN);
        this.sources.addWord(entries - 1, u64(1) << source);
        this.targets.set(filled++, target);
        this.indexBits.set(source, this.indexBits.get(source) | (1 << index));
        last = source;
      }
    }
    this.firstEntry.set(indices, entries);
    this.runStart.set(runs, filled);
  }

  /** A number that no other bracket or index has, for the memo. */
  @inline
  keyOf(index: u32): u32 {
    return changetype<u32>(this.firstEntry.from(index));
  }

  /** Follows the edges of an entry from some of its sources. */
  private follow(entry: u32, chosen: u64): void {
    if (popcnt(chosen) >= SHIFTED_SOURCES && this.offset.get(entry) != UNEVEN) {
      // The word's first vertex may move to before vertex 0. Then no bit falls in the lower word, which is skipped.
      const start = i32((this.words.get(entry) << 6) + this.offset.get(entry));
      Dense.addWord(start >> 6, chosen << u64(start & 63));
      Dense.addWord((start >> 6) + 1, (chosen >> 1) >> u64(63 - (start & 63)));
      hasShifted = true;
      return;
    }
    const sources = this.sources.word(entry);
    for (let bits = chosen; bits; bits &= bits - 1) {
      const run = this.firstRun.get(entry) + u32(popcnt(sources & ~bits & (bits - 1)));
      for (let at = this.runStart.get(run), end = this.runStart.get(run + 1); at < end; at++)
        reached.push(this.targets.get(at));
    }
  }

  /** Follows the edges of an index from those `columns` of a word that are not in `before`, a base. */
  private followWord(index: u32, word: u32, columns: u64, before: Row): void {
    const first = this.firstEntry.get(index);
    const words = this.words.from(first);
    const count = this.firstEntry.get(index + 1) - first;
    const at = inline.always(findDistinct(words, count, word));
    const chosen = at == NOT_FOUND ? 0 : columns & this.sources.word(first + at);
    if (chosen) this.follow(first + at, before == EMPTY ? chosen : chosen & ~Bases.word(before, word));
  }

  @inline
  private mayClose(source: u32, index: u32): bool {
    return bool((this.indexBits.get(source) >> index) & 1);
  }

  @inline
  hasEdges(index: u32): bool {
    return this.firstEntry.get(index + 1) > this.firstEntry.get(index);
  }

  /** The inline columns of a row, times closeᵢ, which has edges. */
  afterInline(row: Row, index: u32): Row {
    for (let at = Rows.inlineCount(row); at-- > 0; ) {
      const column = Rows.inlineColumn(row, at);
      if (this.mayClose(column, index)) this.followWord(index, column >> 6, u64(1) << column, EMPTY);
    }
    return takeReached();
  }

  /** Walks the directory and a base whose parts ascend side by side, and the base before it too if its parts ascend. */
  private merge(base: Row, before: Row, first: u32, end: u32): void {
    const words = this.words;
    const partsBefore = Bases.isClustered(before) ? Bases.partCount(before) : 0;
    let entry = first;
    let partBefore: u32 = 0;
    for (let part: u32 = 0, parts = Bases.partCount(base); part < parts; part++) {
      const word = Bases.wordOfPart(base, part);
      while (words.get(entry) < word) if (++entry == end) return;
      if (words.get(entry) != word) continue;
      let chosen = Bases.bitsOfPart(base, part) & this.sources.word(entry);
      if (!chosen) continue;
      if (partsBefore) {
        while (partBefore + 1 < partsBefore && Bases.wordOfPart(before, partBefore) < word) partBefore++;
        if (Bases.wordOfPart(before, partBefore) == word) chosen &= ~Bases.bitsOfPart(before, partBefore);
      } else if (before != EMPTY) chosen &= ~Bases.word(before, word);
      if (chosen) this.follow(entry, chosen);
    }
  }

  /** (base ∖ before) · closeᵢ, which has edges. It walks the base, the directory or both, whichever is quickest. */
  afterBase(base: Row, before: Row, index: u32): Row {
    const first = this.firstEntry.get(index);
    const end = this.firstEntry.get(index + 1);
    const parts = Bases.partCount(base);
    Work.add(2 * min(end - first, parts));
    if ((end - first) * Bases.partsPerLookUp(base) <= parts)
      for (let entry = first; entry < end; entry++) {
        const word = this.words.get(entry);
        const chosen = Bases.word(base, word) & this.sources.word(entry);
        if (chosen) this.follow(entry, before == EMPTY ? chosen : chosen & ~Bases.word(before, word));
      }
    else if (Bases.isClustered(base) && end - first <= STEPS_PER_SEARCH * parts) this.merge(base, before, first, end);
    else
      for (let part: u32 = 0; part < parts; part++) {
        const columns = Bases.bitsOfPart(base, part);
        const word = Bases.wordOfPart(base, part);
        if (columns & (columns - 1) || (columns && this.mayClose(firstOf(word, columns), index)))
          this.followWord(index, word, columns, before);
      }
    return takeReached();
  }

  release(): void {
    this.firstEntry.release();
    this.words.release();
    this.sources.release();
    this.firstRun.release();
    this.offset.release();
    this.runStart.release();
    this.targets.release();
    this.indexBits.release();
    destroy(this);
  }
}
