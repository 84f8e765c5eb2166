// The module's exports. src/backends/wasm/kernels.ts declares them for the host.
//
// The folders are layers, and each imports only from those below it:
//   ops/       what the host calls
//   schedule/  which rows are evaluated when, and by which thread; which rows are kept
//   evaluate/  equations, and the evaluation of one row
//   matrix/    matrices and their deltas
//   rows/      the row format, and unions of rows
//   memory/    the heap, arrays, tables, locks and the work counter; sync.ts says which state threads share
import { Matrix } from "./matrix/matrix";
import { allocate } from "./memory/heap";

export { addEdges, duplicate, edgeBuffer, finishEdges, identity } from "./matrix/build";
export { release } from "./memory/heap";
export { abandon, allowBlocking, failureAddress } from "./memory/sync";
export { agmyStrip, agmyTerms } from "./ops/agmy";
export { kronecker } from "./ops/kronecker";
export * from "./ops/solve";
export { count, exportPiece, importBases, importRows, releasePiece } from "./ops/table";
export { transpose } from "./ops/transpose";
export { restoreCredit } from "./rows/intern";
export { collect, collectIfDue, setMemoryLimit } from "./schedule/collect";
export { dropUnreadRows, takeFinishedRows } from "./schedule/liveness";
export { dismiss, serve, sharedSliceCount, workerCount } from "./schedule/pool";
export { shareEveryPass } from "./schedule/sharing";

export function allocateWords(count: f64): usize {
  return allocate(4 * u64(count));
}

export function emptyMatrix(size: u32): Matrix {
  return Matrix.empty(size);
}

export function releaseMatrix(matrix: Matrix): void {
  matrix.release();
}
