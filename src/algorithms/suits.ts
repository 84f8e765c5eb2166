// Whether `auto` should choose an algorithm that beats closure on some Dyck queries.
// Every query asks, so a glance at the grammar comes first, and a proof is loaded only for those that pass it.
import { type Expression, type Grammar, isIndexed, partsOf, symbolsOf, type Terminal } from "../grammar/grammar.js";
import { matchTerminal } from "../graph/match.js";
import type { Problem } from "./algorithm.js";

/** A proof takes time with every symbol, which a grammar of many written-out brackets would lose if it failed. */
const MAX_SYMBOLS = 256;
/** On a cycle shorter than this, closure takes no more rounds than sign-closure takes products. */
const LONG_CYCLE = 256;
/** More edges than this nearly always make short cuts across any long cycle. */
const MOST_EDGES_PER_VERTEX = 1.5;

const repeats = (part: Expression): boolean =>
  (part.kind === "repeat" && part.operator !== "?") || partsOf(part).some(repeats);

/** Each mention of a terminal, in a small grammar of one nonterminal that can follow itself. Any other gives none. */
function likelyBrackets({ rules, rulesOf }: Grammar): Terminal[] {
  const chains = (body: Expression): boolean =>
    repeats(body) || symbolsOf(body).filter(({ kind }) => kind === "nonterminal").length > 1;
  if (rulesOf.size > 1 || !rules.some(({ body }) => chains(body))) return [];
  const symbols = rules.flatMap(({ body }) => symbolsOf(body));
  return symbols.length > MAX_SYMBOLS ? [] : symbols.filter((symbol) => symbol.kind === "terminal");
}

/** Two terminals have equally many edges. */
function looksBidirected({ graph, grammar }: Problem): boolean {
  const walks = new Map<number, string>();
  for (const terminal of likelyBrackets(grammar)) {
    const match = matchTerminal(graph, terminal);
    if (!match) continue;
    const walk = `${match.start} ${match.backwards}`;
    if ((walks.get(match.end - match.start) ?? walk) !== walk) return true;
    walks.set(match.end - match.start, walk);
  }
  return false;
}

/** bench/studies/special.mjs compares the two. */
export async function suitsBidirected(problem: Problem): Promise<boolean> {
  return looksBidirected(problem) && !((await import("./bidirected/bidirected.js")).examine(problem) instanceof Error);
}

export async function suitsSignClosure(problem: Problem): Promise<boolean> {
  const { graph, grammar, sources, targets } = problem;
  if (sources || targets || graph.vertexCount <= LONG_CYCLE) return false;
  const nests = grammar.rules.some(({ body }) => symbolsOf(body).some(({ kind }) => kind === "nonterminal"));
  const terminals = nests ? likelyBrackets(grammar) : [];
  if (terminals.length < 2 || terminals.some(({ name }) => isIndexed(name))) return false;
  if (graph.edgeCount > MOST_EDGES_PER_VERTEX * graph.vertexCount) return false;
  return (await import("./sign-closure/long-cycles.js")).nestsRoundLongCycles(problem, LONG_CYCLE);
}
