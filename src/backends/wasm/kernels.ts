// What wasm/index.ts exports, where each call is described. Addresses of 2 GiB and more arrive negative: pass them back as
// they are.
export type Address = number;

/** The kinds of term in wasm/evaluate/equation.ts. */
export const Kind = { product: 0, copy: 1, loopless: 2, identity: 3, intersection: 5, difference: 6, step: 7 } as const;

/** How a slice of work ended, as in wasm/ops/solve.ts. */
export const Status = { done: 0, paused: 1, full: 2, blocked: 3 } as const;

export interface Kernels {
  allocateWords(count: number): Address;
  release(address: Address): void;
  collect(): void;
  collectIfDue(): void;
  restoreCredit(): void;
  setMemoryLimit(pages: number): void;
  rowBytes(): number;

  emptyMatrix(size: number): Address;
  identity(size: number): Address;
  duplicate(matrix: Address): Address;
  edgeBuffer(): Address;
  addEdges(matrix: Address, count: number): void;
  finishEdges(matrix: Address): void;
  transpose(matrix: Address): Address;
  kronecker(left: Address, right: Address): Address;
  releaseMatrix(matrix: Address): void;

  count(matrix: Address, vertices: Address): number;
  exportPiece(matrix: Address, vertices: Address, first: number, lists: number, bases: number): Address;
  releasePiece(piece: Address): void;
  importBases(page: Address, offsets: Address, count: number): void;
  importRows(matrix: Address, handles: Address, lists: Address, bases: Address): void;

  define(target: Address, demand: Address): void;
  markTransitive(target: Address): void;
  addTerm(target: Address, kind: number, left: Address, right: Address): void;
  addBracket(target: Address, open: Address, inner: Address, close: Address): void;
  replaceProduct(target: Address, left: Address, right: Address, newLeft: Address, newRight: Address): void;
  addGoal(target: Address): void;
  undefine(target: Address): void;

  beginInOrder(goal: Address): void;
  addToRounds(target: Address): void;
  beginRounds(): void;
  proceed(units: number): number;
  blockedRelation(): Address;
  takeFinishedRows(goal: Address): Address;
  dropUnreadRows(): void;
  collectMidway(): void;
  stop(): void;
  takeWork(): number;
  takeRounds(): number;

  failureAddress(): Address;
  allowBlocking(): void;
  workerCount(): number;
  sharedSliceCount(): number;
  shareEveryPass(): void;
  takeShareableWork(): number;
  dismiss(): void;
}
