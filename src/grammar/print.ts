// Writes a grammar so that it parses back to the same language.
import { familyOf, printIndex } from "./fixed-index.js";
import {
  allParts,
  type Bounds,
  type Expression,
  type Grammar,
  isIndexed,
  isSymbol,
  mapParts,
  type Rule,
  type Terminal,
} from "./grammar.js";
import { selecting } from "./selectors.js";
import { hasArrow, hasPhraseAsHead, isPlainName, quote } from "./tokens.js";
import { unusedHeads } from "./uses.js";

type Heads = Pick<ReadonlySet<string>, "has">;

export const printBounds = ({ least, most }: Bounds): string =>
  least === most ? `{${least}}` : `{${least},${most === Infinity ? "" : most}}`;

/** Without its `^`. */
function printTerminal({ name, selector, isExtended }: Terminal, heads: Heads): string {
  switch (selector?.kind) {
    case undefined:
      return isPlainName(name, isExtended) && !heads.has(name) ? name : quote(name);
    case "head":
      return quote(selector.label);
    case "index":
      return `${printTerminal(selector.family, heads)}=${printIndex(selector.index)}`;
    case "test":
      return `[${selector.isNegated ? "!" : ""}${selector.set}]`;
    case "except": {
      const members = selector.terminals.map((member) => printTerminal(member, heads));
      return members.length === 0 ? "." : members.length === 1 ? `!${members[0]}` : `!(${members.join("|")})`;
    }
  }
}

export function printExpression(expression: Expression, heads: Heads): string {
  const printed = (part: Expression, isBare: boolean): string =>
    isBare ? printExpression(part, heads) : `(${printExpression(part, heads)})`;
  switch (expression.kind) {
    case "nonterminal":
      return expression.name;
    case "terminal":
      return (expression.reversed ? "^" : "") + printTerminal(expression, heads);
    case "sequence":
      return (
        expression.items.map((item) => printed(item, isSymbol(item) || item.kind === "repeat")).join(" ") || "epsilon"
      );
    case "choice":
      return expression.items.map((item) => printed(item, true)).join(" | ");
    case "intersection":
    case "difference":
      return expression.items
        .map((item) => printed(item, isSymbol(item) || item.kind === "repeat" || item.kind === "sequence"))
        .join(expression.kind === "intersection" ? " & " : " - ");
    case "repeat": {
      const { item, bounds, operator } = expression;
      return printed(item, isSymbol(item)) + (bounds ? printBounds(bounds) : operator);
    }
  }
}

/** @internal */
export const printRule = ({ head, body }: Rule, { rulesOf }: Grammar): string =>
  `${head} -> ${printExpression(body, rulesOf)}`;

const needsExtended = (part: Expression): boolean =>
  part.kind === "terminal" && Boolean(part.isExtended || (part.selector && part.selector.kind !== "head"));

/** A notation without operators lets a head be `(x`, which ours cannot spell. It is put in BNF's angle brackets. */
function spellable(name: string): string {
  const head = name.replace(/^\^/, "");
  if (hasPhraseAsHead(`${head} ->`) || (isPlainName(head) && hasArrow(`${head} ->`))) return name;
  return `${name === head ? "" : "^"}<${head.replace(/[<>"]/g, encodeURIComponent)}>${isIndexed(head) ? "_i" : ""}`;
}

function respelled(part: Expression): Expression {
  return part.kind === "nonterminal" ? { ...part, name: spellable(part.name) } : mapParts(part, respelled);
}

/** The rules in names that can be read back. A head that is renamed takes its own edges along as a rule. */
function spellableRules(rules: readonly Rule[], headEdges?: boolean): readonly Rule[] {
  const renamed = [...new Set(rules.map(({ head }) => head))].filter((head) => spellable(head) !== head);
  if (renamed.length === 0) return rules;
  const edges = renamed.map((head): Rule => ({ head, body: selecting({ kind: "head", label: head }), line: 0 }));
  return [...rules, ...(headEdges ? edges : [])].map((rule) => ({
    ...rule,
    head: spellable(rule.head),
    body: respelled(rule.body),
  }));
}

/** The grammar's text, one rule a line. */
export function printGrammar(grammar: Grammar): string {
  const { source } = grammar;
  const written = source?.rules ?? grammar.rules.filter(({ head }) => !head.startsWith("^"));
  const isExtended = source?.isExtended ?? written.some(({ body }) => allParts(body).some(needsExtended));
  const [rules, start] = isExtended
    ? [written, grammar.start]
    : [spellableRules(written, source?.headEdges), spellable(grammar.start)];
  const heads = new Set(rules.map(({ head }) => (isExtended ? familyOf(head) : head)));
  const implied = heads.has("S") ? "S" : rules[0].head;
  // Read back, a start symbol that was chosen would otherwise be a guess, with a warning for rules that it does not use.
  const isNamed = start !== implied || (!source?.isStartGuessed && unusedHeads(grammar).length > 0);
  return [
    isExtended ? "%extended\n" : "",
    source?.headEdges && !source.isBare ? "%head-edges\n" : "",
    ...rules.map(({ head, body }) => `${head} -> ${printExpression(body, heads)}\n`),
    isNamed ? `\nCount:\n${start}\n` : "",
  ].join("");
}
