// Random grammars and graphs, in forms of the tests' own, so that the oracle shares no code with the product.
//
// A grammar is { head: body }, and its start symbol is S. A body is a symbol such as "a", "^a" or "A_i", or
// [operator, ...bodies] with one of the operators "seq", "|", "*", "+" and "?". An edge is [from, label, to, index?].
import fc from "fast-check";

/** The parameters of a property test of about `count` cases. */
export function runs(count) {
  const numRuns = Math.ceil(count * Number(process.env.RUNS ?? 1));
  // fast-check passes a property that it never tried.
  if (!(numRuns >= 1)) throw new Error(`a property test needs at least one case, not ${numRuns}`);
  return { numRuns };
}

export const seq = (...items) => ["seq", ...items];
export const or = (...items) => ["|", ...items];

function bodies(symbols, depth) {
  const symbol = fc.constantFrom(...symbols);
  if (depth === 0) return symbol;
  const part = fc.oneof({ arbitrary: symbol, weight: 3 }, { arbitrary: bodies(symbols, depth - 1), weight: 1 });
  const list = (operator, minLength, maxLength) =>
    fc.array(part, { minLength, maxLength }).map((parts) => [operator, ...parts]);
  return fc.oneof(symbol, fc.constant(["seq"]), { arbitrary: list("seq", 2, 4), weight: 6 }, list("|", 2, 3), {
    arbitrary: fc.tuple(fc.constantFrom("*", "+", "?"), part),
    weight: 2,
  });
}

function grammarsOver(heads, terminals) {
  const rules = fc
    .array(bodies([...heads, ...terminals], 2), { minLength: 1, maxLength: 3 })
    .map((options) => ["|", ...options]);
  return fc.record(Object.fromEntries(heads.map((head) => [head, rules])));
}

/** With the empty word, unit cycles, left recursion and reverse edges. */
export const plainGrammars = fc.oneof(
  grammarsOver(["S"], ["a", "b"]),
  grammarsOver(["S", "A", "B"], ["a", "b", "a", "b", "^a", "c"]),
);
export const indexedGrammars = fc.oneof(
  grammarsOver(["S", "A"], ["a", "x_i", "y_i", "^x_i"]),
  grammarsOver(["S", "A", "B_i"], ["a", "^b", "x_i", "y_i", "x_i", "y_r_i"]),
);
export const grammars = fc.oneof(plainGrammars, indexedGrammars);

export function textOf(grammar) {
  const print = (body) => {
    if (typeof body === "string") return body;
    const [operator, ...parts] = body;
    const items = parts.map((part) => (typeof part === "string" ? part : `(${print(part)})`));
    if (operator === "seq") return items.join(" ") || "eps";
    return operator === "|" ? items.join(" | ") : items[0] + operator;
  };
  return Object.entries(grammar)
    .map(([head, body]) => `${head} -> ${print(body)}\n`)
    .join("");
}

/** Graphs of exactly `size` vertices, named and numbered from 0, with up to `maxEdges` edges that a grammar can use. */
export function graphsOf(size, maxEdges = 3 * size, minEdges = 0) {
  const vertex = fc.noBias(fc.nat(size - 1));
  const edge = fc.oneof(
    { arbitrary: fc.tuple(vertex, fc.constantFrom("a", "a", "b", "b", "c"), vertex), weight: 3 },
    { arbitrary: fc.tuple(vertex, fc.constantFrom("x_i", "y_i"), vertex, fc.nat(2)), weight: 2 },
  );
  const everyVertex = Array.from({ length: size }, (_, name) => [name, "unused", name]);
  return fc
    .array(edge, { minLength: minEdges, maxLength: maxEdges, size: "max" })
    .map((edges) => [...everyVertex, ...edges]);
}

export const smallGraphs = fc.integer({ min: 1, max: 12 }).chain((size) => graphsOf(size, 4 * size));
/** Sizes on either side of a word and of a block. */
export const boundaryGraphs = fc
  .constantFrom(31, 32, 33, 63, 64, 65, 127, 128, 129, 255, 257)
  .chain((size) => graphsOf(size, 5 * size, size));
