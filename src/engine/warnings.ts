// The usual causes of a puzzling empty answer.

import type { Problem } from "../algorithms/algorithm.js";
import { isIndexed, type Rule, reachableRules, symbolsOf, type Terminal } from "../grammar/grammar.js";
import { productiveHeads } from "../grammar/productive.js";
import { EMPTY_WORDS } from "../grammar/tokens.js";
import { KEEP_VERTICES } from "../graph/declared.js";
import { bracketed, localName, localNamesOf } from "../graph/iris.js";
import { matchTerminal } from "../graph/match.js";
import { CfpqError, located } from "../support/errors.js";
import type { Watch } from "../support/monitor.js";
import { nearest } from "../support/nearest.js";
import { nearMisses } from "./near-misses.js";

const MAX_WARNINGS = 10;

/** What other notations write, which is part of a name here. */
const FOREIGN_SYNTAX: readonly (readonly [RegExp, string])[] = [
  [/^$/, 'the empty word is written "epsilon"'],
  [/^\[./, 'an optional part is written "(x)?"'],
  [/^\{.|.\{\d/, 'a repetition is written "(x)*" or "(x)+"'],
  [/^\/\//, 'a comment starts with "#"'],
  [/;$/, "a rule ends with its line, and needs no semicolon"],
  [/^[‘“].*[’”]$/, "quotes must be straight ones"],
  [/^(?:VAR|TER):/, "a nonterminal is whatever heads a rule, and needs no mark"],
  [/^-1$|⁻/, 'an edge is walked backwards by "^x"'],
  [/,$|^[^<]*\/$/, "the symbols of a sequence are parted by spaces alone"],
];

function suggestion(name: string, { graph, grammar }: Problem): string {
  if (EMPTY_WORDS.has(name.toLowerCase()) || /^(ϵ|λ|lambda|empty)$/i.test(name))
    return '; the empty word is written "epsilon"';
  const foreign = FOREIGN_SYNTAX.find(([sign]) => sign.test(name));
  if (foreign) return `; ${foreign[1]}`;
  const { labels, families, vertices } = graph.parts;
  const forwards = name.replace(/_r(_i)?$/, "$1");
  if (grammar.rulesOf.has(forwards) && forwards !== name)
    return `; a nonterminal is walked backwards by "^${forwards}"`;
  if (isIndexed(name) && labels.has(name.slice(0, -2)))
    return `; the edges labelled "${name.slice(0, -2)}" have no index`;
  const label = nearest(name, [
    ...Array.from(families.keys(), (stem) => `${stem}_i`),
    ...localNamesOf(labels).keys(),
    ...labels.keys(),
  ]);
  const [sameName] = localNamesOf(labels).get(localName(name)) ?? [];
  if (sameName !== undefined) return `; the nearest label is ${bracketed(sameName)}`;
  if (vertices.idOf(name) !== undefined) return "; a vertex has that name, so check the order of the graph's columns";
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

/** Rules that cannot walk what their writer is likely to have meant. */
function headWarnings({ graph, grammar }: Problem, rules: readonly Rule[]): string[] {
  const { file, start } = grammar;
  const symbols = rules.flatMap(({ body }) => symbolsOf(body));
  const seen = new Set(symbols.filter(({ kind }) => kind === "terminal").map(({ name }) => name));
  const warnings: string[] = [];
  if (seen.size === 0) {
    const message = `the start symbol "${start}" leads to no label; a rule is written like "S -> a S b | a b"`;
    warnings.push(located(message, { file, line: rules[0].line }));
  }
  for (const { head, line } of rules) {
    if (seen.has(head) || !graph.parts.labels.has(head) || warnings.length >= MAX_WARNINGS) continue;
    seen.add(head);
    const message = `"${head}" heads a rule, so the edges with that label are not walked; quote it where it means them`;
    warnings.push(located(message, { file, line }));
  }
  return warnings;
}

/** A vertex in no edge has no pair but the one with itself, which the empty word gives it. */
function declaredWarnings({ graph, grammar, sources, targets }: Problem, rules: readonly Rule[]): string[] {
  const { declared, vertices } = graph.parts;
  if (!declared || sources || targets || !productiveHeads(rules, () => false).has(grammar.start)) return [];
  const [example] = declared.missingFrom(vertices);
  if (example === undefined) return [];
  return [
    `declared vertices that are in no edge, such as ${JSON.stringify(example)}, are left out, though the empty word would pair each with itself; ${KEEP_VERTICES} to count them`,
  ];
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
  return warnings.concat(
    headWarnings(problem, rules),
    declaredWarnings(problem, rules),
    nearMisses(problem, rules).slice(0, MAX_WARNINGS),
  );
}

/** The warnings are worked out only if someone takes them. */
export function warnAbout(problem: Problem, { onWarning }: Watch): void {
  if (onWarning) for (const warning of warningsFor(problem)) onWarning(warning);
}
