// The kernels' inputs, their plainly computed products, and how many bytes a kernel must read for them.
//
// A matrix is an array of rows, and a row is its ascending columns. A factor is one such matrix for a Boolean product,
// and three for an AGMY product: the edges of cost −1, 0 and +1. An AGMY answer is its three planes, one above another.
import { seeded } from "../support/random.mjs";
import { answerOf } from "./answer.mjs";
import { columnsIn, packed, rowIn, wordsFor } from "./bits.mjs";

/**
 * The product of dense random matrices is all ones, which would check nothing and could be stored as a single row. So
 * one in this many of the right factor's columns has a single entry, and copies a column of the left to the product.
 */
const THIN_COLUMNS = 8;

function randomMatrix(size, density, { fraction }) {
  const gap = () => 1 + Math.floor(Math.log(fraction()) / Math.log1p(-density));
  return Array.from({ length: size }, () => {
    const columns = [];
    for (let column = gap() - 1; column < size; column += gap()) columns.push(column);
    return columns;
  });
}

function thinned(matrix, { below }) {
  const rows = matrix.map((columns) => columns.filter((column) => column % THIN_COLUMNS !== 0));
  for (let column = 0; column < rows.length; column += THIN_COLUMNS) rows[below(rows.length)].push(column);
  return rows;
}

export function factorsOf({ kernel, size, density }) {
  const random = seeded(size);
  const planes = (make) =>
    Array.from({ length: kernel === "agmy" ? 3 : 1 }, () => make().map((row) => Uint32Array.from(row).sort()));
  return {
    size,
    left: planes(() => randomMatrix(size, density, random)),
    right: planes(() => thinned(randomMatrix(size, density, random), random)),
  };
}

/** Costs add, and those beyond ±1 are dropped. With one plane, that is the Boolean product. */
export function plainProduct({ size, left, right }) {
  const stride = wordsFor(size);
  const zeroPlane = left.length >> 1;
  const rightWords = right.map((plane) => packed(plane, stride));
  return answerOf(left.length * size, (row) => {
    const sum = new Uint32Array(stride);
    for (const [plane, matrix] of left.entries()) {
      const words = rightWords[Math.floor(row / size) - plane + zeroPlane];
      for (const inner of words ? matrix[row % size] : [])
        for (let at = 0; at < stride; at++) sum[at] |= words[inner * stride + at];
    }
    return columnsIn(sum);
  });
}

/** The number of aligned runs of 2^`bits` columns that hold any of these. */
const runsIn = (columns, bits) => new Set(columns.map((column) => column >>> bits)).size;

export const bytesRead = {
  /** Each entry of the left selects a row of the right, of which the 128-bit blocks that are not empty count. */
  boolean({ left: [left], right: [right] }) {
    const bytes = right.map((columns) => 16 * runsIn(columns, 7));
    return left.reduce((sum, columns) => columns.reduce((more, inner) => more + bytes[inner], sum), 0);
  },
  /** Each run of four entries of the left that is not empty selects four rows of 16-bit entries. */
  agmy({ size, left }) {
    let runs = 0;
    for (let row = 0; row < size; row++)
      runs += runsIn(
        left.flatMap((plane) => [...plane[row]]),
        2,
      );
    return runs * 4 * 2 * size;
  },
};

/** The answer in planes of 32·`stride` rows of `stride` words. */
export function answerInPlanes({ size, left }, words, stride) {
  return answerOf(left.length * size, (row) =>
    columnsIn(rowIn(words, Math.floor(row / size) * 32 * stride + (row % size), stride)),
  );
}

/** An AGMY factor as integers, row by row: an entry is the sum of base^(c+1) over the costs c of its edges. */
export function coded(planes, base) {
  return planes[0].map((_, row) => {
    const entries = Array(planes[0].length).fill(0);
    for (const [place, plane] of planes.entries()) for (const column of plane[row]) entries[column] += base ** place;
    return entries;
  });
}

/** The answer in a matrix whose entries have a bit for each plane. */
export function answerInEntries({ size, left }, rows) {
  const columns = Array.from({ length: size }, (_, column) => column);
  return answerOf(left.length * size, (row) =>
    columns.filter((column) => (rows[row % size][column] >> Math.floor(row / size)) & 1),
  );
}
