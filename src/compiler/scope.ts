// A scope is an expression whose indexed symbols share one index. With its indexed nonterminals written out, it is
// nearly always a few alternatives of the form  before · openᵢ · inner · closeᵢ · after,  each one bracket.
// lift.ts takes the rest.
import { type Expression, mentionsIndex } from "../grammar/grammar.js";
import type { IndexedEdges } from "../graph/edges.js";
import type { Formula, Named } from "./formula.js";
import { liftChain, liftScope, type Translator } from "./lift.js";

/** Indexed terminals, and the formulas without an index between them. */
type Word = readonly (Formula | Named<IndexedEdges>)[];

/** Writing a scope out can be exponential, so these bound its steps and nested nonterminals. Neither is tuned. */
const MAX_STEPS = 100_000;
const MAX_DEPTH = 500;

/** The scope's alternatives, or undefined if they are too many, or endless. */
function wordsOf(scope: Expression, translation: Translator): Word[] | undefined {
  let steps = 0;
  const inside = new Set<string>();

  function choices(options: readonly Expression[], depth: number): Word[] | undefined {
    const words: Word[] = [];
    for (const option of options) {
      const more = write(option, depth + 1);
      if (!more) return undefined;
      for (const word of more) words.push(word);
    }
    return words;
  }

  function write(part: Expression, depth: number): Word[] | undefined {
    if (++steps > MAX_STEPS || depth > MAX_DEPTH) return undefined;
    if (!mentionsIndex(part)) return [[translation.free(part)]];
    switch (part.kind) {
      case "terminal":
        return [[translation.edgesOf(part)]];
      case "nonterminal": {
        if (inside.has(part.name)) return undefined;
        inside.add(part.name);
        const words = choices(translation.bodiesOf(part.name), depth);
        inside.delete(part.name);
        return words;
      }
      case "choice":
        return choices(part.items, depth);
      case "intersection":
      case "difference":
        return undefined;
      case "repeat":
        return part.operator === "?" ? write(part.item, depth + 1)?.concat([[]]) : undefined;
      case "sequence": {
        let words: Word[] = [[]];
        for (const item of part.items) {
          const endings = write(item, depth + 1);
          steps += words.reduce((sum, word) => sum + word.length + 1, 0) * (endings?.length ?? 0);
          if (!endings || steps > MAX_STEPS) return undefined;
          words = words.flatMap((word) => endings.map((ending) => word.concat(ending)));
        }
        return words;
      }
    }
  }

  return write(scope, 0);
}

function translateWord(word: Word, translation: Translator): Formula {
  const { formulas } = translation;
  const indexed: Named<IndexedEdges>[] = [];
  const runs: Formula[][] = [[]];
  for (const letter of word) {
    if ("kind" in letter) runs[indexed.length].push(letter);
    else runs[indexed.push(letter)] = [];
  }
  const [before, ...between] = runs.map((run) => formulas.sequence(run));
  const after = between.pop();
  if (after === undefined) return before;
  const [open, close] = indexed;
  if (indexed.length > 2) return formulas.sequence([before, liftChain(indexed, between, translation), after]);
  return formulas.sequence([before, close ? formulas.bracket(open, between[0], close) : formulas.edges(open), after]);
}

export function translateScope(scope: Expression, translation: Translator): Formula {
  const words = wordsOf(scope, translation);
  return words
    ? translation.formulas.union(words.map((word) => translateWord(word, translation)))
    : liftScope(scope, translation);
}
