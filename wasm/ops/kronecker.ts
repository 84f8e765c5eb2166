import { Matrix } from "../matrix/matrix";
import { Words } from "../memory/arrays";
import { Rows } from "../rows/row";
import { scratch } from "../rows/scratch";
import { rowOfColumns } from "../rows/sparse";

export function kronecker(left: Matrix, right: Matrix): Matrix {
  const matrix = Matrix.empty(left.size * right.size).makeWritable();
  const outer = Words.uninitialized(left.size);
  const inner = Words.uninitialized(right.size);
  for (let a: u32 = 0; a < left.size; a++) {
    const outerCount = Rows.expand(left.row(a), outer);
    for (let c: u32 = 0; outerCount > 0 && c < right.size; c++) {
      const innerCount = Rows.expand(right.row(c), inner);
      for (let b: u32 = 0; b < outerCount; b++)
        for (let d: u32 = 0; d < innerCount; d++)
          scratch.list.set(b * innerCount + d, outer.get(b) * right.size + inner.get(d));
      matrix.setRow(a * right.size + c, rowOfColumns(scratch.list, outerCount * innerCount));
    }
  }
  outer.release();
  inner.release();
  return matrix;
}
