// Texts that parse, but probably not as their writer meant. The answer is then wrong without any terminal being idle.
import type { Problem } from "../algorithms/algorithm.js";
import { type Doubt, type Grammar, isIndexed, type Rule, symbolsOf } from "../grammar/grammar.js";
import { labelsIn, terminalsOf } from "../grammar/selectors.js";
import { quote } from "../grammar/tokens.js";
import { unusedHeads, writtenHead } from "../grammar/uses.js";
import type { Graph } from "../graph/graph.js";
import { stemAndIndex } from "../graph/indices.js";
import { listFirst } from "../support/errors.js";

/** This only bounds a message's length, and is not tuned. */
const SHOWN_HEADS = 3;

const hasEdges = ({ parts }: Graph, name: string): boolean =>
  isIndexed(name) ? parts.families.has(name.slice(0, -2)) : parts.labels.has(name);

/** Labels that the grammar spells, but as a head or as syntax, and nowhere as a terminal. */
export function hiddenLabels({ graph, grammar: { source } }: Problem, rules: readonly Rule[]): Doubt[] {
  const named = new Set(
    terminalsOf(rules)
      .flatMap(labelsIn)
      .map(({ name }) => name),
  );
  const doubts: Doubt[] = [];
  function check(name: string, line: number, message: string): void {
    if (named.has(name) || !hasEdges(graph, name)) return;
    named.add(name);
    doubts.push({ line, message });
  }
  for (const { head, line } of source?.headEdges || source?.isBare ? [] : rules) {
    const hint = "quote it where it means them, or give the headEdges option to count them among its pairs";
    check(head, line, `"${head}" heads a rule, so the edges with that label are not walked; ${hint}`);
  }
  for (const [name, line] of source?.syntax ?? [])
    check(
      name,
      line,
      `${name} is read as syntax, so the edges with that label are not walked; write ${quote(name)}, in quotes, where it means them`,
    );
  return doubts;
}

/** `gep_1 -> ...` beside `gep_i`, by head. */
function fixedHeads({ source }: Grammar, rules: readonly Rule[]): Map<string, Doubt> {
  const used = new Set(rules.flatMap(({ body }) => symbolsOf(body)).map(({ name }) => name.replace(/^\^/, "")));
  const doubts = new Map<string, Doubt>();
  for (const { head, line } of source?.rules ?? []) {
    const held = /\d$/.test(head) ? stemAndIndex(head) : undefined;
    if (!held || !used.has(`${held.stem}_i`) || doubts.has(head)) continue;
    const family = `${held.stem}_i`;
    const hint = `to add to that index, write "${family}=${held.index}" for "${head}" throughout${source?.isExtended ? "" : ', after a first line "%extended"'}`;
    doubts.set(head, {
      line,
      message: `"${head}" is a name of its own, so "${family}" does not use its rules; ${hint}`,
    });
  }
  return doubts;
}

function guessedStart(grammar: Grammar, explained: ReadonlyMap<string, Doubt>): Doubt[] {
  const { source, start } = grammar;
  const unused = source?.isStartGuessed ? unusedHeads(grammar).filter((head) => !explained.has(head)) : [];
  if (!source || unused.length === 0) return [];
  const quoted = unused.map((head) => `"${head}"`);
  const { line } = source.rules.find(({ head }) => writtenHead(head, source) === unused[0]) as Rule;
  const message = `"${start}" was taken as the start symbol, and never uses the rules of ${listFirst(quoted, SHOWN_HEADS)}; name the one that is meant with the start option`;
  return [{ line, message }];
}

/** Those that hold on any graph. `rules` are the written ones that the start symbol uses. */
export function misreadings(grammar: Grammar, rules: readonly Rule[]): Doubt[] {
  const fixed = fixedHeads(grammar, rules);
  return [...(grammar.source?.doubts ?? []), ...fixed.values(), ...guessedStart(grammar, fixed)];
}
