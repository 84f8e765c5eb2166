// Rewrites demands and reaches as products with diagonal matrices, so that the kernels need not know of them.
// With D = (v, v) for the rows v of a demand set:  D·(L·R) = (D·L)·R, which computes only those rows.
import { getOrInsert } from "../../support/collections.js";
import { type Definition, product, type Step, type System, type Term } from "../system.js";
import type { Operation } from "./stratum.js";

export type Lowered =
  Exclude<Definition, { kind: "sum" | "reach" }> | { readonly kind: "sum"; readonly terms: readonly Operation[] };

/** The system's relations keep their numbers, and new ones follow them. */
export function lower({ relations }: System): Lowered[] {
  const added: Lowered[] = [];
  const known = new Map<string, number>();
  const relationOf = (term: Operation): number => relations.length + added.push({ kind: "sum", terms: [term] }) - 1;
  const rowsOf = (source: number): Operation => ({ kind: "diagonal", source, of: "rows" });
  const maskOf = (demand: number): number => getOrInsert(known, `${demand}`, () => relationOf(rowsOf(demand)));
  const masked = (demand: number, relation: number): number =>
    getOrInsert(known, `${demand} ${relation}`, () => relationOf(product(maskOf(demand), relation)));

  function restricted(demand: number, term: Term): Term {
    if ("left" in term) return { ...term, left: masked(demand, term.left) };
    return product(maskOf(demand), term.kind === "copy" ? term.source : relationOf(term));
  }

  const reached = ({ from, through }: Step): Operation =>
    through === undefined ? rowsOf(from) : { kind: "diagonal", source: masked(from, through), of: "columns" };

  const rewritten = relations.map((definition): Lowered => {
    if (definition.kind === "reach") return { kind: "sum", terms: definition.steps.map(reached) };
    if (definition.kind !== "sum") return definition;
    const { terms, demand } = definition;
    return { kind: "sum", terms: demand === undefined ? terms : terms.map((term) => restricted(demand, term)) };
  });
  return rewritten.concat(added);
}
