// Seeded systems around one closure X = L·X ∪ Y, whose operands grow for several rounds. A random grammar's relations
// mostly fill up at once, or derive each pair in many ways, and either hides a row or a delta that was lost.
import { copy, product } from "../../../src/backends/system.js";

/** Gives whole numbers below its argument. */
export function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

const [X, L, Y, READER, DEMAND, NOTHING] = [0, 1, 2, 3, 4, 5];
export const OUTPUTS = [X, READER];

export function growingSystem(seed) {
  const random = randomFrom(seed);
  const pick = (...choices) => choices[random(choices.length)];
  const size = pick(70, 130, 200, 330);
  const relations = Array(NOTHING);
  const add = (definition) => relations.push(definition) - 1;
  const edgesOf = (pairs) => ({
    from: Uint32Array.from(pairs, ([from]) => from),
    to: Uint32Array.from(pairs, ([, to]) => to),
    index: Uint32Array.from(pairs, () => random(2)),
  });
  const matrix = (pairs) => add({ kind: "edges", edges: edgesOf(pairs) });
  const some = (share, make) => Array.from({ length: Math.ceil(share * size) }, make);
  const anywhere = (share) => some(share, () => [random(size), random(size)]);
  /** Leads onwards, and now and then a little back, so that components are many and small. */
  const onwards = (from, reach) => Math.max(0, Math.min(size - 1, from + random(reach) - (random(6) ? 0 : 4)));
  const local = (share) => some(share, () => random(size)).map((from) => [from, onwards(from, 6)]);
  /** Rows too long for a list, each of them at a few vertices. */
  const wide = (share) =>
    some(share, () => random(size - 3)).flatMap((from) => {
      const columns = Array.from({ length: pick(12, 20, 60) }, () => onwards(from, 100));
      return [0, 1, 2].flatMap((offset) => columns.map((to) => [from + offset, to]));
    });
  const sum = (...terms) => ({ kind: "sum", terms });

  matrix([]);
  // A product with NOTHING gives no pair, but keeps the relations in one stratum.
  relations[L] = sum(
    copy(matrix([...local(pick(0.3, 0.8)), ...wide(pick(0, 0.01, 0.04)), ...anywhere(pick(0, 0, 0.05))])),
    product(L, matrix(local(pick(0.1, 0.7)))),
    product(READER, NOTHING),
  );
  relations[Y] = sum(copy(matrix(anywhere(pick(0.05, 0.5)))), product(Y, matrix(anywhere(0.9))), product(X, NOTHING));
  relations[X] = sum(copy(Y), product(L, X));
  if (random(3) === 0) relations[X].terms.push(product(matrix(local(0.2)), X), product(matrix(wide(0.01)), Y));
  if (random(4) === 0) relations[Y].terms.push({ kind: "intersection", left: X, right: pick(L, READER) });
  if (random(4) === 0) relations[L].terms.push({ kind: "difference", left: Y, right: matrix(anywhere(2)) });
  // This makes the rows of X read each other nonlinearly.
  if (random(2) === 0) relations[Y].terms.push(product(matrix(local(pick(0.1, 0.6))), READER));
  relations[READER] = sum(
    pick(product(X, matrix(anywhere(1))), product(matrix([...anywhere(0.5), ...wide(0.02)]), X), {
      kind: "bracket",
      open: edgesOf(anywhere(1)),
      inner: X,
      close: edgesOf(anywhere(1)),
    }),
  );
  const steps = [{ from: matrix(anywhere(0.05)) }, { from: DEMAND, through: matrix(anywhere(1.2)) }];
  relations[DEMAND] = { kind: "reach", steps };
  if (random(3) === 0) relations[X].demand = DEMAND;
  return { size, relations };
}
