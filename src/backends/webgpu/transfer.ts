// How matrices enter and leave the device.
import { type Edges, firstVertices } from "../../graph/edges.js";
import { Uint32List } from "../../support/collections.js";
import { type RowTable, RowWriter } from "../row-table.js";
import { WORD_FIELDS } from "./derivation.js";
import type { Fixpoints } from "./fixpoint.js";
import type { Gpu } from "./gpu.js";
import { kernels } from "./kernels.js";
import { WORDS_PER_BLOCK } from "./rows.js";
import { groupsFor, SHARD_HEADER_WORDS, SIDE, TILE_HEADER_WORDS, TILE_WORDS, TileMatrix } from "./tiles.js";

/** Each word may need a tile of its own, but many words seldom do. Past this, the matrix grows if it must. */
const MAX_GUESSED_TILES = 2 ** 16;

export function wordsOfEdges({ from, to }: Edges): Uint32Array {
  const words = new Uint32Array(WORD_FIELDS * from.length);
  for (let edge = 0, at = 0; edge < from.length; edge++) {
    words[at++] = from[edge];
    words[at++] = to[edge] / SIDE;
    words[at++] = 1 << to[edge];
  }
  return words;
}

export function wordsOfRows(table: RowTable): Uint32Array {
  const words = new Uint32List();
  table.handles.forEach((handle, vertex) => {
    table.forEachBlock(handle, (number, bits, at) => {
      for (let part = 0; part < WORDS_PER_BLOCK; part++) {
        if (bits[at + part] === 0) continue;
        words.push(vertex);
        words.push(WORDS_PER_BLOCK * number + part);
        words.push(bits[at + part]);
      }
    });
  });
  return words.view();
}

export async function fromWords(gpu: Gpu, fixpoints: Fixpoints, size: number, words: Uint32Array): Promise<TileMatrix> {
  const unknown = new TileMatrix(gpu, size, Math.min(words.length / WORD_FIELDS, MAX_GUESSED_TILES));
  await fixpoints.settle([{ unknown, derive: (into) => into.scatter(words) }], false);
  return unknown;
}

export async function countOf(gpu: Gpu, { shards }: TileMatrix): Promise<number> {
  const buffer = gpu.allocate(4 * shards.length);
  for (const { index, tiles, tileBound } of shards)
    gpu.dispatch({
      kernel: kernels.count,
      parameters: [index],
      buffers: [tiles, buffer],
      groups: groupsFor(gpu, tileBound),
      work: tileBound * SIDE,
    });
  const [totals] = await gpu.read([{ buffer, words: shards.length }]);
  gpu.release(buffer);
  return totals.reduce((sum, total) => sum + total, 0);
}

export async function toRows(gpu: Gpu, { size, shards }: TileMatrix): Promise<RowTable> {
  const handles = new Uint32Array(size);
  const writer = new RowWriter();
  for (const { tiles: buffer, tileBound } of shards) {
    const [words] = await gpu.read([{ buffer, words: SHARD_HEADER_WORDS + tileBound * TILE_WORDS }]);
    const [tileCount] = words;
    // A tile starts with its key, and keys ascend by row and then by column.
    const starts = firstVertices(tileCount)
      .map((tile) => SHARD_HEADER_WORDS + tile * TILE_WORDS)
      .sort((a, b) => words[a] - words[b]);
    const rowOf = (start: number): number => (words[start] - 1) >>> 16;
    const columnOf = (start: number): number => (words[start] - 1) & 0xffff;
    for (let first = 0, end = 0; first < tileCount; first = end) {
      const row = rowOf(starts[first]);
      const numbers: number[] = [];
      /** For each tile of this row of tiles, its word among those of the blocks. */
      const places: number[] = [];
      for (; end < tileCount && rowOf(starts[end]) === row; end++) {
        const column = columnOf(starts[end]);
        if (numbers.at(-1) !== column >>> 2) numbers.push(column >>> 2);
        places.push(WORDS_PER_BLOCK * (numbers.length - 1) + (column & 3));
      }
      const bits = new Uint32Array(WORDS_PER_BLOCK * numbers.length);
      for (let lane = 0; lane < Math.min(SIDE, size - row * SIDE); lane++) {
        for (let at = first; at < end; at++) bits[places[at - first]] = words[starts[at] + TILE_HEADER_WORDS + lane];
        handles[row * SIDE + lane] = writer.write(numbers, bits);
      }
    }
  }
  return writer.table(handles);
}
