// Recognises  X = L X R ∪ C,  where L, R and C name no variable.
import { type Formula, type Formulas, variablesOf } from "./formula.js";

export type SingleBracket = readonly [left: Formula, right: Formula, core: Formula];

const isConstant = (formula: Formula): boolean => variablesOf(formula).length === 0;

export function asSingleBracket(formulas: Formulas, variable: Formula, formula: Formula): SingleBracket | undefined {
  if (formula === variable) return [formulas.one, formulas.one, formulas.zero];
  const { kind, items } = formula;
  if (kind !== "union" && kind !== "sequence") return undefined;
  const at = items.findIndex((item) => !isConstant(item));
  const inner = at >= 0 && items.slice(at + 1).every(isConstant) && asSingleBracket(formulas, variable, items[at]);
  if (!inner) return undefined;
  const [left, right, core] = inner;
  if (kind === "union") return [left, right, formulas.union(items.with(at, core))];
  return [
    formulas.sequence([...items.slice(0, at), left]),
    formulas.sequence([right, ...items.slice(at + 1)]),
    formulas.sequence(items.with(at, core)),
  ];
}
