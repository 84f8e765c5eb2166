// X? = I ∪ X needs none of X's pairs (v, v). An alias relation such as  X = ^d V d  is mostly those, so an optional X of
// that shape is read through a second variable that may drop them, and all products with it shrink.
import { getOrInsert } from "../support/collections.js";
import type { Definitions, Formula, Formulas } from "./formula.js";

/** Out along some edges, and back along as many. */
function hasManyLoops({ kind, items }: Formula): boolean {
  const [out, back] = [items[0], items[items.length - 1]];
  if (kind !== "sequence" || out?.kind !== "edges" || back.kind !== "edges") return false;
  return out.edges.from.length === back.edges.from.length;
}

/** Rewrites `definitions` in place, and returns the new variables. */
export function addLoopless(formulas: Formulas, definitions: Definitions): Set<Formula> {
  const looping = new Set(
    [...definitions.keys()].filter((variable) => hasManyLoops(definitions.get(variable) as Formula)),
  );
  if (looping.size === 0) return looping;
  const twins = new Map<Formula, Formula>();
  const twinOf = (item: Formula): Formula =>
    looping.has(item) ? getOrInsert(twins, item, () => formulas.variable()) : item;
  const rewrite = formulas.rewriter((part) =>
    part.kind === "union" && part.items.includes(formulas.one) ? formulas.rebuilt(part, part.items.map(twinOf)) : part,
  );
  for (const [variable, formula] of definitions) definitions.set(variable, rewrite(formula));
  for (const [variable, twin] of twins) definitions.set(twin, variable);
  return new Set(twins.values());
}
