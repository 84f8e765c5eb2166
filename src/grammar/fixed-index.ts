// Nonterminals at one index, as plain rules.
//
// `X_i=k` is a nonterminal of its own, whose rules are those of `X_i` with k for the index, and those written under the
// head `X_i=k`. To see the latter, whatever chooses an index gains an alternative for each index that a head fixes:
//   V -> gep_i back_i    with    gep_i=1 -> a b    becomes    V -> gep_i back_i | gep_i=1 back_i=1
import { groupBy } from "../support/collections.js";
import {
  choosesIndex,
  type Expression,
  type GrammarSymbol,
  isIndexed,
  isSymbol,
  mapParts,
  type Rule,
  symbolsOf,
} from "./grammar.js";
import { selecting } from "./selectors.js";
import { isPlainName, quote, unquote } from "./tokens.js";

/** Quotes also keep an index that ends in `_i` from making the whole name an indexed one. */
export const printIndex = (index: string): string =>
  isPlainName(index, true) && !index.endsWith("_i") ? index : quote(index);

/** `05` and `5` are one index, as they are in a graph. */
export const fixedName = (family: string, index: string): string =>
  `${family}=${printIndex(index.replace(/^0+(?=\d+$)/, ""))}`;

/** The `X_i` of `X_i=k`, and any other name as it is. */
export const familyOf = (name: string): string => /^(<[^<>]*>(?:_r)?_i|[^<].*?_i)=/s.exec(name)?.[1] ?? name;

export function atIndex(symbol: GrammarSymbol, index: string): GrammarSymbol {
  if (symbol.kind === "nonterminal") return { kind: "nonterminal", name: fixedName(symbol.name, index) };
  return selecting({ kind: "index", family: { ...symbol, reversed: false }, index }, symbol.reversed);
}

export const isIndexedHead = ({ kind, name }: GrammarSymbol): boolean => kind === "nonterminal" && isIndexed(name);

function indexOf(name: string): string {
  const written = name.slice(familyOf(name).length + 1);
  return written.startsWith('"') ? unquote(written) : written;
}

function fixed(part: Expression, index: string): Expression {
  if (!isSymbol(part)) return mapParts(part, (inner) => fixed(inner, index));
  return isIndexed(part.name) ? atIndex(part, index) : part;
}

/** The rules of `X_i` but for those that fix its index, which is what `X_i` stands for in a body. */
const general = (name: string): string => `${name.slice(0, -2)}{any}_i`;

function generalized(part: Expression): Expression {
  if (!isSymbol(part)) return mapParts(part, generalized);
  return isIndexedHead(part) ? { kind: "nonterminal", name: general(part.name) } : part;
}

/** The rules with a definition of every `X_i=k`. `spend` is told of each part that is added. */
export function withFixedIndices(written: readonly Rule[], spend: (part: Expression) => void): Rule[] {
  const fixedHeads = written.map(({ head }) => head).filter((head) => familyOf(head) !== head);
  const indices = [...new Set(fixedHeads.map(indexOf))];

  function withAlternatives(part: Expression): Expression {
    if (!choosesIndex(part)) return mapParts(part, withAlternatives);
    if (!symbolsOf(part).some(isIndexedHead)) return part;
    for (const _ of indices) spend(part);
    return { kind: "choice", items: [generalized(part), ...indices.map((index) => fixed(part, index))] };
  }

  const rulesOf = groupBy(written, ({ head }) => head);
  const rules = written.map((rule): Rule => {
    if (indices.length === 0) return rule;
    const { head, body, line } = rule;
    return isIndexed(head)
      ? { head: general(head), body: generalized(body), line }
      : { head, body: withAlternatives(body), line };
  });
  // An indexed start symbol has the pairs of every index.
  for (const [head, [{ line }]] of indices.length > 0 ? rulesOf : [])
    if (isIndexed(head)) rules.push({ head, body: withAlternatives({ kind: "nonterminal", name: head }), line });

  const defined = new Set<string>();
  // The list grows while it is walked.
  for (const rule of rules)
    for (const { kind, name } of symbolsOf(rule.body)) {
      const head = name.replace(/^\^/, "");
      if (kind === "terminal" || familyOf(head) === head || defined.has(head)) continue;
      defined.add(head);
      for (const { body, line } of rulesOf.get(familyOf(head)) ?? []) {
        spend(body);
        rules.push({ head, body: fixed(body, indexOf(head)), line });
      }
    }
  return rules;
}
