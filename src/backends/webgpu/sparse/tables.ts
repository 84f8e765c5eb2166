// Writes and reads relations in the layout of kernels/sparse/tables.wgsl.
import { powerOfTwoAbove } from "../gpu.js";
import { strideOf, WordMatrix } from "../words.js";
import type { Placed } from "./rules.js";

/** The fields of a `Row` that the host uses, and its length. */
const [START, SIZE] = [0, 1];
export const ROW_WORDS = 4;
const BUCKET = 4;
const MAX_TABLE = 8192;
/** Where relations have no more rows than this together, each row starts with a bucket, which saves it a round. */
const FEW_ROWS = 2 ** 18;

export interface Tables {
  readonly rows: Uint32Array;
  readonly keys: Uint32Array;
  readonly bits: Uint32Array;
}

const bucketOf = (size: number, word: number): number =>
  BUCKET * (((Math.imul(word, 0x9e3779b1) >>> 16) * (size / BUCKET)) >>> 16);

/** The smallest table in which no bucket overflows. `loads` is scratch. */
function sizeFor({ starts, words }: WordMatrix, row: number, stride: number, loads: Uint8Array): number {
  const length = starts[row + 1] - starts[row];
  if (length <= BUCKET) return length && BUCKET;
  for (let size = powerOfTwoAbove(length); size <= MAX_TABLE && 2 * size <= stride; size *= 2) {
    loads.fill(0, 0, size);
    let at = starts[row];
    while (at < starts[row + 1] && ++loads[bucketOf(size, words[at])] <= BUCKET) at++;
    if (at === starts[row + 1]) return size;
  }
  return stride;
}

export function tablesOf(size: number, relations: readonly Placed[]): Tables {
  const stride = strideOf(size);
  const rows = new Uint32Array(ROW_WORDS * size * relations.length);
  const loads = new Uint8Array(MAX_TABLE);
  let cells = 0;
  for (const [place, { value, isUnknown }] of relations.entries()) {
    const least = isUnknown && size * relations.length <= FEW_ROWS ? BUCKET : 0;
    for (let vertex = 0, row = ROW_WORDS * size * place; vertex < size; vertex++, row += ROW_WORDS) {
      rows[row + START] = cells;
      rows[row + SIZE] = (value && sizeFor(value, vertex, stride, loads)) || least;
      cells += rows[row + SIZE];
    }
  }

  const [keys, bits] = [new Uint32Array(cells), new Uint32Array(cells)];
  for (const [place, { value }] of relations.entries())
    for (let vertex = 0, row = ROW_WORDS * size * place; value && vertex < size; vertex++, row += ROW_WORDS)
      for (let at = value.starts[vertex]; at < value.starts[vertex + 1]; at++) {
        const word = value.words[at];
        let cell = rows[row + START] + (rows[row + SIZE] === stride ? word : bucketOf(rows[row + SIZE], word));
        while (keys[cell] !== 0) cell++;
        keys[cell] = word + 1;
        bits[cell] = value.bits[at];
      }
  return { rows, keys, bits };
}

/** The relation at a place. */
export function matrixIn({ rows, keys, bits }: Tables, size: number, place: number): WordMatrix {
  const stride = strideOf(size);
  return WordMatrix.of(size, (vertex, add) => {
    const row = ROW_WORDS * (size * place + vertex);
    const [start, length] = [rows[row + START], rows[row + SIZE]];
    for (let at = 0; at < length; at++)
      if (bits[start + at] !== 0) add(length === stride ? at : keys[start + at] - 1, bits[start + at]);
  });
}
