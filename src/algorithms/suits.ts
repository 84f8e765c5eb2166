// Whether `auto` should choose an algorithm that beats closure on some Dyck queries. This runs before every query, so a
// cheap test comes first, and the code that proves a grammar to be Dyck is loaded only if that test passes.
import { type Expression, type Grammar, isIndexed, partsOf, symbolsOf, type Terminal } from "../grammar/grammar.js";
import { type Edges, reversed } from "../graph/edges.js";
import { matchTerminal } from "../graph/match.js";
import { groupBy } from "../support/collections.js";
import type { Problem } from "./algorithm.js";

/** The proof's cost grows with the grammar. Beyond this many symbols, a failed proof would cost too much. Not tuned. */
const MAX_SYMBOLS = 256;
/**
 * On a cycle shorter than this, closure takes no more rounds than sign-closure takes products. The counts are in the
 * semi-Dyck table of bench/studies/algorithms.mjs, which does not sweep this value.
 */
const LONG_CYCLE = 256;
/** More edges than this nearly always make short cuts across any long cycle. It is a judgement, and is not tuned. */
const MOST_EDGES_PER_VERTEX = 1.5;

const repeats = (part: Expression): boolean =>
  (part.kind === "repeat" && part.operator !== "?") || partsOf(part).some(repeats);

/** The terminals of a grammar that may be Dyck: a small one, with one nonterminal that can follow itself. Else none. */
function likelyBrackets({ rules, rulesOf }: Grammar): Terminal[] {
  const chains = (body: Expression): boolean =>
    repeats(body) || symbolsOf(body).filter(({ kind }) => kind === "nonterminal").length > 1;
  if (rulesOf.size > 1 || !rules.some(({ body }) => chains(body))) return [];
  const symbols = rules.flatMap(({ body }) => symbolsOf(body));
  return symbols.length > MAX_SYMBOLS ? [] : symbols.filter((symbol) => symbol.kind === "terminal");
}

/** Whether `back` walks the first edge of `out` the other way. A typed array's own search is far quicker than a sort. */
function reversesFirst(out: Edges, back: Edges): boolean {
  for (let at = back.from.indexOf(out.to[0]); at >= 0; at = back.from.indexOf(out.to[0], at + 1))
    if (back.to[at] === out.from[0]) return true;
  return false;
}

/** A necessary condition: two different terminals match equally many edges, and look like a bracket and its reverse. */
function looksBidirected({ graph, grammar }: Problem): boolean {
  const walks = new Map<string, Edges>();
  for (const terminal of likelyBrackets(grammar)) {
    const match = matchTerminal(graph, terminal);
    if (!match) continue;
    const edges = graph.edgesIn(match);
    walks.set(`${match.start} ${match.end} ${match.backwards}`, match.backwards ? reversed(edges) : edges);
  }
  const equallyMany = groupBy(walks.values(), ({ from }) => from.length).values();
  return [...equallyMany].some((group) => group.length > 1 && group.some((other) => reversesFirst(group[0], other)));
}

/** Union-find beats closure wherever it applies (bench/studies/special.mjs). */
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
