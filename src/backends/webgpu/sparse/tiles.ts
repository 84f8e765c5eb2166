// A known relation as kernels/sparse/tiled-factor.wgsl reads it. It is one run of the program's words:
//   for each row of tiles, where its tiles start, and one more entry to end the last
//   the tiles that are not empty, each (a mask of its rows that are not empty, its word, where those rows start)
//   the rows of each tile in turn
import { Uint32List } from "../../../support/collections.js";
import { sortedBy } from "../../../support/sort.js";
import { strideOf, type WordMatrix } from "../words.js";

const TILE_WORDS = 3;
/** A change looks at every tile of a row of tiles, which pays only if a tile stands for this many words on average. */
const MIN_WORDS_PER_TILE = 4;

/** Whether the matrix has few enough tiles. */
export function isWorthTiling({ size, starts, words }: WordMatrix): boolean {
  const lastMet = new Int32Array(strideOf(size)).fill(-1);
  let tiles = 0;
  for (let row = 0; row < size; row++)
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      if (lastMet[words[at]] !== row >>> 5) tiles++;
      lastMet[words[at]] = row >>> 5;
    }
  return words.length >= MIN_WORDS_PER_TILE * tiles;
}

/** The words, which will lie at `offset` in the program, and the most tiles in a row of them. */
export function tilesOf({ size, starts, words, bits }: WordMatrix, offset: number) {
  const stride = strideOf(size);
  const rows = new Uint32Array(words.length);
  for (let row = 0; row < size; row++) rows.fill(row, starts[row], starts[row + 1]);
  const lines = rows.map((row) => row >>> 5);
  const order = sortedBy(lines, stride, sortedBy(words, stride));
  const opensTile = (at: number): boolean =>
    lines[order[at]] !== lines[order[at - 1]] || words[order[at]] !== words[order[at - 1]];

  const firsts = new Uint32List();
  for (let at = 0; at < order.length; at++) if (opensTile(at)) firsts.push(at);
  const firstRow = stride + 1 + TILE_WORDS * firsts.length;
  const all = new Uint32Array(firstRow + order.length);
  const counts = new Uint32Array(stride);
  firsts.view().forEach((first, tile, others) => {
    const at = stride + 1 + TILE_WORDS * tile;
    for (let next = first; next < (others[tile + 1] ?? order.length); next++) {
      all[at] |= 1 << rows[order[next]];
      all[firstRow + next] = bits[order[next]];
    }
    all[at + 1] = words[order[first]];
    all[at + 2] = offset + firstRow + first;
    counts[lines[order[first]]]++;
  });
  all[0] = offset + stride + 1;
  for (let line = 0; line < stride; line++) all[line + 1] = all[line] + TILE_WORDS * counts[line];
  return { words: all, widest: counts.reduce((most, count) => Math.max(most, count), 0) };
}
