// Terminals that a grammar does not tell apart, such as the two opening labels of `S -> ((a | c) S b)*`.
import {
  type Expression,
  Grammar,
  isIndexed,
  isSymbol,
  mapParts,
  partsOf,
  reachableRules,
  type Terminal,
  terminalKey,
} from "../../grammar/grammar.js";
import { printExpression } from "../../grammar/print.js";
import { getOrInsert } from "../../support/collections.js";

/** Comparing contexts is quadratic in a sequence's length. Only a bound, above any real Dyck rule's; not tuned. */
const MAX_ITEMS = 16;

/** Where each terminal stands: in which choice, and between which symbols of an alternative. */
function contextsOf(grammar: Grammar): Iterable<{ terminal: Terminal; contexts: Set<string> }> {
  const found = new Map<string, { terminal: Terminal; contexts: Set<string> }>();
  let places = 0;
  function visit(part: Expression, choice: string): void {
    if (part.kind === "choice") {
      for (const item of part.items) visit(item, choice);
      return;
    }
    const isSpelled = part.kind === "sequence" && part.items.length <= MAX_ITEMS;
    const items = isSymbol(part) ? [part] : partsOf(part);
    const spelled = isSpelled ? items.map((item) => [item.kind, printExpression(item, grammar.rulesOf)]) : [];
    for (const [at, item] of items.entries()) {
      if (item.kind === "terminal") {
        const isComparable = (isSpelled || item === part) && !isIndexed(item.name);
        const context = isComparable ? [choice, spelled.slice(0, at), spelled.slice(at + 1)] : places++;
        getOrInsert(found, terminalKey(item), () => ({ terminal: item, contexts: new Set() })).contexts.add(
          JSON.stringify(context),
        );
      } else if (!isSymbol(item)) visit(item, `choice ${places++}`);
    }
  }
  for (const { head, body } of reachableRules(grammar)) visit(body, `head ${head}`);
  return found.values();
}

/**
 * The grammar with one terminal for each set of synonyms, and each terminal's synonyms. Terminals with the same contexts can replace
 * each other at any one place of a word, so the language is the merged one with any synonym for each letter.
 */
export function mergeSynonyms(grammar: Grammar): { merged: Grammar; synonymsOf(terminal: Terminal): Terminal[] } {
  const byContexts = new Map<string, Terminal[]>();
  const byTerminal = new Map<string, Terminal[]>();
  for (const { terminal, contexts } of contextsOf(grammar)) {
    const synonyms = getOrInsert(byContexts, [...contexts].sort().join(), () => []);
    synonyms.push(terminal);
    byTerminal.set(terminalKey(terminal), synonyms);
  }
  const synonymsOf = (terminal: Terminal): Terminal[] => byTerminal.get(terminalKey(terminal)) ?? [terminal];
  const merge = (part: Expression): Expression =>
    part.kind === "terminal" ? synonymsOf(part)[0] : mapParts(part, merge);
  const rules = grammar.rules.map((rule) => ({ ...rule, body: merge(rule.body) }));
  return { merged: new Grammar(rules, grammar.start, grammar.file), synonymsOf };
}
