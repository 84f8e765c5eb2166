// The transpose. Scattered columns are turned round pair by pair, as edges. Clustered bases go as tiles of 64 × 64 bits, a
// strip of 64 columns at a time, so that their pairs are never listed.
import { addEdge, finishEdges } from "../matrix/build";
import { Matrix } from "../matrix/matrix";
import { Bitmap, firstOf, wordsFor } from "../memory/bitmap";
import { allocate } from "../memory/heap";
import { MultiMap } from "../memory/multimap";
import { Dense } from "../rows/dense";
import { Bases, EMPTY, Row, Rows } from "../rows/row";
import { scratch } from "../rows/scratch";
import { Union } from "../rows/union";

function clusteredBase(row: Row): Row {
  return Rows.hasBase(row) && Bases.isClustered(Rows.base(row)) ? Rows.base(row) : EMPTY;
}

function transposeScattered(original: Matrix): Matrix {
  const matrix = Matrix.empty(original.size);
  const columns = scratch.list;
  for (let word: u32 = 0; word < wordsFor(original.size); word++)
    for (let bits = original.occupied.word(word); bits; bits &= bits - 1) {
      const row = original.row(firstOf(word, bits));
      const count = clusteredBase(row) == EMPTY ? Rows.expand(row, columns) : Rows.copyInline(row, columns);
      for (let at: u32 = 0; at < count; at++) addEdge(matrix, columns.get(at), firstOf(word, bits));
    }
  finishEdges(matrix);
  return matrix;
}

/** From each strip to the words of vertices that have a tile in it. */
function findTiles(original: Matrix): MultiMap {
  const tiles = MultiMap.empty(wordsFor(original.size), 0);
  for (let word = wordsFor(original.size); word-- > 0; )
    for (let bits = original.occupied.word(word), last = EMPTY; bits; bits &= bits - 1) {
      const base = clusteredBase(original.row(firstOf(word, bits)));
      for (let part = base == last ? 0 : Bases.partCount(base); part-- > 0; ) {
        if (!Bases.bitsOfPart(base, part)) continue;
        const strip = Bases.wordOfPart(base, part);
        if (!tiles.first(strip) || tiles.value(tiles.first(strip)) != word) tiles.add(strip, word);
      }
      last = base;
    }
  return tiles;
}

/** Swaps the off-diagonal quarters of the tile, then those of each quarter, and so on. */
function transposeTile(tile: Bitmap): void {
  for (let half: u32 = 32, mask: u64 = 0xffffffff; half; half >>= 1, mask ^= mask << u64(half))
    for (let line: u32 = 0; line < 64; line = (line + half + 1) & ~half) {
      const swapped = ((tile.word(line) >> u64(half)) ^ tile.word(line + half)) & mask;
      tile.setWord(line, tile.word(line) ^ (swapped << u64(half)));
      tile.setWord(line + half, tile.word(line + half) ^ swapped);
    }
}

function readTile(original: Matrix, word: u32, strip: u32, tile: Bitmap): void {
  const page = original.rows.page(word);
  for (let line: u32 = 0, last = EMPTY, bits: u64 = 0; line < 64; line++) {
    const base = clusteredBase(page.get(line));
    if (base != last) bits = base == EMPTY ? 0 : Bases.word(base, strip);
    last = base;
    tile.setWord(line, bits);
  }
  transposeTile(tile);
}

function addStrip(matrix: Matrix, original: Matrix, tiles: MultiMap, strip: u32, lines: Bitmap): void {
  let count: u32 = 0;
  for (let link = tiles.first(strip); link; link = tiles.next(link))
    readTile(original, tiles.value(link), strip, changetype<Bitmap>(changetype<usize>(lines) + 512 * count++));
  for (let vertex = strip << 6; vertex < min(matrix.size, (strip + 1) << 6); vertex++) {
    for (let link = tiles.first(strip), line = vertex & 63; link; link = tiles.next(link), line += 64)
      Dense.addWord(tiles.value(link), lines.word(line));
    // The clustered part is packed by itself, so that rows which differ only in scattered columns share it.
    const start = Union.begin();
    Union.push(Dense.take());
    Union.push(matrix.row(vertex));
    matrix.setRow(vertex, Union.take(start));
  }
}

export function transpose(original: Matrix): Matrix {
  const matrix = transposeScattered(original);
  if (!matrix.isWritable) matrix.makeWritable();
  const tiles = findTiles(original);
  const lines = changetype<Bitmap>(allocate(512 * u64(wordsFor(original.size))));
  for (let strip = wordsFor(original.size); strip-- > 0; )
    if (tiles.first(strip)) addStrip(matrix, original, tiles, strip, lines);
  lines.release();
  tiles.release();
  return matrix;
}
