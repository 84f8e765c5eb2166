// Writes equations as `explain` shows them: in the notation of grammars, and with the user's names.
import { type Definitions, type Formula, variableStrata } from "./formula.js";

/** Formulas share parts, so one can be far too long to write out. A part of more leaves is elided. Not tuned. */
const MAX_LEAVES = 100_000;

export function printFormula(formula: Formula): string {
  if (formula.leaves > MAX_LEAVES) return "...";
  const { items } = formula;
  const grouped = (item: Formula): string => {
    const text = printFormula(item);
    const isOneWord = item.items.length === 0 || item.kind === "loopless" || item.kind === "star";
    return isOneWord || (isOptional(item) && formula.kind !== "star") ? text : `(${text})`;
  };
  switch (formula.kind) {
    case "edges":
      return formula.edges.name;
    case "variable":
      return formula.name;
    case "sequence":
      return items.map(grouped).join(" ") || "epsilon";
    case "union":
      return isOptional(formula) ? `${grouped(items[1])}?` : items.map(printFormula).join(" | ") || "<nothing>";
    case "intersection":
      return items.map(grouped).join(" & ");
    case "difference":
      return items.map(grouped).join(" - ");
    case "star":
      return `${grouped(items[0])}*`;
    case "loopless":
      return `loopless(${printFormula(items[0])})`;
    case "bracket":
      return `${formula.open.name} ${grouped(items[0])} ${formula.close.name}`;
  }
}

/** The identity is the first formula made, so it comes first in a union. */
const isOptional = ({ kind, items }: Formula): boolean =>
  kind === "union" && items.length === 2 && items[0].kind === "sequence" && items[0].items.length === 0;

/** The equations that the roots need, each stratum after those that it reads. */
export const printEquations = (roots: readonly Formula[], definitions: Definitions): string[] =>
  variableStrata(roots, definitions)
    .flat()
    .map((variable) => `${printFormula(variable)} = ${printFormula(definitions.get(variable) as Formula)}`);
