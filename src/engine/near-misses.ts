// Terminals that match edges, but probably not the ones that were meant. The answer is then wrong without being empty.
import type { Problem } from "../algorithms/algorithm.js";
import { type Rule, symbolsOf } from "../grammar/grammar.js";
import type { GraphParts } from "../graph/graph.js";
import { groupBy, remember } from "../support/collections.js";
import { located } from "../support/errors.js";

type Labels = GraphParts["labels"];

/** A graph with more labels than this was not typed by anyone, and comparing them would show in a small query's time. */
const MOST_LABELS = 256;
/** Short labels, such as `a` and `A`, differ in case on purpose. */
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
  return remember(alikeByLabels, labels, () => {
    const groups = labels.size > MOST_LABELS ? [] : [...groupBy(labels.keys(), folded).values()];
    return new Map(groups.flatMap((group) => (group.length > 1 ? group.map((label) => [label, group] as const) : [])));
  });
}

export function nearMisses({ graph, grammar }: Problem, rules: readonly Rule[]): string[] {
  const { labels } = graph.parts;
  const lines = new Map<string, number>();
  for (const { body, line } of rules)
    for (const { kind, name } of symbolsOf(body)) if (kind === "terminal" && !lines.has(name)) lines.set(name, line);
  const alike = alikeIn(labels);
  const warnings: string[] = [];
  for (const [name, line] of lines) {
    const warn = (message: string): void => void warnings.push(located(message, { file: grammar.file, line }));
    const missed = alike.get(name)?.find((label) => !lines.has(label));
    if (missed !== undefined)
      warn(
        `the terminal "${name}" does not match the edges labelled ${JSON.stringify(missed)}, which is spelt otherwise`,
      );
    if (name.endsWith("_i_r") && (labels.has(name) || labels.has(name.slice(0, -2))))
      warn(`"${name}" does not end in "_i", so it matches any index; write "${name.slice(0, -4)}_r_i" to share one`);
  }
  return warnings;
}
