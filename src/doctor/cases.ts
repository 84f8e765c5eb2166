// Generated queries whose answers follow from their shape, so that no backend is judged by another.

type Edge = [from: number, label: string, to: number];

export interface Case {
  readonly name: string;
  readonly edges: Edge[];
  readonly grammar: string;
  /** The number of pairs. */
  readonly count: number;
  isPair(from: number, to: number): boolean;
}

const range = (length: number): number[] => Array.from({ length }, (_, at) => at);

/** The lengths must be coprime. Then some aⁿbⁿ joins each vertex of the first cycle to each of the second. */
function twoCycles(as: number, bs: number): Case {
  const onSecond = (at: number): number => (at % bs === 0 ? 0 : as - 1 + at);
  return {
    name: "two cycles",
    edges: [
      ...range(as).map((at): Edge => [at, "a", (at + 1) % as]),
      ...range(bs).map((at): Edge => [onSecond(at), "b", onSecond(at + 1)]),
    ],
    grammar: "S -> a S? b",
    count: as * bs,
    isPair: (from, to) => from < as && (to === 0 || to >= as),
  };
}

/** Vertex 0 is a function. What each caller passes to it comes back to that caller alone. */
const calls = (callers: number): Case => ({
  name: "indexed calls",
  edges: range(callers).flatMap((site): Edge[] => [
    [2 * site + 1, `call_${site}`, 0],
    [0, `ret_${site}`, 2 * site + 2],
  ]),
  grammar: "S -> call_i S? ret_i",
  count: callers,
  isPair: (from, to) => from % 2 === 1 && to === from + 1,
});

const difference = (size: number): Case => ({
  name: "difference",
  edges: range(size - 1).map((at) => [at, "a", at + 1]),
  grammar: "%extended\nS -> a+ - a",
  count: ((size - 1) * (size - 2)) / 2,
  isPair: (from, to) => to > from + 1,
});

/** Edges lead right and down, so a generation is an antidiagonal. The corner has no ancestor, and so no pair. */
function mesh(side: number): Case {
  const generationOf = (vertex: number): number => Math.floor(vertex / side) + (vertex % side);
  const vertices = range(side * side);
  return {
    name: `mesh of side ${side}`,
    edges: [
      ...vertices.filter((at) => at % side < side - 1).map((at): Edge => [at, "e", at + 1]),
      ...vertices.slice(side).map((at): Edge => [at - side, "e", at]),
    ],
    grammar: "S -> ^e S? e",
    count: (2 * side ** 3 + side) / 3 - 1,
    isPair: (from, to) => from > 0 && generationOf(from) === generationOf(to),
  };
}

/** Separate chains that each spell a⁴b⁴. A vertex is paired with its mirror image in its chain. */
function chains(count: number): Case {
  const [depth, size] = [4, 9];
  return {
    name: `${count} chains`,
    edges: range(count * size)
      .filter((at) => at % size < size - 1)
      .map((at) => [at, at % size < depth ? "a" : "b", at + 1]),
    grammar: "S -> a S? b",
    count: count * depth,
    isPair: (from, to) => from % size < depth && to - from === 2 * (depth - (from % size)),
  };
}

/** Small enough for every pair to be compared. */
export const checkedCases = (): Case[] => [twoCycles(7, 8), calls(40), difference(70), mesh(12), chains(30)];

/** A dense family and a sparse one, each from small to large. A case is made only if a backend gets that far. */
export const TIMED_FAMILIES: readonly (readonly (() => Case)[])[] = [
  [32, 96, 192].map((side) => () => mesh(side)),
  [2000, 20_000].map((count) => () => chains(count)),
];
