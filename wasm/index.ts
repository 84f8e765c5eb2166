// The module's exports. src/backends/wasm/kernels.ts declares them for the host.
import { allocate } from "./heap";
import { Matrix } from "./matrix";

export { agmyStrip, agmyTerms } from "./agmy";
export { duplicate, fromEdges, identity } from "./build";
export { collect, setMemoryLimit } from "./collect";
export { release } from "./heap";
export { count, difference, kronecker, transpose } from "./operations";
export { shareEveryUpdate } from "./sharing";
export { addBracket, addEquation, addTerm, endStratum, solveSome, takeRounds } from "./stratum";
export { abandon, allowBlocking, failureAddress } from "./sync";
export { fromTable, lastTableLength, toTable } from "./table";
export { dismiss, help, helperCount, sharedUpdateCount } from "./team";
export { takeShareableWork } from "./update";

export function allocateWords(count: f64): usize {
  return allocate(4 * u64(count));
}

export function emptyMatrix(size: u32): Matrix {
  return Matrix.empty(size);
}

export function releaseMatrix(matrix: Matrix): void {
  matrix.release();
}
