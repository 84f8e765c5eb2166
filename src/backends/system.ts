// A system of monotone equations over Boolean matrices. Each relation has one definition, and definitions refer to
// relations by number, in any order and in cycles.
import type { Edges, IndexedEdges } from "../graph/edges.js";
import { components } from "../support/components.js";

/** An immutable square Boolean matrix, usable only with the backend that made it. */
export interface Matrix {
  readonly size: number;
}

export type Term =
  /** A relation as it is. If `loopless`, nothing depends on its pairs (v, v), and a backend may leave any of them out. */
  | { readonly kind: "copy"; readonly source: number; readonly loopless?: boolean }
  /** left · right. Where `right` is the relation being defined, X = L·X ∪ Y, the solution is the closure L*·Y. */
  | { readonly kind: "product"; readonly left: number; readonly right: number }
  /** ⋃ᵢ openᵢ · inner · closeᵢ, joined on the edges' indices. */
  | { readonly kind: "bracket"; readonly open: IndexedEdges; readonly inner: number; readonly close: IndexedEdges }
  /** left ∩ right. Row v reads row v of each. */
  | { readonly kind: "intersection"; readonly left: number; readonly right: number }
  /** left ∖ right. `right` is of an earlier stratum, so the term still only grows while its own is solved. */
  | { readonly kind: "difference"; readonly left: number; readonly right: number };

/** The vertices whose rows are not empty in `from`, or with `through`, their successors in that matrix. */
export interface Step {
  readonly from: number;
  readonly through?: number;
}

export type Definition =
  | { readonly kind: "edges"; readonly edges: Edges }
  | { readonly kind: "identity" }
  | { readonly kind: "matrix"; readonly matrix: Matrix }
  /**
   * The union of the terms. With a `demand` set, only the rows that are not empty in that relation, which must belong to
   * an earlier stratum. `isTransitive` promises that X·X ⊆ X in the solution, which a backend may use to save work.
   */
  | { readonly kind: "sum"; readonly terms: readonly Term[]; readonly demand?: number; readonly isTransitive?: boolean }
  /** A set of vertices as a diagonal matrix: (v, v) for each v that a step reaches. */
  | { readonly kind: "reach"; readonly steps: readonly Step[] };

export interface System {
  readonly size: number;
  readonly relations: readonly Definition[];
}

export const copy = (source: number): Term => ({ kind: "copy", source });
export const product = (left: number, right: number): Term => ({ kind: "product", left, right });

export const sumOf = (...terms: Term[]): Definition => ({ kind: "sum", terms });
/** Only a sum has any. */
export const termsOf = (definition: Definition): readonly Term[] => (definition.kind === "sum" ? definition.terms : []);

export function operandsOfTerm(term: Term): number[] {
  switch (term.kind) {
    case "copy":
      return [term.source];
    case "bracket":
      return [term.inner];
    case "product":
    case "intersection":
    case "difference":
      return [term.left, term.right];
  }
}

/** The relations that a definition reads. */
export function operandsOf(definition: Definition): number[] {
  if (definition.kind === "reach")
    return definition.steps.flatMap(({ from, through }) => (through === undefined ? [from] : [from, through]));
  if (definition.kind !== "sum") return [];
  const operands = definition.demand === undefined ? [] : [definition.demand];
  for (const term of definition.terms) operands.push(...operandsOfTerm(term));
  return operands;
}

/** The relations that the outputs need, in strata: groups that are solved together, and read only earlier groups. */
export const strataOf = ({ relations }: System, outputs: readonly number[]): number[][] =>
  components(outputs, (relation) => operandsOf(relations[relation]));
