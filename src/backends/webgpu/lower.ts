// Rewrites demands and reaches as products with diagonal matrices, so that the kernels need not know of them.
// With D = (v, v) for the rows v of the demand:  D·(L·R) = (D·L)·R, which computes only the guarded rows.
import { getOrInsert } from "../../support/collections.js";
import { type Definition, operandsOfTerm, product, type Step, type System, type Term } from "../system.js";

/** (v, v) for each row v of the source that is not empty, or each such column. */
export interface Diagonal {
  readonly kind: "diagonal";
  readonly source: number;
  readonly of: "rows" | "columns";
}

export type Lowered =
  | Exclude<Definition, { kind: "sum" | "reach" }>
  | { readonly kind: "sum"; readonly terms: readonly (Term | Diagonal)[] };

export const operandsOfLowered = (definition: Lowered): number[] =>
  definition.kind === "sum"
    ? definition.terms.flatMap((term) => (term.kind === "diagonal" ? [term.source] : operandsOfTerm(term)))
    : [];

/** The system's relations keep their numbers, and new ones follow them. */
export function lower({ relations }: System): Lowered[] {
  const added: Lowered[] = [];
  const known = new Map<string, number>();
  const relationOf = (term: Term | Diagonal): number =>
    relations.length + added.push({ kind: "sum", terms: [term] }) - 1;
  const rowsOf = (source: number): Diagonal => ({ kind: "diagonal", source, of: "rows" });
  const maskOf = (demand: number): number => getOrInsert(known, `${demand}`, () => relationOf(rowsOf(demand)));
  const masked = (demand: number, relation: number): number =>
    getOrInsert(known, `${demand} ${relation}`, () => relationOf(product(maskOf(demand), relation)));

  function guarded(demand: number, term: Term): Term {
    if (term.kind === "product") return product(masked(demand, term.left), term.right);
    return product(maskOf(demand), term.kind === "copy" ? term.source : relationOf(term));
  }

  const reached = ({ from, through }: Step): Diagonal =>
    through === undefined ? rowsOf(from) : { kind: "diagonal", source: masked(from, through), of: "columns" };

  const rewritten = relations.map((definition): Lowered => {
    if (definition.kind === "reach") return { kind: "sum", terms: definition.steps.map(reached) };
    if (definition.kind !== "sum") return definition;
    const { terms, demand } = definition;
    return { kind: "sum", terms: demand === undefined ? terms : terms.map((term) => guarded(demand, term)) };
  });
  return rewritten.concat(added);
}
