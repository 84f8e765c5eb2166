// A query as numbered nonterminals with no indices: the facts that edges give, and the rules A → B C that derive more.
// An indexed nonterminal of the normal form becomes one for each index on the edges that the grammar walks.
import { Grammar, isIndexed, type Rule, reachableRules, symbolsOf, type Terminal } from "../grammar/grammar.js";
import { normalForm } from "../grammar/normal-form.js";
import { type Edges, edgesAt, firstVertices, joinEdges, loopsAt, NO_EDGES } from "../graph/edges.js";
import { edgesOf } from "../graph/match.js";
import { getOrInsert, groupBy } from "../support/collections.js";
import type { Problem } from "./algorithm.js";
import { type Budget, requireMemory } from "./memory.js";

export interface BinaryRule {
  readonly head: number;
  readonly left: number;
  readonly right: number;
}

/** Every nonterminal derives some word of the graph's labels, and is reached from the start symbol. */
export interface Grounded {
  /** For each nonterminal, the pairs that its terminals and the empty word give. */
  readonly facts: readonly Edges[];
  readonly rules: readonly BinaryRule[];
  /** For each nonterminal, whether it stands for one index. */
  readonly indexed: readonly boolean[];
}

export const START = 0;
/** For the memory estimate: a fact's entry in its nonterminal's list, and its copy in a backend. It is not tuned. */
const BYTES_PER_FACT = 32;
/** Likewise: the objects and map entries of a rule, and of one new nonterminal. It is not tuned. */
const BYTES_PER_RULE = 1024;
const HINT = "closure takes all indices at once";
/** A new start symbol, the union of an indexed one over all indices. The space keeps it apart from users' names. */
const ANY_INDEX = "any index";

function withPlainStart(grammar: Grammar): Grammar {
  const { start: name, rules } = grammar;
  if (!isIndexed(name)) return grammar;
  return new Grammar([{ head: ANY_INDEX, body: { kind: "nonterminal", name }, line: 0 }, ...rules], ANY_INDEX);
}

/** Drops the rules that can never apply, and numbers what the start symbol still reaches. */
function trimmed({ facts, rules, indexed }: Grounded): Grounded {
  const productive = new Set([...facts.keys()].filter((symbol) => facts[symbol].from.length > 0));
  const applies = ({ left, right }: BinaryRule): boolean => productive.has(left) && productive.has(right);
  const uses = [groupBy(rules, ({ left }) => left), groupBy(rules, ({ right }) => right)];
  for (const symbol of productive)
    for (const rule of uses.flatMap((use) => use.get(symbol) ?? [])) if (applies(rule)) productive.add(rule.head);

  const rulesOf = groupBy(rules.filter(applies), ({ head }) => head);
  const numbers = new Map([[START, START]]);
  const numberOf = (symbol: number): number => getOrInsert(numbers, symbol, () => numbers.size);
  const kept: BinaryRule[] = [];
  for (const [symbol, head] of numbers)
    for (const { left, right } of rulesOf.get(symbol) ?? [])
      kept.push({ head, left: numberOf(left), right: numberOf(right) });
  const symbols = [...numbers.keys()];
  return { facts: symbols.map((each) => facts[each]), rules: kept, indexed: symbols.map((each) => indexed[each]) };
}

export function ground({ graph, grammar }: Problem, budget: Budget): Grounded {
  const normal = normalForm(withPlainStart(grammar));
  const written = reachableRules(normal);
  const indices = new Set<number>();
  for (const { body } of written)
    if (body.kind === "terminal" && isIndexed(body.name))
      for (const index of edgesOf(graph, body).index) indices.add(index);
  // A rule such as `A_i -> a` holds for every index, so there must be one index even if no edge has any.
  if (indices.size === 0) indices.add(0);
  const isCopied = ({ head, body }: Rule): boolean =>
    isIndexed(head) || (body.kind !== "terminal" && symbolsOf(body).some(({ name }) => isIndexed(name)));
  const copies = written.filter(isCopied).length * indices.size;
  requireMemory(
    copies * BYTES_PER_RULE,
    `a copy of each indexed rule for each of ${indices.size} indices`,
    HINT,
    budget,
  );

  const given: Edges[][] = [];
  const indexed: boolean[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (name: string, index: number): number =>
    getOrInsert(numbers, isIndexed(name) ? `${name} ${index}` : name, () => {
      given.push([]);
      return indexed.push(isIndexed(name)) - 1;
    });
  numberOf(normal.start, 0);

  function byIndex(terminal: Terminal): Map<number, Edges> {
    const edges = edgesOf(graph, terminal);
    const groups = groupBy(edges.index.keys(), (edge) => edges.index[edge]);
    const pairs = { from: edges.from, to: edges.to };
    return new Map(Array.from(groups, ([index, positions]) => [index, edgesAt(pairs, Uint32Array.from(positions))]));
  }

  const loops = loopsAt(firstVertices(graph.vertexCount));
  const rules: BinaryRule[] = [];
  for (const rule of written) {
    const { head, body } = rule;
    const names = body.kind === "terminal" ? [] : symbolsOf(body).map(({ name }) => name);
    const split = body.kind === "terminal" && isIndexed(body.name) && isIndexed(head) ? byIndex(body) : undefined;
    for (const index of isCopied(rule) ? indices : [0]) {
      const [own, left, right] = [head, ...names].map((name) => numberOf(name, index));
      if (names.length > 0) rules.push({ head: own, left, right });
      else if (split) given[own].push(split.get(index) ?? NO_EDGES);
      else given[own].push(body.kind === "terminal" ? edgesOf(graph, body) : loops);
    }
  }
  // A rule such as `A_i -> epsilon` gives its facts again for each index.
  const count = given.flat().reduce((sum, { from }) => sum + from.length, 0);
  requireMemory(count * BYTES_PER_FACT, `a list of the ${count} facts that the edges give`, HINT, budget);
  return trimmed({ facts: given.map(joinEdges), rules, indexed });
}
