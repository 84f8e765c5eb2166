// The usual causes of a puzzling empty answer.
import type { Problem } from "../algorithms/algorithm.js";
import { isIndexed, reachableRules, symbolsOf, type Terminal } from "../grammar/grammar.js";
import { productiveHeads } from "../grammar/productive.js";
import { EMPTY_WORDS } from "../grammar/tokens.js";
import { bracketed, localName, localNamesOf } from "../graph/iris.js";
import { matchTerminal } from "../graph/match.js";
import { CfpqError, located } from "../support/errors.js";
import { nearest } from "../support/nearest.js";

const MAX_WARNINGS = 10;

function suggestion(name: string, { graph, grammar }: Problem): string {
  if (EMPTY_WORDS.has(name.toLowerCase()) || /^(ϵ|λ|lambda|empty)$/i.test(name))
    return '; the empty word is written "epsilon"';
  const { labels, families } = graph.parts;
  const label = nearest(name, [
    ...Array.from(families.keys(), (stem) => `${stem}_i`),
    ...localNamesOf(labels).keys(),
    ...labels.keys(),
  ]);
  const [sameName] = localNamesOf(labels).get(localName(name)) ?? [];
  if (sameName !== undefined) return `; the nearest label is ${bracketed(sameName)}`;
  if (label !== undefined) return `; the nearest label is "${label}"`;
  const head = isIndexed(name) ? undefined : nearest(name, grammar.rulesOf.keys());
  return head === undefined ? "" : `; the nearest nonterminal is "${head}"`;
}

/** Adds the terminal's place to the error about an ambiguous one. */
function isMatched({ graph, grammar }: Problem, terminal: Terminal, line: number): boolean {
  try {
    return matchTerminal(graph, terminal) !== undefined;
  } catch (error) {
    throw error instanceof CfpqError ? new CfpqError(error.code, error.message, { file: grammar.file, line }) : error;
  }
}

export function warningsFor(problem: Problem): string[] {
  const { grammar } = problem;
  const { file, start } = grammar;
  const rules = reachableRules(grammar);
  const unmatched = new Map<string, number>();
  for (const { body, line } of rules)
    for (const symbol of symbolsOf(body))
      if (symbol.kind === "terminal" && !unmatched.has(symbol.name) && !isMatched(problem, symbol, line))
        unmatched.set(symbol.name, line);
  const warnings = [...unmatched]
    .slice(0, MAX_WARNINGS)
    .map(([name, line]) =>
      located(`the terminal "${name}" matches no edge${suggestion(name, problem)}`, { file, line }),
    );
  if (problem.graph.edgeCount === 0) warnings.unshift("the graph has no edges");
  if (unmatched.size > MAX_WARNINGS)
    warnings.push(located(`${unmatched.size - MAX_WARNINGS} more terminals match no edge`, { file }));
  if (!productiveHeads(rules, () => true).has(start))
    warnings.push(
      located(`the start symbol "${start}" derives no word: its rules never stop recursing`, {
        file,
        line: rules[0].line,
      }),
    );
  return warnings;
}
