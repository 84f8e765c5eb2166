// Writes all that the sparse kernels only read as one array of words, the program:
//   for each relation, where its rules start, and one more entry to end the last
//   the rules, as `Rule` in kernels/sparse/tables.wgsl
//   the data of those rules that have any: bracket.ts and tiles.ts have the layouts
//   for each level, the number of seeds up to its end
//   the seeds by level, each (row, word): the words that the relations start with
import { concatenate, Uint32List } from "../../../support/collections.js";
import { runStarts, sortedBy } from "../../../support/sort.js";
import { strideOf } from "../words.js";
import { FAMILIES } from "./control.js";
import { KINDS, type Placed, type Rule } from "./rules.js";

const RULE_WORDS = 5;
/** A level takes a round or two, so levels are merged until they have this many seeds on average. */
const SEEDS_PER_LEVEL = 256;

export interface Program {
  readonly words: Uint32Array;
  /** By family, the most cells that one of its rules may read in a row, or 0 if there is no such rule. */
  readonly widest: readonly number[];
  /** The most items that one change may add to one list. */
  readonly mostItems: number;
  readonly levelEnds: number;
  readonly lastLevel: number;
  readonly seedCount: number;
}

const familyOf = ({ kind }: Rule): number => (KINDS.indexOf(kind) < FAMILIES.length ? KINDS.indexOf(kind) : 0);

/** A seed waits for the level of the first row that it is derived into. By then the rows that it meets are complete. */
function seedsOf(size: number, relations: readonly Placed[]): { ends: Uint32Array; seeds: Uint32Array } {
  const [listed, levels] = [new Uint32List(), new Uint32List()];
  let deepest = 0;
  for (const [place, { value, rules }] of relations.entries()) {
    if (!value || rules.length === 0) continue;
    const ofTargets = [...new Set(rules.map(({ into }) => relations[into].levels))].filter((its) => its !== undefined);
    for (let vertex = 0; vertex < size; vertex++) {
      let level = ofTargets[0]?.[vertex] ?? 0;
      for (const its of ofTargets) level = Math.min(level, its[vertex]);
      for (let at = value.starts[vertex]; at < value.starts[vertex + 1]; at++) {
        listed.push(place * size + vertex);
        listed.push(value.words[at]);
        levels.push(level);
        deepest = Math.max(deepest, level);
      }
    }
  }
  const last = Math.min(deepest, Math.floor(levels.length / SEEDS_PER_LEVEL));
  const merged = levels.view().map((level) => (level * last) / Math.max(1, deepest));
  const [unsorted, seeds] = [listed.view(), new Uint32Array(listed.length)];
  sortedBy(merged, last + 1).forEach((seed, at) => {
    seeds[2 * at] = unsorted[2 * seed];
    seeds[2 * at + 1] = unsorted[2 * seed + 1];
  });
  return { ends: runStarts(merged, last + 1).subarray(1), seeds };
}

export function programOf(size: number, relations: readonly Placed[]): Program {
  const head = new Uint32Array(relations.length + 1 + RULE_WORDS * relations.flatMap(({ rules }) => rules).length);
  const parts: Uint32Array[] = [head];
  const widest = FAMILIES.map(() => 0);
  let [at, end, mostItems] = [relations.length + 1, head.length, 1];
  for (const [place, { rules }] of relations.entries()) {
    head[place] = at;
    const items = FAMILIES.map(() => 0);
    for (const rule of rules) {
      const { kind, into, other = 0, dataAt } = rule;
      const isRead = Number(relations[into].rules.length > 0);
      head.set([KINDS.indexOf(kind), place * size, into * size, isRead, dataAt ? end : other * size], at);
      at += RULE_WORDS;
      const family = familyOf(rule);
      const data = dataAt?.(end);
      widest[family] = Math.max(widest[family], family === 0 ? 1 : (data?.widest ?? strideOf(size)));
      mostItems = Math.max(mostItems, ++items[family]);
      if (!data) continue;
      parts.push(data.words);
      end += data.words.length;
    }
  }
  head[relations.length] = at;
  const { ends, seeds } = seedsOf(size, relations);
  const words = concatenate([...parts, ends, seeds]);
  return { words, widest, mostItems, levelEnds: end, lastLevel: ends.length - 1, seedCount: seeds.length / 2 };
}
