// target = ⋃ terms, as src/backends/system.ts defines it. A term reads its own target only as the right side of a
// product, or as the set that a step starts from: for any other use, the host gives it a copy to read.
// Lists end at address 0. Their links are not typed as nullable, which AssemblyScript cannot follow through a `for`.
import { Locality } from "../matrix/locality";
import { Matrix, NONE_PENDING, UNSTARTED } from "../matrix/matrix";
import { Bitmap, wordsFor } from "../memory/bitmap";
import { create, destroy } from "../memory/heap";
import { EMPTY, Row } from "../rows/row";
import { Bracket } from "./bracket";
import { IndexedEdges } from "./indexed-edges";

/** Row v of a term reads row v of `left`, if it has one. Operands that a kind lacks are at address 0. */
export enum Kind {
  /** left · right */
  PRODUCT = 0,
  /** left */
  COPY = 1,
  /** left, but a row that is just its own vertex may be skipped. */
  LOOPLESS = 2,
  IDENTITY = 3,
  /** ⋃ᵢ openᵢ · right · closeᵢ */
  BRACKET = 4,
  /** left ∩ right */
  INTERSECTION = 5,
  /** left ∖ right */
  DIFFERENCE = 6,
  /** The diagonal of left's occupied vertices, or of their successors in right. An equation has all steps or none. */
  STEP = 7,
}

/** How deep `start` follows left operands, well within any call stack. */
const MAX_START_DEPTH: u32 = 64;

/** The head of the list of all equations. */
export let newestEquation = changetype<Equation>(0);

function canHaveRows(operand: Matrix): bool {
  return !operand || operand.hasRows || operand.pending != NONE_PENDING;
}

@unmanaged
export class Term {
  kind: Kind;
  left: Matrix;
  right: Matrix;
  bracket: Bracket;
  /** In this pass, a product for four-russians.ts. */
  isDense: bool;
  /** The next live term. */
  next: Term;
  /** The next term, live or not. */
  nextOfAll: Term;

  /** For any kind but the identity, the vertices to which it can give anything with its operands as they are. */
  @inline
  get active(): Bitmap {
    return this.kind == Kind.BRACKET ? this.bracket.openers : this.left.occupied;
  }
}

@unmanaged
export class Equation {
  target: Matrix;
  /** Only the rows that are not empty in this finished matrix are wanted. Address 0 if all are. */
  demand: Matrix;
  /** The terms that can give anything, because no operand is empty for certain. */
  terms: Term;
  allTerms: Term;
  /** The rows that may not be empty, and that evaluation in order has not finished. Address 0 until it is started. */
  unfinished: Bitmap;
  /** Every operand is new to it in full: always in evaluation in order, and for its first update in rounds. */
  isFresh: bool;
  /** In rounds: the rows that began with a lower bound, from an attempt in order or from another backend. */
  seeded: Bitmap;
  /** Whether a live term is a product with the target on its right. */
  hasClosure: bool;
  /** Whether X·X ⊆ X in the solution: see transitive.ts. */
  isTransitive: bool;
  /** Of the edges by which its live terms select rows. */
  locality: Locality;
  /** The work for each pending row in its recent passes. */
  workPerRow: u64;

  /** Whether all of its rows are wanted. */
  isGoal: bool;
  /**
   * The rows that nothing waits for any more, though they may be pending again. A goal's row is spent once the host has
   * taken it, and any other once it has been dropped: see schedule/liveness.ts.
   */
  spent: Bitmap;
  /** While liveness is worked out: whether any term reads it, the rows that may yet be evaluated, and be read. */
  isOperand: bool;
  awaited: Bitmap;
  read: Bitmap;

  nextInRounds: Equation;
  older: Equation;
  newer: Equation;

  @inline
  static of(target: Matrix): Equation {
    return changetype<Equation>(target.equation);
  }

