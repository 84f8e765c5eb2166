// X? = I ∪ X is the same with or without X's pairs (v, v), so marking X as loopless there is right for any X. It costs
// a copy of X, and pays where X is mostly such pairs, because every product with it then shrinks. That is so for an
// alias relation such as  X = ^d V d,  which goes out along some edges and comes back along the same ones.
import type { Edges } from "../graph/edges.js";
import { getOrInsert } from "../support/collections.js";
import type { Equations } from "./emit.js";
import { type Formula, variableStrata } from "./formula.js";
import { singleBrackets } from "./single-bracket.js";

/** A hash of the edges that does not depend on their order. */
function fingerprint(from: Uint32Array, to: Uint32Array): number {
  let sum = 0;
  for (let edge = 0; edge < from.length; edge++) {
    const mixed = Math.imul(from[edge] + 1, 0x9e3779b1) ^ to[edge];
    sum = (sum + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
  }
  return sum;
}

const isSameView = (a: Uint32Array, b: Uint32Array): boolean => a.buffer === b.buffer && a.byteOffset === b.byteOffset;

/** The edges are compared, not their names, since a graph may hold the reverse of `d` under a label of its own. */
const areReverses = (out: Edges, back: Edges): boolean =>
  out.from.length === back.from.length &&
  ((isSameView(out.from, back.to) && isSameView(out.to, back.from)) ||
    fingerprint(out.from, out.to) === fingerprint(back.to, back.from));

function goesOutAndBack(formula: Formula | undefined): boolean {
  if (formula?.kind !== "sequence") return false;
  const [out, back] = [formula.items[0], formula.items.at(-1)];
  return out?.kind === "edges" && back?.kind === "edges" && areReverses(out.edges, back.edges);
}

/** Rewrites the definitions in place. A single bracket is left whole, since nothing but its own sides multiply it. */
export function markLoopless(equations: Equations, outputs: readonly Formula[]): void {
  const { formulas, definitions } = equations;
  const brackets = singleBrackets(equations, outputs);
  const marks = new Map<Formula, Formula>();
  const marked = (item: Formula): Formula =>
    getOrInsert(marks, item, () => (goesOutAndBack(definitions.get(item)) ? formulas.loopless(item) : item));
  const rewrite = formulas.rewriter((part) =>
    part.kind === "union" && part.items.includes(formulas.one) ? formulas.rebuilt(part, part.items.map(marked)) : part,
  );
  for (const stratum of variableStrata(outputs, definitions))
    for (const variable of stratum.some((its) => brackets.has(its)) ? [] : stratum) {
      const formula = definitions.get(variable);
      if (formula) definitions.set(variable, rewrite(formula));
    }
}
