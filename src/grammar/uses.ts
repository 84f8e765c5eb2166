// Which of a text's heads use which, whatever direction or index they are used with.
import { getOrInsert, reachable } from "../support/collections.js";
import { familyOf } from "./fixed-index.js";
import { type Grammar, type Rule, reachableRules, type Source, symbolsOf } from "./grammar.js";

/** The head whose written rules define a nonterminal: `X_i` for `^X_i=3`. */
export const writtenHead = (name: string, { isExtended }: Source): string =>
  isExtended ? familyOf(name.replace(/^\^/, "")) : name.replace(/^\^/, "");

/** For each head as it was written, those that its rules name. */
export function usesOf(source: Source): Map<string, Set<string>> {
  const uses = new Map<string, Set<string>>();
  for (const rule of source.rules) {
    const used = getOrInsert(uses, writtenHead(rule.head, source), () => new Set());
    for (const { kind, name } of symbolsOf(rule.body)) if (kind === "nonterminal") used.add(writtenHead(name, source));
  }
  return uses;
}

/** The written heads that the start symbol never comes to use, in the order of the text. */
export function unusedHeads({ source, outputs }: Grammar): string[] {
  if (!source) return [];
  const uses = usesOf(source);
  const roots = outputs.map((output) => writtenHead(output, source));
  const reached = reachable(roots, (head) => uses.get(head) ?? []);
  return [...uses.keys()].filter((head) => !reached.has(head));
}

/** The rules that the start symbol can come to use, as they were written if the grammar still knows that. */
export function writtenRules(grammar: Grammar): Rule[] {
  const { source } = grammar;
  if (!source) return reachableRules(grammar);
  const unused = new Set(unusedHeads(grammar));
  return source.rules.filter(({ head }) => !unused.has(writtenHead(head, source)));
}
