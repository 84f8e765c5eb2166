// Top-down evaluation starts from the sources. When the targets are fewer, it starts from them, on the reversed rules.
import { Grammar, reverse, reverseName } from "../grammar/grammar.js";
import type { Problem } from "./algorithm.js";

/** The problem whose answer is the transpose of this one's. */
function reverseOf({ graph, grammar, sources, targets }: Problem): Problem {
  const { rules, start, file } = grammar;
  const reversed = rules.map(({ head, body, line }) => ({ head: reverseName(head), body: reverse(body), line }));
  return { graph, grammar: new Grammar(reversed, reverseName(start), file), sources: targets, targets: sources };
}

/** The reverse of a problem, if that has fewer sources. */
export function reversedIfCheaper(problem: Problem): Problem | undefined {
  const { sources, targets } = problem;
  return !targets || (sources && sources.length <= targets.length) ? undefined : reverseOf(problem);
}
