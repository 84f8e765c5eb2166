// The usual causes of an answer that is not the one that was meant.

import type { Problem } from "../algorithms/algorithm.js";
import { familyOf } from "../grammar/fixed-index.js";
import { type Doubt, type Grammar, type Rule, reachableRules, type Terminal } from "../grammar/grammar.js";
import { headsPairingIsolated } from "../grammar/isolated.js";
import { productiveHeads } from "../grammar/productive.js";
import { terminalsOf } from "../grammar/selectors.js";
import { writtenRules } from "../grammar/uses.js";
import { KEEP_VERTICES } from "../graph/declared.js";
import { edgesOf, matchTerminal } from "../graph/match.js";
import { getOrInsert } from "../support/collections.js";
import { CfpqError, located } from "../support/errors.js";
import type { Watch } from "../support/monitor.js";
import { hiddenLabels, misreadings } from "./misreadings.js";
import { nearMisses } from "./near-misses.js";
import { testedSets } from "./sets.js";
import { suggestionFor } from "./suggestions.js";

/** The most warnings of each kind. This only bounds the output, and is not tuned. */
const MAX_WARNINGS = 10;

/** Each idle terminal's name, with its line and its warning, which is worked out only if it is shown. */
type Idle = Map<string, { line: number; describe(): string }>;

function idleTerminals(problem: Problem, rules: readonly Rule[]): Idle {
  const { graph, grammar } = problem;
  const idle: Idle = new Map();
  const seen = new Set<string>();

  function check(terminal: Terminal, rule: Rule): void {
    const { name, selector } = terminal;
    const note = (describe: () => string): unknown => idle.set(name, { line: rule.line, describe });
    if (seen.size === seen.add(name).size) return;
    if (!selector && !matchTerminal(graph, terminal))
      note(() => [`the terminal "${name}" matches no edge`, suggestionFor(name, problem)].filter(Boolean).join("; "));
    else if (selector?.kind === "except")
      for (const member of selector.terminals) {
        check(member, rule);
        if (matchTerminal(graph, member)?.backwards)
          note(() => `"${member.name}" is no label, so "!" leaves nothing out for it; write a backward edge with "^"`);
      }
    else if (selector?.kind === "index") {
      const { family, index } = selector;
      check(family, rule);
      if (!idle.has(family.name) && edgesOf(graph, terminal).from.length === 0)
        note(() => `no edge of "${family.name}" has the index "${index}"`);
    } else if (selector?.kind === "head" && !matchTerminal(graph, terminal)) {
      // SVF's reader makes a head of each kind that has an index. With no other rule, the kind is a terminal to its writer.
      const family = familyOf(rule.head);
      const isOnlyRule =
        family !== rule.head && rules.every((other) => other === rule || familyOf(other.head) !== family);
      if (isOnlyRule) check({ kind: "terminal", name: family, reversed: false }, rule);
    }
  }

  for (const rule of rules)
    try {
      for (const terminal of terminalsOf([rule])) check(terminal, rule);
    } catch (error) {
      // Adds the terminal's place to the error about an ambiguous one.
      if (!(error instanceof CfpqError)) throw error;
      throw new CfpqError(error.code, error.message, { file: grammar.file, line: rule.line });
    }
  return idle;
}

function startDoubts({ start }: Grammar, rules: readonly Rule[]): Doubt[] {
  const fault = !productiveHeads(rules, () => true).has(start)
    ? "derives no word: its rules never stop recursing"
    : terminalsOf(rules).length === 0 && 'leads to no label; a rule is written like "S -> a S b | a b"';
  return fault ? [{ line: rules[0].line, message: `the start symbol "${start}" ${fault}` }] : [];
}

function unusedSets({ graph, grammar }: Problem, others: readonly Grammar[]): string[] {
  const tested = new Set([grammar, ...others].flatMap((each) => [...testedSets(each).keys()]));
  const where = grammar.source?.isExtended ? "" : ', after a first line "%extended"';
  return [...(graph.parts.sets?.keys() ?? [])]
    .filter((name) => !tested.has(name))
    .map(
      (name) => `the set "${name}" has no effect, since no rule in use tests it; a test is written "[${name}]"${where}`,
    );
}

/** A vertex in no edge has no pair but the one with itself, which the empty word gives it. */
function declaredWarnings({ graph, grammar, sources, targets }: Problem, rules: readonly Rule[]): string[] {
  const { declared, vertices } = graph.parts;
  if (!declared || sources || targets || !headsPairingIsolated(rules).has(grammar.start)) return [];
  const [example] = declared.missingFrom(vertices);
  if (example === undefined) return [];
  return [
    `declared vertices that are in no edge, such as ${JSON.stringify(example)}, are left out, though the grammar would pair each with itself; ${KEEP_VERTICES} to count them`,
  ];
}

/** What does not depend on the graph. It is kept, since a batch runs one grammar on many graphs. */
interface Review {
  readonly written: readonly Rule[];
  readonly rules: readonly Rule[];
  readonly ofStart: readonly Doubt[];
  readonly misread: readonly Doubt[];
}

const reviews = new WeakMap<Grammar, Review>();

function reviewOf(grammar: Grammar): Review {
  return getOrInsert(reviews, grammar, () => {
    const [written, rules] = [writtenRules(grammar), reachableRules(grammar)];
    return { written, rules, ofStart: startDoubts(grammar, rules), misread: misreadings(grammar, written) };
  });
}

function grammarWarnings(problem: Problem): string[] {
  const { graph, grammar } = problem;
  const { file } = grammar;
  const { written, rules, ofStart, misread } = reviewOf(grammar);
  const placed = (doubts: readonly Doubt[]): string[] =>
    doubts.slice(0, MAX_WARNINGS).map(({ line, message }) => located(message, { file, line }));
  const idle = [...idleTerminals(problem, written).values()];
  return [
    ...(graph.edgeCount === 0 ? ["the graph has no edges"] : []),
    ...placed(idle.slice(0, MAX_WARNINGS).map(({ line, describe }) => ({ line, message: describe() }))),
    ...(idle.length > MAX_WARNINGS
      ? [located(`${idle.length - MAX_WARNINGS} more terminals match no edge`, { file })]
      : []),
    ...placed(ofStart),
    ...placed([...misread, ...hiddenLabels(problem, written)]),
    ...declaredWarnings(problem, rules),
    ...placed(nearMisses(problem, written)),
  ];
}

/** `others` are further grammars that are run on the same graph. */
export function warningsFor(problem: Problem, others: readonly Grammar[] = []): string[] {
  const ofEach = [problem.grammar, ...others].flatMap((grammar) => grammarWarnings({ ...problem, grammar }));
  return [...new Set(ofEach), ...unusedSets(problem, others)];
}

/** The warnings are worked out only if someone takes them. */
export function warnAbout(problem: Problem, { onWarning }: Watch, others?: readonly Grammar[]): void {
  if (onWarning) for (const warning of warningsFor(problem, others)) onWarning(warning);
}
