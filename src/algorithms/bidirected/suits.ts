// Whether `auto` should choose bidirected, which beats closure in bench/special.mjs.
// Every query asks, so a glance at the grammar comes first, and the proof is loaded only for those that pass it.
import { type Expression, partsOf, symbolsOf } from "../../grammar/grammar.js";
import { matchTerminal } from "../../graph/match.js";
import type { Problem } from "../algorithm.js";

/** The proof takes time with every symbol, which a grammar of many written-out brackets would lose if it failed. */
const MAX_SYMBOLS = 256;

const repeats = (part: Expression): boolean =>
  (part.kind === "repeat" && part.operator !== "?") || partsOf(part).some(repeats);

/** One nonterminal that can follow itself, and two terminals with equally many edges. */
function looksBidirected({ graph, grammar: { rules, rulesOf } }: Problem): boolean {
  if (rulesOf.size > 1) return false;
  const chains = (body: Expression): boolean =>
    repeats(body) || symbolsOf(body).filter(({ kind }) => kind === "nonterminal").length > 1;
  if (!rules.some(({ body }) => chains(body))) return false;
  const symbols = rules.flatMap(({ body }) => symbolsOf(body));
  if (symbols.length > MAX_SYMBOLS) return false;
  const walks = new Map<number, string>();
  for (const symbol of symbols) {
    const match = symbol.kind === "terminal" && matchTerminal(graph, symbol);
    if (!match) continue;
    const walk = `${match.start} ${match.backwards}`;
    if ((walks.get(match.end - match.start) ?? walk) !== walk) return true;
    walks.set(match.end - match.start, walk);
  }
  return false;
}

export async function suitsBidirected(problem: Problem): Promise<boolean> {
  return looksBidirected(problem) && !((await import("./bidirected.js")).examine(problem) instanceof Error);
}
