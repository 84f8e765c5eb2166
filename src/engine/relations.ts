// Queries for several nonterminals at once. They become the grammar's outputs, and the first is its start symbol.
import type { Grammar } from "../grammar/grammar.js";
import { CfpqError } from "../support/errors.js";
import type { QueryOptions } from "./options.js";

type Asked = Pick<QueryOptions, "start" | "relations" | "cost">;

/** Distinct, in the order given. */
export function relationNames({ relations }: Asked): string[] | undefined {
  if (relations === undefined) return undefined;
  const names = typeof relations === "string" ? relations.split(",").map((name) => name.trim()) : relations;
  return [...new Set(names)];
}

/** The start symbol to parse a grammar with. */
export function startOf(options: Asked): string | undefined {
  const [first] = relationNames(options) ?? [];
  const rival = (["start", "cost"] as const).find((key) => options[key] !== undefined);
  if (first !== undefined && rival)
    throw new CfpqError(
      "bad-option",
      `the ${rival} option is for one relation; leave out either it or the relations option`,
    );
  return first ?? options.start;
}

export function withRelations(grammar: Grammar, options: Asked): Grammar {
  const names = relationNames(options);
  return names ? grammar.withOutputs(names) : grammar;
}
