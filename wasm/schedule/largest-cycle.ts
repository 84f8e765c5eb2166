// The largest strongly connected run of open nodes that the search has met, with its rows of one relation as a bitmap.
//
// In a giant component, thousands of bases each select thousands of rows that are open already. Such an edge only says
// that the base is on the cycle too, so the bitmap lets the search take 64 of them at once.
import { Matrix } from "../matrix/matrix";
import { Bitmap } from "../memory/bitmap";
import { create } from "../memory/heap";
import { OpenNodes } from "./open-nodes";

/** A shorter run has too few rows in any one word to repay the bitmap. */
const MIN_LENGTH: u32 = 64;

@unmanaged
class LargestCycle {
  /** Address 0 while no cycle is known. */
  private matrix: Matrix;
  private rows: Bitmap;
  private capacity: u32;
  /** The positions of its nodes are from `first` up to `end`. */
  first: u32;
  private end: u32;

  /** Those vertices of a word whose rows in `matrix` are on it. */
  @inline
  word(matrix: Matrix, word: u32): u64 {
    return matrix == this.matrix ? this.rows.word(word) : 0;
  }

  private addRows(first: u32, end: u32): void {
    for (let position = first; position < end; position++) {
      const node = OpenNodes.at(position);
      if (node.isRow && node.matrix == this.matrix) this.rows.add(node.item);
    }
  }

  /**
   * Notes that the current node reaches the open node at `low`, which makes all from there up strongly connected. They
   * extend the known cycle if they overlap it, and replace it if they are twice as many, so the upkeep is linear.
   */
  note(matrix: Matrix, low: u32): void {
    const end = OpenNodes.top() + 1;
    if (matrix != this.matrix || low >= this.end) {
      if (end - low < max(MIN_LENGTH, 2 * (this.end - this.first))) return;
      this.forgetFrom(0);
      if (matrix.size > this.capacity) {
        this.rows.release();
        this.rows = Bitmap.empty(matrix.size);
        this.capacity = matrix.size;
      }
      this.matrix = matrix;
      this.first = this.end = low;
    }
    this.addRows(low, this.first);
    this.addRows(this.end, end);
    this.first = min(this.first, low);
    this.end = end;
  }

  /** Must come before the nodes from this position up are closed. */
  forgetFrom(position: u32): void {
    if (position >= this.end) return;
    for (let at = this.first; at < this.end; at++) {
      const node = OpenNodes.at(at);
      if (node.isRow && node.matrix == this.matrix) this.rows.remove(node.item);
    }
    this.matrix = changetype<Matrix>(0);
    this.first = this.end = 0;
  }
}

export const largestCycle = create<LargestCycle>();
