// Matrices to and from the host's RowTable, in pieces, so that no second copy of a whole matrix has to fit in here.
import { Matrix } from "../matrix/matrix";
import { Words } from "../memory/arrays";
import { Bitmap, firstOf, wordsFor } from "../memory/bitmap";
import { Memo } from "../memory/memo";
import { importBase, importRow, Piece } from "../rows/exchange";
import { Rows } from "../rows/row";
import { Union } from "../rows/union";

/** A piece ends once it has this many words of rows, or of handles. */
const PIECE_WORDS: u32 = 1 << 20;

/** The pairs in the rows of `vertices`, or in all rows if that is address 0. */
export function count(matrix: Matrix, vertices: Bitmap): f64 {
  const chosen = vertices ? vertices : matrix.occupied;
  let pairs: u64 = 0;
  for (let word = wordsFor(matrix.size); word-- > 0; ) if (chosen.word(word)) pairs += countWord(matrix, chosen, word);
  return f64(pairs);
}

/** A variable, so that it stays a call, at which V8 can swap in optimised code. */
const countWord = (matrix: Matrix, chosen: Bitmap, word: u32): u64 => {
  const page = matrix.rows.page(word);
  let pairs: u64 = 0;
  for (let bits = chosen.word(word); bits; bits &= bits - 1)
    pairs += inline.always(Rows.count(page.get(u32(ctz(bits)))));
  return pairs;
};

/** Exports such rows from vertex `first` on, a multiple of 64, for a table that has so many words of lists and bases. */
export function exportPiece(matrix: Matrix, vertices: Bitmap, first: u32, lists: u32, bases: u32): Piece {
  if (first == 0) Memo.clear();
  const chosen = vertices ? vertices : matrix.occupied;
  const piece = Piece.after(lists, bases);
  for (let word = first >> 6; word < wordsFor(matrix.size) && piece.length < PIECE_WORDS; word++) {
    const handles = changetype<Words>(piece.handles.extend(64));
    memory.fill(changetype<usize>(handles), 0, 4 * 64);
    for (let bits = chosen.word(word); bits; bits &= bits - 1)
      handles.set(u32(ctz(bits)), piece.add(matrix.row(firstOf(word, bits))));
  }
  return piece;
}

export function releasePiece(piece: Piece): void {
  piece.release();
}

/** Turns `count` offsets into a page of a table into the bases that lie there. Nothing may be collected until `importRows`. */
export function importBases(page: Words, offsets: Words, count: u32): void {
  for (let at: u32 = 0; at < count; at++) offsets.set(at, importBase(changetype<usize>(page.from(offsets.get(at)))));
}

/** Adds the table's rows to those of a matrix, which no pass is writing. */
export function importRows(matrix: Matrix, handles: Words, lists: Words, bases: Words): void {
  if (!matrix.isWritable) matrix.makeWritable();
  matrix.dropIndex();
  for (let vertex: u32 = 0; vertex < matrix.size; vertex++) {
    if (!handles.get(vertex)) continue;
    const start = Union.begin();
    Union.push(matrix.row(vertex));
    Union.push(importRow(handles.get(vertex), lists, bases));
    matrix.setRow(vertex, Union.take(start));
  }
}
