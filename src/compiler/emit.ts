// From formulas to a system of matrix equations.
//
// A product costs what its left operand holds, so sequences are multiplied from the right: each formula is emitted
// together with its continuation K, the matrix of all that follows it. Then L* K is the closure X = L·X ∪ K, and L*
// by itself is never computed.
import type { Matrix } from "../backends/backend.js";
import { copy, type Definition, operandsOfTerm, product, type System, type Term } from "../backends/system.js";
import { loopsAt, NO_EDGES } from "../graph/edges.js";
import { concatenate, getOrInsert } from "../support/collections.js";
import { type Definitions, type Formula, type Formulas, partsUnder } from "./formula.js";

/** A grammar's equations, on matrices of side `size`. That passes the number of vertices if a scope was lifted. */
export interface Equations {
  readonly formulas: Formulas;
  readonly definitions: Definitions;
  readonly size: number;
}

export interface Emitted {
  readonly system: System;
  /** The relation of each formula that was asked for. */
  readonly outputs: readonly number[];
  /** The relation, if there is one, that has (v, v) for each vertex where a closing edge starts. */
  readonly mask?: number;
}

/** A relation, or none for the identity. */
type Continuation = number | undefined;

/**
 * A bracket reads only the columns where a closing edge starts. If there is at most one such edge to this many
 * vertices, it pays to compute what is inside brackets for just those columns, even if it is needed in full later.
 * That saves a third of the time at one edge to 100 vertices, and little at one to 2 (bench/studies/planner.mjs).
 */
const VERTICES_PER_CLOSING_EDGE = 4;
/**
 * A terminal with at most one edge to this many vertices selects few rows, so it is multiplied in first. Doing that with
 * 2 edges a vertex takes 1.5 times as long (bench/studies/planner.mjs).
 */
const VERTICES_PER_SELECTING_EDGE = 2;

/** `known` holds the matrices of variables that are inputs, or were solved already. An input with none is empty. */
export function emit(
  { formulas, definitions, size }: Equations,
  roots: readonly Formula[],
  known: ReadonlyMap<Formula, Matrix> = new Map(),
): Emitted {
  const relations: Definition[] = [];
  const emitted = new Map<string, number>();
  const add = (definition: Definition): number => relations.push(definition) - 1;
  const sum = (terms: readonly Term[]): number =>
    terms.length === 1 && terms[0].kind === "copy" ? terms[0].source : add({ kind: "sum", terms });
  /** Variables wait here for their definitions, so that a long chain of them takes no recursion. */
  const pending: { relation: number; variable: Formula; next: Continuation }[] = [];
  const closingSources = new Set<Uint32Array>();
  for (const part of partsUnder(roots, definitions)) if (part.kind === "bracket") closingSources.add(part.close.from);
  const closing = concatenate([...closingSources]);
  const mask =
    closing.length * VERTICES_PER_CLOSING_EDGE <= size ? add({ kind: "edges", edges: loopsAt(closing) }) : undefined;

  /** The relation of formula · next. */
  function relationOf(formula: Formula, next?: Continuation): number {
    return getOrInsert(emitted, `${formula.id} ${next}`, () => {
      if (next === undefined && formula === formulas.one) return add({ kind: "identity" });
      if (next === undefined && formula.kind === "edges") return add({ kind: "edges", edges: formula.edges });
      if (next === undefined && formula.kind === "loopless")
        return add({ kind: "sum", terms: [{ kind: "copy", source: relationOf(formula.items[0]), loopless: true }] });
      if (formula.kind === "star") return closure(formula.items[0], next);
      if (formula.kind !== "variable" || (next !== undefined && next !== mask)) return sum(termsOf(formula, next));
      const relation = add({ kind: "sum", terms: [] });
      pending.push({ relation, variable: formula, next });
      return relation;
    });
  }

  function closure(step: Formula, next: Continuation): number {
    const relation = add({ kind: "sum", terms: [] });
    // These are L* and L⁺, with all columns or some.
    const transitiveAfter = [undefined, mask].flatMap((last) => [last, emitted.get(`${step.id} ${last}`)]);
    relations[relation] = {
      kind: "sum",
      isTransitive: transitiveAfter.includes(next),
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
    const whole = (): Term[] => [next === undefined ? copy(relationOf(formula)) : product(relationOf(formula), next)];
    switch (formula.kind) {
      case "edges":
        return whole();
      case "variable":
        return next === mask ? [copy(relationOf(formula, next))] : whole();
      case "loopless":
        return next !== undefined && next === mask ? termsOf(formula.items[0], next) : whole();
      case "star":
        return [copy(relationOf(formula, next))];
      case "union":
        return formula.items.flatMap((item) => termsOf(item, next));
      case "sequence":
        return formula === formulas.one ? [copy(next ?? relationOf(formula))] : sequenceTerms(formula.items, next);
      case "intersection":
      case "difference": {
        if (next !== undefined) return whole();
        const { kind } = formula;
        const [first, ...others] = formula.items.map((item) => relationOf(item));
        return [others.reduce((left: Term, right) => ({ kind, left: sum([left]), right }), copy(first))];
      }
      case "bracket":
        if (next !== undefined) return whole();
        return [
          { kind: "bracket", open: formula.open, inner: relationOf(formula.items[0], mask), close: formula.close },
        ];
    }
  }

  function define(variable: Formula, next: Continuation): Definition {
    const [matrix, formula] = [known.get(variable), definitions.get(variable)];
    if (formula && !matrix) return { kind: "sum", terms: termsOf(formula, next) };
    if (next !== undefined) return { kind: "sum", terms: [product(relationOf(variable), next)] };
    return matrix ? { kind: "matrix", matrix } : { kind: "edges", edges: NO_EDGES };
  }

  const outputs = roots.map((root) => relationOf(root));
  for (const { relation, variable, next } of pending) relations[relation] = define(variable, next);
  return { ...withoutCopies({ size, relations }, outputs), mask };
}

/**
 * Makes whatever reads a mere copy of a relation read that relation. And where a relation's only reader is a copy among
 * other terms, its own terms take that copy's place, so that its rows are never stored.
 */
function withoutCopies({ size, relations }: System, outputs: readonly number[]): Emitted {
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
  function renamed(term: Term): Term {
    switch (term.kind) {
      case "copy":
        return { ...term, source: original(term.source) };
      case "bracket":
        return { ...term, inner: original(term.inner) };
      case "product":
      case "intersection":
      case "difference":
        return { ...term, left: original(term.left), right: original(term.right) };
    }
  }
  const roots = outputs.map(original);
  const readers = relations.map(() => 0);
  for (const root of roots) readers[root]++;
  const rewritten = relations.map((definition, relation): Definition => {
    if (definition.kind !== "sum") return definition;
    const terms = definition.terms.map(renamed);
    if (original(relation) === relation)
      for (const term of terms) for (const operand of operandsOfTerm(term)) readers[operand]++;
    return { ...definition, terms };
  });
  /** The terms that take this one's place, if any do. */
  function replacementOf(term: Term): readonly Term[] | undefined {
    if (term.kind !== "copy" || term.loopless || readers[term.source] !== 1) return undefined;
    const source = rewritten[term.source];
    return source.kind === "sum" ? source.terms : undefined;
  }
  rewritten.forEach((definition, relation) => {
    if (definition.kind === "sum" && definition.terms.some(replacementOf))
      rewritten[relation] = { ...definition, terms: definition.terms.flatMap((term) => replacementOf(term) ?? term) };
  });
  return { system: { size, relations: rewritten }, outputs: roots };
}
