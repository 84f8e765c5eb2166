// Graphs of many shapes and any size, and grammars that mean something on all of them, in the forms of arbitrary.js.
import { or, seq } from "./arbitrary.js";
import { shuffled, times } from "./random.js";

/** Each gives [from, to] pairs, with a third item where the shape decides the label. */
export const shapes = {
  dag: (size, { below }) =>
    times(2 * size, () => below(size)).map((from) => [from, Math.min(size - 1, from + 1 + below(40))]),
  hierarchy: (size, { below }) => times(1.3 * size, (at) => [1 + (at % (size - 1)), below(1 + (at % (size - 1)))]),
  tree: (size, { below }) =>
    times(size - 1, (at) => [at + 1, Math.max(0, (at >> 1) - below(3))]).flatMap(([child, parent]) => [
      [child, parent],
      [parent, child],
    ]),
  mesh(size) {
    const width = Math.ceil(Math.sqrt(size));
    return times(size, (at) => [...((at + 1) % width ? [[at, at + 1]] : []), [at, at + width]])
      .flat()
      .filter(([, to]) => to < size);
  },
  /** A word of nested brackets, as a parser would be given. */
  line(size, { below, pick }) {
    const open = [];
    return times(size - 1, (at) => {
      if (open.length > 0 && below(2)) return [at, at + 1, open.pop()];
      const index = below(3);
      const [opening, closing] = pick([
        [["a"], ["b"]],
        [["a"], ["b"]],
        [
          ["x_i", index],
          ["y_i", index],
        ],
      ]);
      open.push(closing);
      return [at, at + 1, opening];
    });
  },
  /** A cycle of `a` and one of `b` through vertex 0, where brackets nest as deep as the product of their lengths. */
  cycles(size, { below }) {
    const as = (size >> 1) + below(3);
    const next = (at) => (at === as - 1 || at === size - 1 ? 0 : at + 1);
    return [[0, as, ["b"]], ...times(size, (at) => [at, next(at), [at < as ? "a" : "b"]])];
  },
  /** Small cycles, each with a few edges to later ones. */
  rings: (size, { below }) => [
    ...times(size, (at) => [at, at % 7 === 6 || at === size - 1 ? at - (at % 7) : at + 1]),
    ...times(size / 4, () => below(size)).map((from) => [from, from + below(size - from)]),
  ],
  hubs: (size, { below }) => times(1.5 * size, () => (below(2) ? [below(size), below(6)] : [below(6), below(size)])),
  sparse: (size, { below }) => times(1.5 * size, () => [below(size), below(size)]),
  random: (size, { below }) => times(4 * size, () => [below(size), below(size)]),
  /** Functions of 20 variables. A call site passes an argument and takes a result, under an index of its own. */
  program(size, { below, pick }) {
    const local = (at) => Math.min(size - 1, at - (at % 20) + below(20));
    const statements = times(1.2 * size, (at) => {
      const label = pick([["a"], ["a"], ["a"], ["b"], ["c"], ["x_i", below(4)], ["y_i", below(4)]]);
      return [at % size, local(at % size), label];
    });
    const calls = times(size / 12, (site) => {
      const [caller, callee] = [below(size), below(1 + below(size))];
      return [
        [caller, local(callee), ["x_i", 4 + site]],
        [local(callee), local(caller), ["y_i", 4 + site]],
      ];
    });
    return [...statements, ...calls.flat()];
  },
};

/** How often each label comes. Some rewrites apply only where one label is rare. */
const MIXES = {
  even: { a: 3, b: 3, c: 1, x_i: 2, y_i: 2 },
  skewed: { a: 10, b: 6, c: 2, x_i: 1, y_i: 1 },
  rare: { a: 200, b: 4, c: 1, x_i: 100, y_i: 4 },
};

/**
 * A graph with the vertices 0 to size - 1. The engine numbers vertices as they come, so a first loop at each one, which
 * no grammar walks, gives them either the shape's own order or a shuffled one.
 */
export function graphOfShape(shape, size, random, mix = random.pick(Object.keys(MIXES))) {
  const { below, pick } = random;
  const labels = Object.entries(MIXES[mix]).flatMap(([label, weight]) => Array(weight).fill(label));
  const indexCount = pick([2, 5, 40]);
  const number = times(size, (at) => at);
  if (below(2)) shuffled(number, random);
  const edges = shapes[shape](size, random).map(([from, to, [label, index] = [pick(labels), below(indexCount)]]) =>
    label.endsWith("_i") ? [number[from], label, number[to], index] : [number[from], label, number[to]],
  );
  return { size, edges: [...times(size, (at) => [at, "unused", at]), ...edges] };
}

const star = (body) => ["*", body];
const plus = (body) => ["+", body];
const maybe = (body) => ["?", body];

export const namedGrammars = {
  brackets: { S: or(seq("a", "S", "b"), seq("a", "b")) },
  "brackets below the start": { S: seq(maybe("c"), "N"), N: or(seq("a", "N", "b"), seq("a", "b")) },
  "same generation": { S: or(seq("^a", "S", "a"), seq("^b", "S", "b"), seq("^a", "a"), seq("^b", "b")) },
  dyck: { S: or(seq(), seq("S", "S"), seq("a", "S", "b")) },
  "indexed dyck": { S: star(or("a", seq("x_i", "S", "y_i"))) },
  "partly matched": { S: seq(star(or("M", "y_i")), star(or("M", "x_i"))), M: or("c", seq("x_i", star("M"), "y_i")) },
  "indexed head": { S: or("c", seq("A_i", "y_i")), A_i: or("x_i", seq("A_i", "S"), seq("A_i", "a")) },
  closure: { S: plus(or("a", "b")) },
  squares: { S: or("a", seq("S", "S")) },
  "left recursion": { S: or("b", seq("S", "a")) },
  "rare start": { S: seq("c", star("a")) },
  "rare end": { S: seq(star("a"), "c") },
  stars: { S: seq(star("a"), "b", star(seq("^a", maybe("c")))) },
  chain: { S: seq("a", or("a", "b"), "^a", or("b", "x_i")) },
  "mutual recursion": { S: or(seq("a", "A"), "c"), A: or(seq("B", "b"), "b"), B: or(seq("S", maybe("A")), "^c") },
  alias: {
    S: seq("^b", "V", "b"),
    V: seq(star(seq(maybe("S"), "^a")), maybe("S"), star(seq("a", maybe("S")))),
  },
  "field alias": {
    S: seq(star(seq(maybe("M"), "^a")), maybe(or("M", seq("^x_i", "S", "x_i"))), star(seq("a", maybe("M")))),
    M: seq("^b", "S", "b"),
  },
  "points-to": { S: seq(star(or("a", seq("x_i", "Alias", "y_i"))), "b"), Alias: seq("S", "^S") },
};
