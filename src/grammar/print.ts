// Writes a grammar so that it parses back to the same language.
import { type Expression, type Grammar, isSymbol, type Rule } from "./grammar.js";
import { isPlainName, quote } from "./tokens.js";

type Heads = Pick<ReadonlySet<string>, "has">;

export function printExpression(expression: Expression, heads: Heads): string {
  const grouped = (part: Expression): string => {
    const text = printExpression(part, heads);
    return isSymbol(part) || (part.kind === "repeat" && expression.kind !== "repeat") ? text : `(${text})`;
  };
  switch (expression.kind) {
    case "nonterminal":
      return expression.name;
    case "terminal": {
      const { name, reversed } = expression;
      return `${reversed ? "^" : ""}${isPlainName(name) && !heads.has(name) ? name : quote(name)}`;
    }
    case "sequence":
      return expression.items.map(grouped).join(" ") || "epsilon";
    case "choice":
      return expression.items.map((item) => printExpression(item, heads)).join(" | ");
    case "repeat":
      return grouped(expression.item) + expression.operator;
  }
}

/** @internal */
export const printRule = ({ head, body }: Rule, { rulesOf }: Grammar): string =>
  `${head} -> ${printExpression(body, rulesOf)}`;

/** The grammar's text, one rule a line. */
export function printGrammar(grammar: Grammar): string {
  const written = grammar.rules.filter(({ head }) => !head.startsWith("^"));
  const implied = grammar.rulesOf.has("S") ? "S" : written[0].head;
  const lines = written.map((rule) => `${printRule(rule, grammar)}\n`);
  return lines.join("") + (grammar.start === implied ? "" : `\nCount:\n${grammar.start}\n`);
}
