// The Brent-Goldschlager-Rytter circuit on a graph. Shemetova and Grigorev, "(Parallel) Efficient Subclasses Of
// CFL-Reachability Queries", section 3.
//
// With the triples (A, i, j) as indices, the facts x are a column, and the gapped facts y a square matrix: y holds
// ((A, i, j), (B, k, l)) if B(k, l) would prove A(i, j). V and H are the implications of x. A round is three layers:
//   create    y ← y ∪ V ⊗ I ∪ P·(H ⊗ I)·P    where P swaps the two vertices of a triple
//   combine   y ← y ∪ y·y
//   fill      x ← x ∪ y·x
// The rounds grow with the logarithm of the longest shortest path.
import type { Matrix } from "../../backends/backend.js";
import { RowTable } from "../../backends/row-table.js";
import { firstVertices, NO_EDGES, reversed } from "../../graph/edges.js";
import type { Algorithm } from "../algorithm.js";
import { type Grounded, ground, START } from "../ground.js";
import { requireMemory } from "../memory.js";
import { Workspace } from "../workspace.js";
import { directionsOf, type Facts, givenFacts, implier } from "./implications.js";

/** 1.25 bits in a compressed row, times five copies of y: three in a round, and two uncollected. Not tuned. */
const BYTES_PER_GAPPED_FACT = (5 * 1.25) / 8;
/** A row's handle and bookkeeping, in the dozen matrices that a round holds. It is an estimate, and is not tuned. */
const BYTES_PER_TRIPLE = 100;

/** What the matrices take if every gapped fact that the rules allow turns out true. */
function estimateBytes(grounded: Grounded, vertices: number): number {
  const heads = new Set(grounded.rules.map(({ head }) => head));
  const gaps = new Set(directionsOf(grounded).flatMap((rules) => rules.map(({ right }) => right)));
  const gappedFacts = heads.size * gaps.size * vertices ** 4;
  return Math.ceil(gappedFacts * BYTES_PER_GAPPED_FACT + grounded.facts.length * vertices ** 2 * BYTES_PER_TRIPLE);
}

/** One round, in gates of two inputs. Each layer ORs the old value with its terms, in a balanced tree. */
function gatesOfRound({ facts, rules }: Grounded, vertices: number): { depth: number; size: number } {
  const triples = facts.length * vertices ** 2;
  const tree = (terms: number): number => Math.ceil(Math.log2(terms + 1));
  const [create, combine, fill] = [2 * rules.length * vertices ** 3, 2 * triples ** 3, 2 * triples ** 2];
  return { depth: tree(2 * rules.length) + 2 * (1 + tree(triples)), size: create + combine + fill };
}

export const circuit: Algorithm = async (problem, context) => {
  const grounded = ground(problem, context);
  const n = problem.graph.vertexCount;
  const symbols = grounded.facts.length;
  const estimatedBytes = estimateBytes(grounded, n);
  const what = `the circuit for ${n} vertices and ${symbols} nonterminals`;
  requireMemory(estimatedBytes, what, "closure takes the same queries in far less", context);

  const work = await Workspace.open(context);
  const rowOf = (symbol: number, vertex: number): number => symbol * n + vertex;
  const factsAt = (triples: Uint32Array): Facts => ({
    symbol: triples.map((triple) => triple / (n * n)),
    from: triples.map((triple) => (triple / n) % n),
    to: triples.map((triple) => triple % n),
  });
  const triplesOf = ({ symbol, from, to }: Facts): Uint32Array =>
    symbol.map((own, at) => rowOf(own, from[at]) * n + to[at]);
  const all = firstVertices(symbols * n * n);
  const swap = await work.matrix(all.length, { from: all, to: triplesOf(reversed(factsAt(all))) });
  const identity = await work.identity(n);
  const [vertical, horizontal] = directionsOf(grounded).map((rules) => {
    const imply = implier(rules, rowOf, context);
    return async (facts: Facts): Promise<Matrix> =>
      work.own(await work.backend.kronecker(await work.matrix(symbols * n, await imply(facts)), identity));
  });

  let fresh = givenFacts(grounded);
  let x = await work.matrix(all.length, { from: triplesOf(fresh), to: new Uint32Array(fresh.to.length) });
  let y = await work.matrix(all.length, NO_EDGES);
  let rounds = 0;
  for (; ; rounds++, context.monitor.rounds++) {
    y = await work.sum(y, await vertical(fresh), [swap, await work.product(await horizontal(reversed(fresh)), swap)]);
    // If y·x adds no fact even after "create", x is the fixpoint, and y·y, the densest product, can be skipped.
    if ((await work.backend.count(await work.difference(await work.product(y, x), x))) === 0) break;
    work.keepOnly(swap, identity, x, y);
    y = await work.sum(y, [y, y]);
    const filled = await work.sum(x, [y, x]);
    fresh = factsAt((await work.backend.read(await work.difference(filled, x))).edges().from);
    x = filled;
    work.keepOnly(swap, identity, x, y);
  }

  const proved = await work.backend.read(x);
  const vertices = firstVertices(n);
  const relation = RowTable.of(n, (from) => vertices.filter((to) => proved.has(rowOf(START, from) * n + to, 0)));
  const { depth, size } = gatesOfRound(grounded, n);
  const gappedFacts = await work.backend.count(y);
  return { relation, details: { depth: rounds * depth, size: rounds * size, gappedFacts, estimatedBytes } };
};
