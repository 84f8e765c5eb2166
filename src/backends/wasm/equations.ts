// A system's relations as matrices in the kernels, with an equation for each one that is still to be solved.
import type { IndexedEdges } from "../../graph/edges.js";
import { getOrInsert } from "../../support/collections.js";
import type { Matrix } from "../backend.js";
import type { Definition, System, Term } from "../system.js";
import type { Instance } from "./instance.js";
import { type Address, Kind } from "./kernels.js";

export const needsSolving = ({ kind }: Definition): boolean => kind === "sum" || kind === "reach";

export class Equations {
  readonly #matrices = new Map<number, Address>();
  /** For each unsolved relation, the matrices that have its equations: its own, and perhaps a copy. */
  readonly #defined = new Map<number, Address[]>();
  readonly #origins = new Map<Address, number>();

  constructor(
    private readonly instance: Instance,
    private readonly system: System,
    private readonly addressOf: (matrix: Matrix) => Address,
  ) {}

  /** A relation's matrix, which is made when it is first asked for. */
  at(relation: number): Address {
    return getOrInsert(this.#matrices, relation, () => this.#create(this.system.relations[relation]));
  }

  #create(definition: Definition): Address {
    const { instance } = this;
    const { size } = this.system;
    if (definition.kind === "edges") return instance.fromEdges(size, definition.edges.from, definition.edges.to);
    if (definition.kind === "matrix") return this.addressOf(definition.matrix);
    return definition.kind === "identity" ? instance.kernels.identity(size) : instance.kernels.emptyMatrix(size);
  }

  define(relation: number): void {
    const { kernels } = this.instance;
    const definition = this.system.relations[relation];
    const target = this.at(relation);
    const defined = [target];
    this.#defined.set(relation, defined);
    // An update cannot read the delta that it is writing, so an equation that needs its own reads it from a copy.
    const read = (operand: number | undefined): Address => {
      if (operand !== relation) return operand === undefined ? 0 : this.at(operand);
      defined[1] ??= kernels.emptyMatrix(this.system.size);
      return defined[1];
    };
    kernels.define(target, definition.kind === "sum" ? read(definition.demand) : 0);
    if (definition.kind === "sum" && definition.isTransitive) kernels.markTransitive(target);
    if (definition.kind === "sum") for (const term of definition.terms) this.#addTerm(relation, term, read);
    if (definition.kind === "reach")
      for (const { from, through } of definition.steps)
        kernels.addTerm(target, Kind.step, this.at(from), read(through));
    for (const address of defined) this.#origins.set(address, relation);
    if (defined.length === 1) return;
    kernels.define(defined[1], 0);
    kernels.addTerm(defined[1], Kind.copy, target, 0);
  }

  #addTerm(relation: number, term: Term, read: (operand: number) => Address): void {
    const { instance } = this;
    const { kernels } = instance;
    const target = this.at(relation);
    const upload = ({ from, to, index }: IndexedEdges): Address => instance.upload([from.length], from, to, index);
    switch (term.kind) {
      case "copy":
        if (this.system.relations[term.source].kind === "identity") kernels.addTerm(target, Kind.identity, 0, 0);
        else if (term.source !== relation)
          kernels.addTerm(target, term.loopless ? Kind.loopless : Kind.copy, read(term.source), 0);
        break;
      case "product":
        kernels.addTerm(target, Kind.product, read(term.left), this.at(term.right));
        break;
      case "bracket":
        kernels.addBracket(target, upload(term.open), read(term.inner), upload(term.close));
        break;
      case "intersection":
      case "difference":
        kernels.addTerm(target, Kind[term.kind], read(term.left), read(term.right));
        break;
      default:
        term satisfies never;
    }
  }

  /**
   * Rewrites each unsolved closure X = (A·B)·X ∪ Y as X = A·(B·X) ∪ Y, and returns a function that undoes it. Rounds need the
   * first form to solve X in one pass. Evaluation in order takes either, and A·B may be far denser than A and B.
   */
  multiplyFromRight(): () => void {
    const { kernels } = this.instance;
    const { relations, size } = this.system;
    const unsolvedTerms = (relation: number): readonly Term[] => {
      const definition = relations[relation];
      return definition.kind === "sum" && this.#defined.has(relation) ? definition.terms : [];
    };
    const undoings: (() => void)[] = [];
    for (const relation of this.#defined.keys())
      for (const term of unsolvedTerms(relation)) {
        if (term.kind !== "product" || term.right !== relation) continue;
        const step = relations[term.left];
        const [only, ...others] = unsolvedTerms(term.left);
        // A demand set may take rows from A·B.
        if (only?.kind !== "product" || others.length > 0 || "demand" in step || term.left === relation) continue;
        const [X, AB, A, B] = [relation, term.left, only.left, only.right].map((its) => this.at(its));
        const BX = kernels.emptyMatrix(size);
        kernels.define(BX, 0);
        kernels.addTerm(BX, Kind.product, B, X);
        kernels.replaceProduct(X, AB, X, A, BX);
        this.#origins.set(BX, relation);
        undoings.push(() => {
          kernels.replaceProduct(X, A, BX, AB, X);
          kernels.undefine(BX);
          kernels.releaseMatrix(BX);
        });
      }
    return () => {
      for (const undo of this.instance.isBroken ? [] : undoings) undo();
    };
  }

  /** The relation for whose sake a matrix has an equation. */
  originOf(target: Address): number {
    return this.#origins.get(target) as number;
  }

  /** The matrices that have a relation's equations, which are none once it is frozen. */
  targetsOf(relation: number): readonly Address[] {
    return this.#defined.get(relation) ?? [];
  }

  /** Drops a relation's equations, and keeps its matrix as it is. */
  freeze(relation: number): void {
    const { kernels } = this.instance;
    const targets = this.targetsOf(relation);
    for (const target of targets) kernels.undefine(target);
    if (targets.length > 1) kernels.releaseMatrix(targets[1]);
    this.#defined.delete(relation);
  }

  /** Hands a relation's matrix over to the caller. */
  take(relation: number): Address {
    this.freeze(relation);
    const address = this.at(relation);
    this.#matrices.delete(relation);
    return this.system.relations[relation].kind === "matrix" ? this.instance.kernels.duplicate(address) : address;
  }

  /** No equation that reads the relation may be evaluated afterwards. */
  free(relation: number): void {
    if (this.#matrices.has(relation) && this.system.relations[relation].kind !== "matrix")
      this.instance.kernels.releaseMatrix(this.take(relation));
  }

  freeAll(): void {
    for (const relation of this.#matrices.keys()) this.free(relation);
  }
}
