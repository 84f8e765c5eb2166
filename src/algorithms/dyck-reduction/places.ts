// The vertices at which a rule can apply, judged from the edges that can come just before it or first in it. The
// reduction then copies an indexed rule only to the few vertices with edges of that index, and not to every vertex.
import { firstVertices } from "../../graph/edges.js";
import { concatenate, getOrInsert, groupBy } from "../../support/collections.js";
import { type BinaryRule, type Grounded, START } from "../ground.js";

/** A search through more nonterminals is not about one index, and would find most of the graph. Not tuned. */
const MOST_SEARCHED = 8;

export function placesOfRules({ facts, rules }: Grounded, vertexCount: number): (rule: BinaryRule) => Uint32Array {
  const all = firstVertices(vertexCount);
  const rulesOf = groupBy(rules, ({ head }) => head);

  /** For each nonterminal, the vertices where its paths may start, or may end. */
  function boundaries(part: "left" | "right", end: "from" | "to"): (symbol: number) => Uint32Array {
    const known = new Map<number, Uint32Array>();
    return (symbol) =>
      getOrInsert(known, symbol, () => {
        const outermost = new Set([symbol]);
        for (const head of outermost)
          for (const rule of rulesOf.get(head) ?? []) if (outermost.add(rule[part]).size > MOST_SEARCHED) return all;
        return union(Array.from(outermost, (each) => facts[each][end]));
      });
  }

  function union(parts: readonly Uint32Array[]): Uint32Array {
    return parts.some(({ length }) => length >= vertexCount) ? all : Uint32Array.from(new Set(concatenate(parts)));
  }

  const startsOf = boundaries("left", "from");
  const endsOf = boundaries("right", "to");
  const leading = new Set([START, ...rules.map(({ left }) => left)]);
  const rulesEndingWith = groupBy(rules, ({ right }) => right);
  const expected = new Map<number, Uint32Array>();
  /** Where a nonterminal may come to the top of the stack. */
  const expectedAt = (symbol: number): Uint32Array =>
    leading.has(symbol)
      ? all
      : getOrInsert(expected, symbol, () => union((rulesEndingWith.get(symbol) ?? []).map(({ left }) => endsOf(left))));

  return ({ head, left }) => {
    const [before, first] = [expectedAt(head), startsOf(left)];
    return before.length < first.length ? before : first;
  };
}
