// What `circuit` and `grid` share. A fact (A, i, j) says that A derives a path from i to j. Under a rule A → B C, a fact
// about one part makes facts about the other imply facts about A:
//   vertical     B(i, j) gives  C(j, k) ⇒ A(i, k)  for every k
//   horizontal   C(j, k) gives  B(i, j) ⇒ A(i, k)  for every i
// Horizontal is vertical with every rule and every fact reversed, so only vertical is written out.
import { type Edges, joinEdges, NO_EDGES } from "../../graph/edges.js";
import { concatenate, groupBy, Uint32List } from "../../support/collections.js";
import type { Context } from "../algorithm.js";
import type { BinaryRule, Grounded } from "../ground.js";
import { requireMemory } from "../memory.js";

export interface Facts extends Edges {
  readonly symbol: Uint32Array;
}

/** Numbers the pairs of a nonterminal and a vertex. */
export type RowOf = (symbol: number, vertex: number) => number;

/** How many facts are processed between checks for progress and abort. A check costs more than a fact. Not tuned. */
const FACTS_PER_CHECK = 2 ** 14;
/** For the memory estimate: two numbers in growing lists, and their copy in a backend. It is not tuned. */
const BYTES_PER_IMPLICATION = 32;

export const NO_FACTS: Facts = { ...NO_EDGES, symbol: NO_EDGES.index };

export function joinFacts(all: readonly Facts[]): Facts {
  const parts = all.filter(({ symbol }) => symbol.length > 0);
  return { ...joinEdges(parts), symbol: concatenate(parts.map(({ symbol }) => symbol)) };
}

export const givenFacts = ({ facts }: Grounded): Facts =>
  joinFacts(facts.map((edges, symbol) => ({ ...edges, symbol: new Uint32Array(edges.from.length).fill(symbol) })));

export const reverseRule = ({ head, left, right }: BinaryRule): BinaryRule => ({ head, left: right, right: left });

/**
 * The rules of each direction, with the horizontal ones reversed. A nonterminal with no rule has all its facts from the
 * start, so the facts of that part alone give the rule's implications, and the other direction can leave the rule out.
 */
export function directionsOf({ rules }: Grounded): [vertical: BinaryRule[], horizontal: BinaryRule[]] {
  const grows = new Set(rules.map(({ head }) => head));
  return [
    rules.filter(({ left, right }) => grows.has(right) || !grows.has(left)),
    rules.filter(({ left }) => grows.has(left)).map(reverseRule),
  ];
}

/** Gives an edge from (A, i) to (C, j) for each fact B(i, j) and rule A → B C. */
export type Implier = (...lists: Facts[]) => Promise<Edges>;

export function implier(rules: readonly BinaryRule[], rowOf: RowOf, context: Context): Implier {
  const { monitor } = context;
  const rulesWith = groupBy(rules, ({ left }) => left);
  const uses: number[] = [];
  for (const [symbol, { length }] of rulesWith) uses[symbol] = length;
  return async (...lists) => {
    let count = 0;
    for (const { symbol } of lists) for (let fact = 0; fact < symbol.length; fact++) count += uses[symbol[fact]] ?? 0;
    requireMemory(count * BYTES_PER_IMPLICATION, `a list of ${count} implications`, "closure lists none", context);
    const conclusions = new Uint32List();
    const premises = new Uint32List();
    for (const { symbol, from, to } of lists)
      for (let first = 0, end = 0; first < symbol.length; first = end) {
        // Facts come in runs of one nonterminal.
        const check = first - (first % FACTS_PER_CHECK) + FACTS_PER_CHECK;
        while (end < check && symbol[end] === symbol[first]) end++;
        for (const { head, right } of rulesWith.get(symbol[first]) ?? [])
          for (let fact = first; fact < end; fact++) {
            conclusions.push(rowOf(head, from[fact]));
            premises.push(rowOf(right, to[fact]));
          }
        if (end === check && monitor.due) await monitor.pause();
      }
    return { from: conclusions.view(), to: premises.view() };
  };
}
