// From formulas to a system of matrix equations.
//
// A product costs what its left operand holds, so sequences are multiplied from the right: each formula is emitted
// together with its continuation K, the matrix of all that follows it. Then L* K is the closure X = L·X ∪ K, and L*
// by itself is never computed.
import { copy, type Definition, product, type System, type Term } from "../backends/system.js";
import { loopsAt } from "../graph/edges.js";
import { concatenate, getOrInsert } from "../support/collections.js";
import type { Definitions, Formula, Formulas } from "./formula.js";

/** A relation, or none for the identity. */
type Continuation = number | undefined;

/**
 * A bracket reads only the columns where a closing edge starts. If there is at most one such edge to this many
 * vertices, it pays to compute what is inside brackets for just those columns, even if it is needed in full later.
 */
const VERTICES_PER_CLOSING_EDGE = 4;
/** Terminals with at most one edge to this many vertices select few rows, so they are multiplied in first. */
const VERTICES_PER_SELECTING_EDGE = 2;

function closingSources(root: Formula, definitions: Definitions): Uint32Array {
  const sources = new Set<Uint32Array>();
  const parts = new Set([root]);
  for (const part of parts) {
    if (part.kind === "bracket") sources.add(part.close.from);
    for (const item of part.kind === "variable" ? [definitions.get(part) as Formula] : part.items) parts.add(item);
  }
  return concatenate([...sources]);
}

export function emit(
  formulas: Formulas,
  definitions: Definitions,
  root: Formula,
  size: number,
  loopless: ReadonlySet<Formula> = new Set(),
): { system: System; root: number } {
  const relations: Definition[] = [];
  const emitted = new Map<string, number>();
  const add = (definition: Definition): number => relations.push(definition) - 1;
  const sum = (terms: readonly Term[]): number =>
    terms.length === 1 && terms[0].kind === "copy" ? terms[0].source : add({ kind: "sum", terms });
  /** Variables wait here for their definitions, so that a long chain of them takes no recursion. */
  const pending: { relation: number; variable: Formula; next: Continuation }[] = [];
  const closing = closingSources(root, definitions);
  const mask =
    closing.length * VERTICES_PER_CLOSING_EDGE <= size ? add({ kind: "edges", edges: loopsAt(closing) }) : undefined;

  /** The relation of formula · next. */
  function relationOf(formula: Formula, next?: Continuation): number {
    return getOrInsert(emitted, `${formula.id} ${next}`, () => {
      if (next === undefined && formula === formulas.one) return add({ kind: "identity" });
      if (next === undefined && formula.kind === "edges") return add({ kind: "edges", edges: formula.edges });
      if (formula.kind === "star") return closure(formula.items[0], next);
      if (formula.kind !== "variable" || (next !== undefined && next !== mask)) return sum(termsOf(formula, next));
      const relation = add({ kind: "sum", terms: [] });
      pending.push({ relation, variable: formula, next });
      return relation;
    });
  }

  function closure(step: Formula, next: Continuation): number {
    const relation = add({ kind: "sum", terms: [] });
    relations[relation] = {
      kind: "sum",
      terms: [
        ...termsOf(formulas.one, next),
        ...formulas.spelledOut(step).map((option) => product(relationOf(option), relation)),
      ],
    };
    return relation;
  }

  function sequenceTerms(items: readonly Formula[], next: Continuation): Term[] {
    const [first, second] = items;
    const selects =
      first.kind === "edges" &&
      first.edges.from.length * VERTICES_PER_SELECTING_EDGE <= size &&
      second.kind === "variable";
    const headLength = selects && items.length > 2 ? 2 : 1;
    const rest = items
      .slice(headLength)
      .reduceRight((after: Continuation, item) => relationOf(item, after), next) as number;
    return headLength === 1 ? termsOf(first, rest) : [product(relationOf(formulas.sequence([first, second])), rest)];
  }

  /** Terms whose union is formula · next. */
  function termsOf(formula: Formula, next: Continuation): Term[] {
    if (formula === formulas.one) return [copy(next ?? relationOf(formula))];
    if (formula.kind === "union") return formula.items.flatMap((item) => termsOf(item, next));
    if (formula.kind === "sequence") return sequenceTerms(formula.items, next);
    if (formula.kind === "star" || (formula.kind === "variable" && next === mask))
      return [copy(relationOf(formula, next))];
    if (next !== undefined) return [product(relationOf(formula), next)];
    if (formula.kind !== "bracket") return [copy(relationOf(formula))];
    return [{ kind: "bracket", open: formula.open, inner: relationOf(formula.items[0], mask), close: formula.close }];
  }

  const rootRelation = relationOf(root);
  for (const { relation, variable, next } of pending) {
    const formula = definitions.get(variable) as Formula;
    const isLoopless = loopless.has(variable) && next === undefined;
    relations[relation] = {
      kind: "sum",
      terms: isLoopless ? [{ kind: "copy", source: relationOf(formula), loopless: true }] : termsOf(formula, next),
    };
  }
  return withoutAliases({ size, relations }, rootRelation);
}

/** Makes whatever reads a mere copy of a relation read that relation. */
function withoutAliases({ size, relations }: System, root: number): { system: System; root: number } {
  const originals = relations.map((_, relation) => relation);
  const original = (relation: number): number => {
    let at = relation;
    while (originals[at] !== at) at = originals[at];
    originals[relation] = at;
    return at;
  };
  relations.forEach((definition, relation) => {
    const only = definition.kind === "sum" && definition.terms.length === 1 ? definition.terms[0] : undefined;
    if (only?.kind === "copy" && !only.loopless) originals[relation] = original(only.source);
  });
  const renamed = (term: Term): Term => {
    if (term.kind === "bracket") return { ...term, inner: original(term.inner) };
    return term.kind === "copy"
      ? { ...term, source: original(term.source) }
      : product(original(term.left), original(term.right));
  };
  const rewritten = relations.map(
    (definition): Definition =>
      definition.kind === "sum" ? { kind: "sum", terms: definition.terms.map(renamed) } : definition,
  );
  return { system: { size, relations: rewritten }, root: original(root) };
}
