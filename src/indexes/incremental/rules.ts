// What each kind of term (backends/system.ts) derives from a change to one of its operands. For a product,
//   Δ(L·R) ⊆ ΔL·R ∪ L·ΔR.
// The same rules serve both passes of fixpoint.ts. For gains they are exact. For losses they may say too much, but must
// not miss a pair whose two premises were both lost, so ΔL meets the former rows of R.
import type { Term } from "../../backends/system.js";
import type { IndexedEdges } from "../../graph/edges.js";
import { getOrInsert, groupBy } from "../../support/collections.js";
import { type Bits, bitsOf, difference, membersOf, singleton } from "../rows/bits.js";
import type { KeptRelation } from "./relation.js";
import type { Arc, Side } from "./side.js";

/** Takes what a rule derives for the relation that it defines. */
export interface Pass {
  readonly isLosing: boolean;
  derive(from: number, columns: Bits): void;
}

export interface Operand {
  readonly relation: KeptRelation;
  /** The term loses what this operand gains, and the reverse. */
  readonly isNegated?: boolean;
  /** Derives what follows from a change to these columns of one of its rows. */
  follow(from: number, columns: Bits, pass: Pass): void;
}

export interface Rule {
  readonly operands: readonly Operand[];
  /** For a term that holds edges of its own: derives what follows from this update's edits to them. */
  followEdits?(pass: Pass): void;
  /** Makes those edits. It is called between the two passes. */
  applyEdits?(): void;
  /** Those of the columns that the term does not give a row. */
  underived(from: number, columns: Bits): Bits;
}

const rowIn = (relation: KeptRelation, from: number, { isLosing }: Pass): Bits =>
  isLosing ? relation.formerRow(from) : relation.row(from);

function copyRule(source: KeptRelation, isLoopless?: boolean): Rule {
  const follow: Operand["follow"] = (from, columns, pass) =>
    pass.derive(from, isLoopless && !pass.isLosing ? difference(columns, singleton(from)) : columns);
  return {
    operands: [{ relation: source, follow }],
    underived: (from, columns) => difference(columns, source.among(from, columns)),
  };
}

function productRule(left: KeptRelation, right: KeptRelation): Rule {
  return {
    operands: [
      {
        relation: left,
        follow(from, middles, pass) {
          for (const middle of membersOf(middles)) pass.derive(from, rowIn(right, middle, pass));
        },
      },
      {
        relation: right,
        follow(middle, columns, pass) {
          for (const from of left.column(middle)) pass.derive(from, columns);
        },
      },
    ],
    underived(from, columns) {
      let rest = columns;
      for (const middle of membersOf(left.row(from))) {
        if (rest.length === 0) break;
        rest = difference(rest, right.among(middle, rest));
      }
      return rest;
    },
  };
}

/** left ∩ right, or left ∖ right. */
function filterRule(left: KeptRelation, right: KeptRelation, isNegated: boolean): Rule {
  const passing = (from: number, columns: Bits): Bits =>
    isNegated ? difference(columns, right.among(from, columns)) : right.among(from, columns);
  const through =
    (filter: typeof passing): Operand["follow"] =>
    (from, columns, pass) =>
      pass.derive(from, pass.isLosing ? columns : filter(from, columns));
  return {
    operands: [
      { relation: left, follow: through(passing) },
      { relation: right, isNegated, follow: through((from, columns) => left.among(from, columns)) },
    ],
    underived: (from, columns) => difference(columns, passing(from, left.among(from, columns))),
  };
}

function bracketRule(open: Side, inner: KeptRelation, close: Side): Rule {
  const byIndex = (arcs: readonly Arc[]): Map<number, Arc[]> => groupBy(arcs, ({ index }) => index);

  /** Joins opening edges that end at one vertex with the closing edges that start in some columns of its row. */
  function join(openings: readonly Arc[], columns: Bits, pass: Pass): void {
    if (openings.length === 0) return;
    const openingsOf = byIndex(openings);
    const targets = new Map<number, number[]>();
    for (const middle of membersOf(columns))
      for (const { to, index } of close.where("from", middle))
        if (openingsOf.has(index)) getOrInsert(targets, index, () => []).push(to);
    for (const [index, vertices] of targets) {
      const bits = bitsOf(vertices.sort((a, b) => a - b));
      for (const { from } of openingsOf.get(index) as Arc[]) pass.derive(from, bits);
    }
  }

  return {
    operands: [{ relation: inner, follow: (middle, columns, pass) => join(open.where("to", middle), columns, pass) }],
    followEdits(pass) {
      const editsOf = (side: Side): Arc[] => (pass.isLosing ? side.lost : side.gained.splice(0));
      for (const opening of editsOf(open)) join([opening], rowIn(inner, opening.to, pass), pass);
      // If the inner pair was lost too, the rule for that operand meets this closing edge, which is still in place.
      for (const closing of editsOf(close))
        for (const { from, to } of open.where("index", closing.index))
          if (inner.has(to, closing.from)) pass.derive(from, singleton(closing.to));
    },
    applyEdits() {
      open.applyEdits();
      close.applyEdits();
    },
    underived(from, columns) {
      const openingsOf = byIndex(open.where("from", from));
      const isClosed = ({ from: middle, index }: Arc): boolean =>
        openingsOf.get(index)?.some(({ to }) => inner.has(to, middle)) ?? false;
      return openingsOf.size === 0
        ? columns
        : bitsOf(membersOf(columns).filter((to) => !close.where("to", to).some(isClosed)));
    },
  };
}

export function ruleOf(
  term: Term,
  relationOf: (relation: number) => KeptRelation,
  sideOf: (edges: IndexedEdges, isClosing: boolean) => Side,
): Rule {
  switch (term.kind) {
    case "copy":
      return copyRule(relationOf(term.source), term.loopless);
    case "product":
      return productRule(relationOf(term.left), relationOf(term.right));
    case "intersection":
    case "difference":
      return filterRule(relationOf(term.left), relationOf(term.right), term.kind === "difference");
    case "bracket":
      return bracketRule(sideOf(term.open, false), relationOf(term.inner), sideOf(term.close, true));
  }
}
