// How the host holds a matrix between two visits to the device: compressed rows, whose entries are words of 32 columns.
import { type Edges, firstVertices } from "../../graph/edges.js";
import { countBits, lowestBit } from "../../support/bits.js";
import { Uint32List } from "../../support/collections.js";
import { runStarts, sortedBy } from "../../support/sort.js";
import { RowStore } from "../row-format.js";
import { RowTable } from "../row-table.js";

/** ORs `bits` into the word with this number, in the row being made. */
export type AddWord = (word: number, bits: number) => void;

/** The words of a row of this many columns, padded to whole vectors of four. */
export const strideOf = (columns: number): number => 4 * Math.max(1, Math.ceil(columns / 128));

export class WordMatrix {
  readonly size: number;
  #count: number | undefined;

  /**
   * Row v is the entries from `starts[v]` up to `starts[v + 1]`, in no order. None is zero, and no word comes twice.
   */
  private constructor(
    readonly starts: Uint32Array,
    readonly words: Uint32Array,
    readonly bits: Uint32Array,
  ) {
    this.size = starts.length - 1;
  }

  /** `fill` adds each row's words, in any order and as often as it likes. */
  static of(size: number, fill: (row: number, add: AddWord) => void): WordMatrix {
    const starts = new Uint32Array(size + 1);
    const [words, bits] = [new Uint32List(), new Uint32List()];
    const [sums, touched] = [new Uint32Array(strideOf(size)), new Uint32Array(strideOf(size))];
    let length = 0;
    const add: AddWord = (word, added) => {
      if (sums[word] === 0 && added !== 0) touched[length++] = word;
      sums[word] |= added;
    };
    for (let row = 0; row < size; row++, length = 0) {
      fill(row, add);
      for (let at = 0; at < length; at++) {
        words.push(touched[at]);
        bits.push(sums[touched[at]]);
        sums[touched[at]] = 0;
      }
      starts[row + 1] = words.length;
    }
    return new WordMatrix(starts, words.view(), bits.view());
  }

  static fromEdges(size: number, { from, to }: Edges): WordMatrix {
    const [starts, order] = [runStarts(from, size), sortedBy(from, size)];
    return WordMatrix.of(size, (row, add) => {
      for (let at = starts[row]; at < starts[row + 1]; at++) add(to[order[at]] >>> 5, 1 << to[order[at]]);
    });
  }

  static fromRows(table: RowTable): WordMatrix {
    return WordMatrix.of(table.size, (row, add) =>
      table.forEachBlock(table.handles[row], (block, bits, at) => {
        for (let part = 0; part < 4; part++) add(4 * block + part, bits[at + part]);
      }),
    );
  }

  /** The number of pairs. */
  get count(): number {
    if (this.#count !== undefined) return this.#count;
    let count = 0;
    for (let at = 0; at < this.bits.length; at++) count += countBits(this.bits[at]);
    this.#count = count;
    return count;
  }

  forEachColumn(row: number, visit: (column: number) => void): void {
    const { starts, words, bits } = this;
    for (let at = starts[row]; at < starts[row + 1]; at++)
      for (let left = bits[at]; left !== 0; left &= left - 1) visit(32 * words[at] + lowestBit(left));
  }

  edges(): Edges {
    const edges = { from: new Uint32Array(this.count), to: new Uint32Array(this.count) };
    for (let row = 0, at = 0; row < this.size; row++)
      this.forEachColumn(row, (column) => {
        edges.from[at] = row;
        edges.to[at++] = column;
      });
    return edges;
  }

  /** The matrix with each vertex v renamed to `names[v]`, a permutation. */
  renamed(names: Uint32Array): WordMatrix {
    const rows = sortedBy(names, this.size);
    return WordMatrix.of(this.size, (row, add) =>
      this.forEachColumn(rows[row], (column) => add(names[column] >>> 5, 1 << names[column])),
    );
  }

  /** A copy of `right` at each pair. It only writes its answer, so a visit to the device could save nothing. */
  kronecker(right: WordMatrix): WordMatrix {
    const { size, starts, words, bits } = right;
    return WordMatrix.of(this.size * size, (row, add) =>
      this.forEachColumn(Math.floor(row / size), (column) => {
        const [first, shift] = [(column * size) >>> 5, (column * size) & 31];
        for (let at = starts[row % size]; at < starts[(row % size) + 1]; at++) {
          add(first + words[at], bits[at] << shift);
          if (shift > 0) add(first + words[at] + 1, bits[at] >>> (32 - shift));
        }
      }),
    );
  }

  toRows(): RowTable {
    const { size, starts, words, bits } = this;
    const store = new RowStore();
    const [sums, packed] = [new Uint32Array(strideOf(size)), new Uint32Array(strideOf(size))];
    const handleOf = (row: number): number => {
      if (starts[row] === starts[row + 1]) return 0;
      for (let at = starts[row]; at < starts[row + 1]; at++) sums[words[at]] = bits[at];
      const blocks: number[] = [];
      for (const word of words.slice(starts[row], starts[row + 1]).sort()) {
        if (blocks.at(-1) !== word >>> 2) packed.fill(0, 4 * blocks.length, 4 * blocks.push(word >>> 2));
        packed[4 * (blocks.length - 1) + (word & 3)] = sums[word];
      }
      return store.addBlocks(blocks, packed.subarray(0, 4 * blocks.length));
    };
    return new RowTable(firstVertices(size).map(handleOf), store.finish());
  }
}
