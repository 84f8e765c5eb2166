// Turns recursion through one side into closures, by Gaussian elimination and Arden's rule:
//   X = X δ X ∪ α X ∪ X β ∪ γ   has the least solution   X = G (δ G)*,  where  G = α* γ β*.
// Variables are first substituted into their users, because a grammar in normal form hides such recursion behind them.
import { getOrInsert } from "../support/collections.js";
import { type Definitions, type Formula, type Formulas, variableStrata, variablesOf } from "./formula.js";

/** A formula of up to this many leaves may be copied to each of its uses. This bounds growth, and is not tuned. */
const SMALL = 8;
/** Bounds on substitution, which could strain the call stack, or make elimination quadratic. Neither is tuned. */
const MAX_DEPTH = 32;
const MAX_LEAVES = 256;

type Side = "first" | "last";

/** formula = variable · beside ∪ rest if the side is first, and beside · variable ∪ rest if it is last. */
function split(formulas: Formulas, formula: Formula, variable: Formula, side: Side): [beside: Formula, rest: Formula] {
  const { one, zero } = formulas;
  if (formula === variable) return [one, zero];
  if (formula.kind === "union") {
    const parts = formula.items.map((item) => split(formulas, item, variable, side));
    const beside = formulas.union(parts.map(([its]) => its));
    return [beside, beside === zero ? formula : formulas.union(parts.map(([, rest]) => rest))];
  }
  if (formula.kind !== "sequence" || formula === one) return [zero, formula];
  const at = side === "first" ? 0 : formula.items.length - 1;
  const [beside, rest] = split(formulas, formula.items[at], variable, side);
  if (beside === zero) return [zero, formula];
  return [formulas.sequence(formula.items.with(at, beside)), formulas.sequence(formula.items.with(at, rest))];
}

function arden(formulas: Formulas, variable: Formula, formula: Formula): Formula {
  const [before, unended] = split(formulas, formula, variable, "last");
  const [delta, alpha] = split(formulas, before, variable, "first");
  const [beta, gamma] = split(formulas, unended, variable, "first");
  const g = formulas.sequence([formulas.star(alpha), gamma, formulas.star(beta)]);
  return delta === formulas.zero ? g : formulas.sequence([formulas.star(formulas.sequence([g, delta])), g]);
}

/** Between two terminals, a formula can reveal no recursion through one side. */
const isEnclosed = ({ kind, items }: Formula): boolean =>
  kind === "bracket" || (kind === "sequence" && items[0]?.kind === "edges" && items[items.length - 1].kind === "edges");

/** Rewrites `definitions` in place. The outputs keep their variables. */
export function eliminate(formulas: Formulas, definitions: Definitions, outputs: readonly Formula[]): void {
  const definitionOf = (variable: Formula): Formula => definitions.get(variable) as Formula;
  const order = variableStrata(outputs, definitions)
    .flat()
    .filter((variable) => definitions.has(variable));
  const uses = new Map<Formula, number>();
  for (const variable of order)
    for (const used of variablesOf(definitionOf(variable))) uses.set(used, (uses.get(used) ?? 0) + 1);

  const eliminated = new Set<Formula>();
  /** An eliminated variable's formula may name variables that were eliminated after it. */
  function substituted(formula: Formula): Formula {
    const expanded = new Map<Formula, Formula>();
    const expand = (whole: Formula, depth: number): Formula =>
      formulas.rewriter((part) => {
        if (!eliminated.has(part) || depth > MAX_DEPTH) return part;
        return getOrInsert(expanded, part, () => expand(definitionOf(part), depth + 1 + definitionOf(part).depth));
      })(whole);
    return expand(formula, 0);
  }

  // A substitution can reveal recursion in a variable that was already passed, so the second pass looks again.
  for (let pass = 0; pass < 2; pass++)
    for (const variable of order) {
      if (eliminated.has(variable)) continue;
      const formula = arden(formulas, variable, substituted(definitionOf(variable)));
      definitions.set(variable, formula);
      if (outputs.includes(variable) || formula.depth > MAX_DEPTH || formula.leaves > MAX_LEAVES) continue;
      const isWorthCopies = formula.leaves <= SMALL && !isEnclosed(formula);
      if ((uses.get(variable) === 1 || isWorthCopies) && !variablesOf(formula).includes(variable))
        eliminated.add(variable);
    }
}
