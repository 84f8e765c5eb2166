// How the nonterminals of a grammar depend on one another.
import { components } from "../../support/components.js";
import { type Expression, type Grammar, partsOf, type Rule, symbolsOf } from "../grammar.js";

/** Nonterminals that derive one another. */
export interface Group {
  readonly heads: ReadonlySet<string>;
  readonly rules: readonly Rule[];
  readonly recursive: boolean;
}

export const nonterminalsOf = (body: Expression): string[] =>
  symbolsOf(body)
    .filter(({ kind }) => kind === "nonterminal")
    .map(({ name }) => name);

/** @internal The groups that the start symbol reaches, each after all that it uses. */
export function groupsOf({ start, rulesOf }: Grammar): Group[] {
  const uses = (head: string): string[] => (rulesOf.get(head) ?? []).flatMap(({ body }) => nonterminalsOf(body));
  return components([start], uses).map((heads) => ({
    heads: new Set(heads),
    rules: heads.flatMap((head) => rulesOf.get(head) ?? []),
    recursive: heads.length > 1 || uses(heads[0]).includes(heads[0]),
  }));
}

/** The greatest total weight of the nonterminals in one word of an expression. A repetition makes it infinite. */
export function mostWeight(expression: Expression, weightOf: (name: string) => number): number {
  if (expression.kind === "nonterminal") return weightOf(expression.name);
  let most = 0;
  for (const part of partsOf(expression)) {
    const weight = mostWeight(part, weightOf);
    most = expression.kind === "sequence" ? most + weight : Math.max(most, weight);
  }
  return most > 0 && expression.kind === "repeat" && expression.operator !== "?" ? Infinity : most;
}
