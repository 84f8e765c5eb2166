// Finds the strata that come down to  X = L X R ∪ C,  where L, R and C read only earlier strata.
import type { Equations } from "./emit.js";
import { type Formula, mentionsAny, variableStrata } from "./formula.js";

export type BracketParts = readonly [left: Formula, right: Formula, core: Formula];

/** A longer ring of nonterminals would strain the call stack. This only bounds the recursion, and is not tuned. */
const MAX_VARIABLES = 32;

/** Writes the stratum's other variables out in the definition of `head`. Once that is solved, they have no recursion. */
function partsOf({ formulas, definitions }: Equations, head: Formula, stratum: ReadonlySet<Formula>) {
  const expanded = new Set<Formula>();

  function expand(variable: Formula): BracketParts | undefined {
    const definition = definitions.get(variable);
    if (!definition || expanded.has(variable)) return undefined;
    expanded.add(variable);
    return split(definition);
  }

  function split(formula: Formula): BracketParts | undefined {
    if (formula === head) return [formulas.one, formulas.one, formulas.zero];
    const { kind, items } = formula;
    if (kind === "variable") return expand(formula);
    if (kind !== "union" && kind !== "sequence") return undefined;
    const [recursive, ...others] = items.filter((item) => mentionsAny(item, stratum));
    const inner = recursive && others.length === 0 && split(recursive);
    if (!inner) return undefined;
    const [left, right, core] = inner;
    const at = items.indexOf(recursive);
    if (kind === "union") return [left, right, formulas.union(items.with(at, core))];
    return [
      formulas.sequence([...items.slice(0, at), left]),
      formulas.sequence([right, ...items.slice(at + 1)]),
      formulas.sequence(items.with(at, core)),
    ];
  }

  return expand(head);
}

/** The parts of each such X that the roots need, earlier strata first. */
export function singleBrackets(equations: Equations, roots: readonly Formula[]): Map<Formula, BracketParts> {
  const found = new Map<Formula, BracketParts>();
  for (const stratum of variableStrata(roots, equations.definitions)) {
    const head = stratum[stratum.length - 1];
    const parts = stratum.length <= MAX_VARIABLES && partsOf(equations, head, new Set(stratum));
    if (parts) found.set(head, parts);
  }
  return found;
}
