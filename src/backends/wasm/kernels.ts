// What wasm/index.ts exports. Addresses of 2 GiB and more arrive negative: pass them back as they are.
export type Address = number;

/** The kinds of term in wasm/equation.ts. */
export const Kind = { copy: 0, product: 1, closure: 2, step: 4, loopless: 5 } as const;

export interface Kernels {
  allocateWords(count: number): Address;
  release(address: Address): void;
  collect(): void;
  setMemoryLimit(pages: number): void;

  emptyMatrix(size: number): Address;
  identity(size: number): Address;
  duplicate(matrix: Address): Address;
  fromEdges(size: number, from: Address, to: Address, count: number): Address;
  fromTable(size: number, table: Address): Address;
  toTable(matrix: Address): Address;
  lastTableLength(): number;
  releaseMatrix(matrix: Address): void;

  count(matrix: Address): number;
  difference(left: Address, right: Address): Address;
  transpose(matrix: Address): Address;
  kronecker(left: Address, right: Address): Address;

  addEquation(target: Address, demand: Address, isReach: number): void;
  addTerm(kind: number, left: Address, right: Address): void;
  addBracket(open: Address, inner: Address, close: Address): void;
  solveSome(budget: number): number;
  takeRounds(): number;
  endStratum(): void;

  failureAddress(): Address;
  allowBlocking(): void;
  helperCount(): number;
  sharedUpdateCount(): number;
  shareEveryUpdate(): void;
  takeShareableWork(): number;
  dismiss(): void;
}
