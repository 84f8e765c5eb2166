// Terminals that match edges, but probably not the ones that were meant. The answer is then wrong without being empty.
import type { Problem } from "../algorithms/algorithm.js";
import { type Doubt, isIndexed, type Rule } from "../grammar/grammar.js";
import { labelsIn, terminalsOf } from "../grammar/selectors.js";
import type { GraphParts } from "../graph/graph.js";
import { getOrInsert, groupBy } from "../support/collections.js";

type Labels = GraphParts["labels"];

/** More labels than this were not typed by anyone, and comparing them would slow a small query. Not tuned. */
const MOST_LABELS = 256;
/** Short labels, such as `a` and `A`, differ in case on purpose. It is a judgement, and is not tuned. */
const LONGEST_CASED = 2;

/** A label without what a typist or an export adds by mistake. */
function folded(label: string): string {
  const trimmed = label.normalize("NFKC").trim();
  const bare = trimmed.length > 1 && ".,;".includes(trimmed[trimmed.length - 1]) ? trimmed.slice(0, -1) : trimmed;
  return bare.length > LONGEST_CASED ? bare.toLowerCase() : bare;
}

const alikeByLabels = new WeakMap<Labels, ReadonlyMap<string, readonly string[]>>();

/** For each label that has any, the labels that are nearly the same. */
function alikeIn(labels: Labels): ReadonlyMap<string, readonly string[]> {
  return getOrInsert(alikeByLabels, labels, () => {
    const groups = labels.size > MOST_LABELS ? [] : [...groupBy(labels.keys(), folded).values()];
    return new Map(groups.flatMap((group) => (group.length > 1 ? group.map((label) => [label, group] as const) : [])));
  });
}

const wordIndexedByLabels = new WeakMap<Labels, ReadonlyMap<string, readonly string[]>>();

/** For each stem, the labels such as `store_next`, which look as if they held an index but hold no number. */
function wordIndexedIn(labels: Labels): ReadonlyMap<string, readonly string[]> {
  return getOrInsert(wordIndexedByLabels, labels, () => {
    const byStem = new Map<string, string[]>();
    for (const label of labels.keys()) {
      if (/_(?:\d+|i|r)$/.test(label)) continue;
      for (let at = label.indexOf("_", 1); at > 0 && at < label.length - 1; at = label.indexOf("_", at + 1))
        getOrInsert(byStem, label.slice(0, at), () => []).push(label);
    }
    return byStem;
  });
}

/** The first label that an indexed terminal passes over because its index is a word, with the way to write it. */
function passedOver(
  name: string,
  { labels, families }: GraphParts,
  named: ReadonlyMap<string, unknown>,
): string | undefined {
  const written = name.slice(0, -2);
  const stem = families.has(written) ? written : written.replace(/_r$/, "");
  const isMissed = (label: string): boolean => !named.has(label) && !named.has(`${label}_r`) && !families.has(label);
  const label = wordIndexedIn(labels).get(stem)?.find(isMissed);
  if (label === undefined) return undefined;
  const word = label.slice(stem.length + 1).replace(/^i_(?=.)/, "");
  return `"${name}" does not match the edges labelled "${label}", because only a number is read as an index there; give "${word}" a column of its own, as in "FROM TO ${stem}_i ${word}"`;
}

export function nearMisses({ graph }: Problem, rules: readonly Rule[]): Doubt[] {
  const { labels } = graph.parts;
  const lines = new Map<string, number>();
  for (const rule of rules)
    for (const { name } of terminalsOf([rule]).flatMap(labelsIn)) if (!lines.has(name)) lines.set(name, rule.line);
  const alike = alikeIn(labels);
  const doubts: Doubt[] = [];
  for (const [name, line] of lines) {
    const warn = (message: string): void => void doubts.push({ line, message });
    const missed = alike.get(name)?.find((label) => !lines.has(label));
    if (missed !== undefined)
      warn(
        `the terminal "${name}" does not match the edges labelled ${JSON.stringify(missed)}, which is spelt otherwise`,
      );
    if (name.endsWith("_i_r") && (labels.has(name) || labels.has(name.slice(0, -2))))
      warn(`"${name}" does not end in "_i", so it matches any index; write "${name.slice(0, -4)}_r_i" to share one`);
    const passed = isIndexed(name) ? passedOver(name, graph.parts, lines) : undefined;
    if (passed) warn(passed);
  }
  return doubts;
}
