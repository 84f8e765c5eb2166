// Both products as mathjs's products of doubles, on its dense or its sparse matrices.

import { answerOf } from "../answer.mjs";
import { answerInEntries, coded } from "../products.mjs";

/** A double holds five digits of this base, and a block of inner terms adds at most three times its length to one. */
const BASE = 1024;
const BLOCK_TERMS = 256;

/** The right factor's rows are the columns of its transpose, and mathjs stores columns: so this computes Rᵀ·Lᵀ. */
function sparseBoolean({ SparseMatrix, multiply }, { size, left, right }) {
  const transposed = ([rows]) => {
    const ptr = [0];
    for (const row of rows) ptr.push(ptr.at(-1) + row.length);
    const index = rows.flatMap((row) => [...row]);
    return new SparseMatrix({ values: index.map(() => 1), index, ptr, size: [size, size], datatype: "number" });
  };
  const operands = [right, left].map(transposed);
  return {
    run: () => multiply(...operands),
    answer(product) {
      const { index, ptr } = product.toJSON();
      return answerOf(size, (row) => index.slice(ptr[row], ptr[row + 1]));
    },
  };
}

function denseBoolean({ matrix, multiply }, factors) {
  const operands = [factors.left, factors.right].map((planes) => matrix(coded(planes, BASE), "dense", "number"));
  return {
    run: () => multiply(...operands),
    answer: (product) =>
      answerInEntries(
        factors,
        product.toArray().map((row) => row.map(Math.sign)),
      ),
  };
}

function agmy({ matrix, multiply }, factors, storage) {
  const [left, right] = [factors.left, factors.right].map((planes) => coded(planes, BASE));
  const blocks = [];
  for (let first = 0; first < factors.size; first += BLOCK_TERMS) {
    const inner = (line) => line.slice(first, first + BLOCK_TERMS);
    blocks.push([left.map(inner), inner(right)].map((rows) => matrix(rows, storage, "number")));
  }
  const hasDigit = (sum, place) => Math.floor(sum / BASE ** place) % BASE > 0;
  return {
    run() {
      const found = left.map(() => new Uint8Array(factors.size));
      const note = (sum, [row, column]) => {
        found[row][column] |= hasDigit(sum, 1) | (hasDigit(sum, 2) << 1) | (hasDigit(sum, 3) << 2);
      };
      for (const operands of blocks) multiply(...operands).forEach(note, storage === "sparse");
      return found;
    },
    answer: (rows) => answerInEntries(factors, rows),
  };
}

export const onMathjs = (storage, kernel) => async (factors) => {
  const prepare = kernel === "agmy" ? agmy : { sparse: sparseBoolean, dense: denseBoolean }[storage];
  // The bundle loads in a fraction of the time of the package's thousand modules.
  return prepare((await import("mathjs/lib/browser/math.js")).default, factors, storage);
};
