// The product of signed matrices as one integer product, which a backend takes and gives as dense bit planes.

import { CODES, planeWords } from "../../backends/agmy.js";
import type { Matrix } from "../../backends/backend.js";
import { RowTable } from "../../backends/row-table.js";
import { lowestBit } from "../../support/bits.js";
import type { Workspace } from "../workspace.js";
import type { Encoding, Factor } from "./encoding.js";

async function expand({ backend, monitor }: Workspace, factor: Factor, stride: number): Promise<Uint32Array> {
  const bits = new Uint32Array(3 * planeWords(stride));
  for (const [plane, matrix] of factor.entries()) {
    if (!matrix) continue;
    const table = await backend.read(matrix);
    for (let from = 0, row = plane * planeWords(stride); from < table.size; from++, row += stride) {
      for (const to of table.row(from)) bits[row + (to >>> 5)] |= 1 << to;
      if (monitor.due) await monitor.pause();
    }
  }
  return bits;
}

function compress(plane: Uint32Array, size: number, stride: number): RowTable {
  const columns = new Uint32Array(size);
  return RowTable.of(size, (from) => {
    let count = 0;
    for (let word = 0; word < stride; word++)
      for (let bits = plane[from * stride + word]; bits !== 0; bits &= bits - 1)
        columns[count++] = 32 * word + lowestBit(bits);
    return columns.subarray(0, count);
  });
}

export const agmy: Encoding = async (work, leftFactor, rightFactor, normalisation) => {
  const { backend, monitor } = work;
  const { size } = leftFactor[1];
  const stride = Math.max(1, Math.ceil(size / 32));
  const left = await expand(work, leftFactor, stride);
  const right = rightFactor === leftFactor ? left : await expand(work, rightFactor, stride);
  const bits = await backend.agmyProduct({ left, right, stride, code: CODES[normalisation] }, monitor);
  work.products++;
  const plane = async (at: number): Promise<Matrix> =>
    work.own(await backend.fromRows(compress(bits.subarray(at * planeWords(stride)), size, stride)));
  return [await plane(0), await plane(1), await plane(2)];
};
