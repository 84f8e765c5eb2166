// Rewrites guards and reaches as products with diagonal matrices, so that the kernels need not know of them.
// With D = (v, v) for the rows v of the guard:  D·(L·R) = (D·L)·R, which computes only the guarded rows.
import { remember } from "../../support/collections.js";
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

/** The system's slots keep their numbers, and new ones follow them. */
export function lower({ slots }: System): Lowered[] {
  const added: Lowered[] = [];
  const known = new Map<string, number>();
  const slotOf = (term: Term | Diagonal): number => slots.length + added.push({ kind: "sum", terms: [term] }) - 1;
  const rowsOf = (source: number): Diagonal => ({ kind: "diagonal", source, of: "rows" });
  const maskOf = (guard: number): number => remember(known, `${guard}`, () => slotOf(rowsOf(guard)));
  const masked = (guard: number, slot: number): number =>
    remember(known, `${guard} ${slot}`, () => slotOf(product(maskOf(guard), slot)));

  function guarded(guard: number, term: Term): Term {
    if (term.kind === "product") return product(masked(guard, term.left), term.right);
    return product(maskOf(guard), term.kind === "copy" ? term.source : slotOf(term));
  }

  const reached = ({ from, through }: Step): Diagonal =>
    through === undefined ? rowsOf(from) : { kind: "diagonal", source: masked(from, through), of: "columns" };

  const rewritten = slots.map((definition): Lowered => {
    if (definition.kind === "reach") return { kind: "sum", terms: definition.steps.map(reached) };
    if (definition.kind !== "sum") return definition;
    const { terms, guard } = definition;
    return { kind: "sum", terms: guard === undefined ? terms : terms.map((term) => guarded(guard, term)) };
  });
  return rewritten.concat(added);
}