  static define(target: Matrix, demand: Matrix): void {
    const equation = create<Equation>();
    equation.target = target;
    equation.demand = demand;
    equation.isFresh = true;
    equation.older = newestEquation;
    if (newestEquation) newestEquation.newer = equation;
    newestEquation = equation;
    target.equation = changetype<usize>(equation);
    target.pending = UNSTARTED;
  }

  addTerm(kind: Kind, left: Matrix, right: Matrix): Term {
    const term = create<Term>();
    term.kind = kind;
    term.left = left;
    term.right = right;
    term.nextOfAll = this.allTerms;
    this.allTerms = term;
    return term;
  }

  addBracket(open: IndexedEdges, inner: Matrix, close: IndexedEdges): void {
    this.addTerm(Kind.BRACKET, changetype<Matrix>(0), inner).bracket = Bracket.of(inner.size, open, close);
  }

  findLiveTerms(): void {
    this.terms = changetype<Term>(0);
    this.hasClosure = false;
    this.locality = 0;
    for (let term = this.allTerms; term; term = term.nextOfAll) {
      const target = this.target;
      if (term.left != target && !canHaveRows(term.left)) continue;
      if (term.right != target && term.kind != Kind.DIFFERENCE && !canHaveRows(term.right)) continue;
      term.next = this.terms;
      this.terms = term;
      if (term.right == target) this.hasClosure = true;
      if (term.kind == Kind.PRODUCT) this.locality |= term.left.locality;
      if (term.kind == Kind.BRACKET) this.locality |= term.bracket.locality & Locality.DESCENDING;
    }
  }

  /** Finds the rows that may not be empty, which become pending. An equation that nothing reads never takes memory. */
  start(depth: u32 = 0): void {
    if (this.unfinished) return;
    const size = this.target.size;
    const unfinished = Bitmap.empty(size);
    this.unfinished = unfinished;
    this.spent = Bitmap.empty(size);
    this.target.makeWritable();
    this.findLiveTerms();
    for (let term = this.terms; term; term = term.next) {
      const left = term.left;
      if (left && left.pending == UNSTARTED && depth < MAX_START_DEPTH) Equation.of(left).start(depth + 1);
      // An operand that is still unstarted lies too deep, or on a cycle of left operands.
      if (term.kind == Kind.IDENTITY || term.kind == Kind.STEP || (left && left.pending == UNSTARTED)) {
        unfinished.fill(size);
        break;
      }
      // A worker marks a row as occupied before it is finished, so in this order none is missed.
      if (left && left.pending != NONE_PENDING)
        for (let word = wordsFor(size); word-- > 0; )
          unfinished.addWord(word, changetype<Bitmap>(left.pending).wordAtomically(word));
      unfinished.addAll(term.active, size);
    }
    if (this.demand) unfinished.keepOnly(this.demand.occupied, size);
    this.target.publishPending(unfinished);
  }

  /** The base that a vertex's row of `operand` had when this equation last saw it. */
  @inline
  baseSeen(operand: Matrix, vertex: u32, base: Row): Row {
    return this.isFresh ? EMPTY : operand.baseBefore(vertex, base);
  }

  /** Leaves the target as a plain matrix, without its spent rows. */
  release(): void {
    const target = this.target;
    if (this.unfinished)
      for (let word = wordsFor(target.size); word-- > 0; )
        if (this.spent.word(word)) target.clearRows(word, this.spent.word(word));
    target.pending = NONE_PENDING;
    target.equation = 0;
    for (let term = this.allTerms; term; ) {
      if (term.kind == Kind.BRACKET) term.bracket.release();
      const next = term.nextOfAll;
      destroy(term);
      term = next;
    }
    if (this.older) this.older.newer = this.newer;
    if (this.newer) this.newer.older = this.older;
    else newestEquation = this.older;
    this.unfinished.release();
    this.spent.release();
    this.seeded.release();
    destroy(this);
  }
}
