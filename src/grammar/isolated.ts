// What a grammar makes of a vertex that is in no edge and no set. Its only possible pair is the one with itself.
import { type Expression, mapParts, type Rule, type Terminal } from "./grammar.js";
import { productiveHeads } from "./productive.js";

/** Whether a terminal has that pair. Only a negated test, `[!Set]`, does. */
const passes = ({ selector }: Terminal): boolean => selector?.kind === "test" && selector.isNegated;

const NOTHING: Expression = { kind: "choice", items: [] };

/** Whether an expression has the pair, given the nonterminals that do. */
function holds(expression: Expression, heads: ReadonlySet<string>): boolean {
  const isHeld = (item: Expression): boolean => holds(item, heads);
  switch (expression.kind) {
    case "terminal":
      return passes(expression);
    case "nonterminal":
      return heads.has(expression.name);
    case "repeat":
      return expression.operator !== "+" || isHeld(expression.item);
    case "choice":
      return expression.items.some(isHeld);
    case "difference":
      return isHeld(expression.items[0]) && !isHeld(expression.items[1]);
    default:
      return expression.items.every(isHeld);
  }
}

/** The nonterminals that have that pair. Differences are stratified, so each round settles those of one more stratum. */
export function headsPairingIsolated(rules: readonly Rule[]): Set<string> {
  for (let heads = productiveHeads(rules, passes); ; ) {
    const resolved = (part: Expression): Expression =>
      part.kind === "difference" && holds(part.items[1], heads) ? NOTHING : mapParts(part, resolved);
    const next = productiveHeads(
      rules.map((rule) => ({ ...rule, body: resolved(rule.body) })),
      passes,
    );
    if (next.size === heads.size && [...next].every((head) => heads.has(head))) return next;
    heads = next;
  }
}
