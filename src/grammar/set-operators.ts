// `&` and `-` combine pairs, not words: no one path spells them, so only the closure's equations can hold them.
import { type Refusal, unsuited } from "./classes/refusal.js";
import { allParts, type Grammar, reachableRules } from "./grammar.js";

/** The first use of either operator that the start symbol reaches. */
export function setOperatorIn(grammar: Grammar): Refusal | undefined {
  // Every query asks, and a plain text has neither.
  if (grammar.source?.isExtended === false) return undefined;
  for (const rule of reachableRules(grammar))
    for (const { kind } of allParts(rule.body))
      if (kind === "intersection" || kind === "difference")
        return { rule, reason: `has ${kind === "intersection" ? 'an intersection ("&")' : 'a difference ("-")'}` };
  return undefined;
}

/** @throws {CfpqError} `unsuited-algorithm`, if the grammar has either operator. `taker` starts the message. */
export function refuseSetOperators(grammar: Grammar, taker: string): void {
  const found = setOperatorIn(grammar);
  if (!found) return;
  const refusal = { ...found, reason: `${found.reason}, which no single path spells` };
  throw unsuited(taker, refusal, grammar, "a query with the closure algorithm gives its pairs");
}
