// Top-down evaluation starts from the sources. When the targets are fewer, it starts from them, on the reversed rules.
import { Grammar, mirror, mirrorName } from "../grammar/grammar.js";
import type { Problem } from "./algorithm.js";

/** The problem whose answer is the transpose of this one's. */
function reverseOf({ graph, grammar, sources, targets }: Problem): Problem {
  const { rules, start, file } = grammar;
  const reversed = rules.map(({ head, body, line }) => ({ head: mirrorName(head), body: mirror(body), line }));
  return { graph, grammar: new Grammar(reversed, mirrorName(start), file), sources: targets, targets: sources };
}

/** The reverse of a problem, if that has fewer sources. */
export function mirroredIfCheaper(problem: Problem): Problem | undefined {
  const { sources, targets } = problem;
  return !targets || (sources && sources.length <= targets.length) ? undefined : reverseOf(problem);
}
