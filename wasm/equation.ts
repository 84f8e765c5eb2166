// target = ⋃ terms, as src/backends/system.ts defines it. No term reads the target, except as a CLOSURE.
// Lists end at address 0. Their links are not typed as nullable, which AssemblyScript cannot follow through a `for`.
import { Bracket } from "./bracket";
import { Matrix } from "./matrix";
import { EMPTY, Row } from "./row";

export enum Kind {
  /** right */
  COPY = 0,
  /** left · right */
  PRODUCT = 1,
  /** left · target */
  CLOSURE = 2,
  /** ⋃ᵢ openᵢ · right · closeᵢ */
  BRACKET = 3,
  /** The diagonal of right's occupied vertices, or of their successors in left. An equation has all steps or none. */
  STEP = 4,
  /** Only as an argument: a COPY that may skip a row that is just its own vertex. */
  LOOPLESS = 5,
}

@unmanaged
export class Term {
  kind: Kind;
  /** Its place among its equation's terms. */
  position: u32;
  left: Matrix;
  right: Matrix;
  bracket: Bracket;
  isLoopless: bool;
  /** In this update, a product for four-russians.ts. */
  isDense: bool;
  /** The next live term. */
  next: Term;
  /** The next term, live or not. */
  nextOfAll: Term;
}

@unmanaged
export class Equation {
  target: Matrix;
  guard: Matrix | null;
  /** The terms that can give anything in this update, because neither operand is empty. */
  terms: Term;
  allTerms: Term;
  termCount: u32;
  /** Among the live terms. */
  hasClosure: bool;
  /** Not updated yet, so every operand is new to it in full. */
  isFresh: bool;
  /** The blocks ORed for each dirty row in its recent updates. */
  blocksPerRow: u64;
  next: Equation;

  findLiveTerms(): void {
    this.terms = changetype<Term>(0);
    this.hasClosure = false;
    for (let term = this.allTerms; term; term = term.nextOfAll) {
      const isOwn = term.right == this.target;
      if ((term.left && !term.left.hasRows) || !(isOwn || term.right.hasRows)) continue;
      term.next = this.terms;
      this.terms = term;
      if (term.kind == Kind.CLOSURE) this.hasClosure = true;
    }
  }

  /** Whether a row has yet to see all of its operands. */
  @inline
  isFreshAt(vertex: u32): bool {
    const guard = this.guard;
    return this.isFresh || (guard != null && changetype<Matrix>(guard).changed.has(vertex));
  }

  /** The base that a vertex's row of `left` had when this equation last saw it. */
  baseSeen(left: Matrix, vertex: u32, base: Row): Row {
    return this.isFreshAt(vertex) ? EMPTY : left.baseBefore(vertex, base);
  }
}
