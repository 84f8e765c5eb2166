// Dyck and semi-Dyck reachability for one bracket pair, in O(log² n) products. Bradford, "Efficient Exact Paths For Dyck
// and semi-Dyck Labeled Path Reachability", figures 5, 6 and 11.
//
// A and B are the opening and closing edges, and Z holds the pairs joined at cost 0. A round starts from
// M = (B, Z, A), extended by Z. Each of its doublings is
//   M ← halve(M·M)   the ±1 planes now stand for twice as many brackets, and +1 then −1 joins Z
//   M ← Z·M·Z
// so a round finds Aʰ·Z·Bʰ for every height h. Only Z passes to the next round: the other planes are at another scale.
import type { Signed } from "../../backends/agmy.js";
import type { Matrix } from "../../backends/backend.js";
import type { Terminal } from "../../grammar/grammar.js";
import { joinedEdgesOf } from "../../graph/match.js";
import type { Algorithm } from "../algorithm.js";
import { requireMemory } from "../memory.js";
import { SELF, Workspace } from "../workspace.js";
import { agmy } from "./agmy.js";
import { boolean } from "./boolean.js";
import { counterOf } from "./counter.js";
import type { Factor } from "./encoding.js";

/** The faster encoding on every graph in bench/studies/algorithms.mjs. */
const DEFAULT_ENCODING = "boolean";
/** For each pair of vertices: 3 bytes of coded left factor, 2 of dense planes, and 3 of compressed ones. Not tuned. */
const AGMY_BYTES_PER_PAIR = 8;

export const signClosure: Algorithm = async ({ graph, grammar }, context) => {
  const counter = counterOf(grammar);
  const size = graph.vertexCount;
  const { encoding = DEFAULT_ENCODING, monitor } = context;
  if (encoding === "agmy")
    requireMemory(
      AGMY_BYTES_PER_PAIR * size ** 2,
      `the agmy encoding of ${size} vertices`,
      "the boolean one is sparse",
      context,
    );
  const work = await Workspace.open(context);
  const matrixOf = (terminals: readonly Terminal[]): Promise<Matrix> =>
    work.matrix(size, joinedEdgesOf(graph, terminals));
  const open = await matrixOf(counter.open);
  const close = await matrixOf(counter.close);
  const neutral = await matrixOf(counter.neutral);

  const multiply = { agmy, boolean }[encoding];
  const square = (signs: Factor): Promise<Signed<Matrix>> =>
    multiply(work, signs, signs, counter.eitherOrder ? "halve" : "halve-dyck");
  async function extend(signs: Factor): Promise<Signed<Matrix>> {
    const zeros: Factor = [undefined, signs[1], undefined];
    return multiply(work, await multiply(work, zeros, signs, "keep"), zeros, "keep");
  }

  // Brackets nest up to n² deep, so this many doublings cover every height. After them, starting a new round gains
  // more.
  const mostDoublings = 2 * Math.ceil(Math.log2(size + 1));
  let zero = await work.sum(await work.identity(size), [neutral, SELF]);
  let count = await work.backend.count(zero);
  let doublings = 0;
  for (let before = -1; count > before; monitor.rounds++) {
    before = count;
    let signs = await extend([close, zero, open]);
    // A doubling that adds nothing shows that greater heights add nothing either.
    for (let step = 0, last = -1; step < mostDoublings && count > last; step++, doublings++) {
      last = count;
      signs = await extend(await square(signs));
      zero = signs[1];
      count = await work.backend.count(zero);
      work.keepOnly(open, close, neutral, ...signs);
    }
  }

  if (!counter.nullable) {
    // A word that is not empty starts with a neutral edge, or with a bracket and what it encloses.
    const primes = [neutral, await work.product(open, zero, close)];
    if (counter.eitherOrder) primes.push(await work.product(close, zero, open));
    zero = await work.product(await work.sum(...primes), zero);
  }
  const answer = counter.step ? await work.product(zero, await matrixOf(counter.step), zero) : zero;
  return { relation: await work.backend.read(answer), details: { doublings, products: work.products } };
};
