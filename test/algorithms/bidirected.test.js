import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bidirectedIndex, parseGrammar, query } from "../../src/index.js";
import { or, runs, seq, textOf } from "../support/arbitrary.js";
import { oracle, pairsOf } from "../support/oracle.js";

const bidirected = (edges, grammar) => query(edges, grammar, { algorithm: "bidirected" });
const DYCK = "S -> S S | L S ^L | R S ^R | eps";

/** Each grammar, with the label that a graph must give the reverse of each label that the grammar does not reverse. */
const spellings = [
  [{ S: or(seq("S", "S"), seq("x_i", "S", "^x_i"), seq()) }, {}],
  [{ S: ["*", or(seq("a", "S", "^a"), seq("x_i", "S", "x_r_i"), "c", "^c")] }, {}],
  [{ S: or(seq("S", "S"), seq("^a", ["?", "S"], "a"), seq("b", ["?", "S"], "^b")) }, {}],
  [{ S: or(seq("a", "S", "^a", "S"), seq("^a", "S", "a", "S"), seq()) }, {}],
  [
    { S: or(seq("S", "S"), seq("x_i", "T_i"), seq("a", "S", "b"), "c", seq()), T_i: seq("S", "y_i") },
    { a: "b", b: "a", c: "c", x_i: "y_i", y_i: "x_i" },
  ],
  [{ S: ["+", or(seq("a", ["?", "S"], "b"), "c")] }, { a: "b", b: "a", c: "c" }],
];

const edgesAmong = (size) => {
  const vertex = fc.noBias(fc.nat(size - 1));
  return fc.oneof(
    { arbitrary: fc.tuple(vertex, fc.constantFrom("a", "a", "b", "b", "c"), vertex), weight: 2 },
    fc.tuple(vertex, fc.constantFrom("x_i", "x_i", "y_i"), vertex, fc.nat(1)),
  );
};

const withReverse = ([from, label, to, ...index], reverses) => [
  [from, label, to, ...index],
  ...(reverses[label] ? [[to, reverses[label], from, ...index]] : []),
];

describe("the algorithm", () => {
  test("agrees with the oracle, whether the grammar or the graph has the reverses", () => {
    const graphs = fc
      .integer({ min: 1, max: 40 })
      .chain((size) => fc.array(edgesAmong(size), { maxLength: 2 * size, size: "max" }));
    return fc.assert(
      fc.asyncProperty(graphs, fc.constantFrom(...spellings), async (written, [grammar, reverses]) => {
        const edges = written.flatMap((edge) => withReverse(edge, reverses));
        const result = await bidirected(edges, textOf(grammar));
        const expected = oracle(edges, grammar);
        expect(pairsOf(result).join()).toBe(expected.join());
        expect(result.count).toBe(expected.length);
        for (const [from, , to] of edges) expect(result.has(from, to)).toBe(expected.includes(`${from} ${to}`));
      }),
      runs(300),
    );
  });

  test("counts 10^10 pairs without listing them", async () => {
    const result = await bidirected(
      Array.from({ length: 100_000 }, (_, leaf) => [leaf, "L", "hub"]),
      DYCK,
    );
    expect([result.count, result.has(0, 99_999), result.has(0, "hub")]).toEqual([10 ** 10 + 1, true, false]);
  });

  test("keeps to given sources and targets", async () => {
    const edges = [..."pqr"].flatMap((leaf) => withReverse([leaf, "a", "hub"], { a: "b" }));
    const options = { algorithm: "bidirected", from: ["p", "hub"], to: "q" };
    const result = await query([...edges, ["x", "a", "y"], ["y", "b", "x"]], "S -> (a S b)*", options);
    expect([result.count, pairsOf(result)]).toEqual([1, ["p q"]]);
  });

  test("is what auto picks, but only for a bidirected query with no matrix backend named", async () => {
    const picked = async (edges, grammar, options) => (await query(edges, grammar, options)).algorithm;
    const reversed = withReverse(["u", "a", "v"], { a: "b" });
    expect(await picked([["u", "L", "v"]], DYCK)).toBe("bidirected");
    expect(await picked(reversed, "S -> (a S b)*")).toBe("bidirected");
    expect(await picked(reversed, "S -> (a S b)*", { backend: "wasm" })).toBe("closure");
    expect(await picked(reversed, "S -> (a S a b)*")).toBe("closure");
    expect(await picked([reversed[0], ["v", "b", "w"]], "S -> (a S b)*")).toBe("closure");
  });

  test.each([
    ["u a v", "S -> S S | a S b | eps", "the edge u -[a]-> v has no reverse v -[b]-> u"],
    ["u a v\nv b u\nw b u", "S -> S S | a S b | eps", "the edge w -[b]-> u has no reverse u -[a]-> w"],
    ["u x_7 v\nv y_8 u", "S -> (x_i S y_i)*", "the edge u -[x_i 7]-> v has no reverse v -[y_i 7]-> u"],
    ["u a v\nu c w", "S -> (a S ^a | c)*", "the edge u -[c]-> w has no reverse w -[c]-> u"],
    [
      "u a v",
      "S -> eps | S S\nS -> a S ^a\nS -> a a S ^a",
      'line 3: bidirected cannot take this grammar: the rule "S -> a a S ^a"',
    ],
    ["u a v", "S -> a S? ^a", '"S S" is missing'],
  ])("refuses %j with %j, and says why", async (text, grammar, message) => {
    const edges = text.split("\n").map((edge) => edge.split(" "));
    for (const attempt of [bidirected, bidirectedIndex])
      await expect(attempt(edges, grammar)).rejects.toMatchObject({
        code: "unsuited-algorithm",
        message: expect.stringContaining(message),
      });
  });
});

describe("the dynamic index", () => {
  test("equals a fresh solve after every insertion and deletion", () => {
    // Few vertices make cycles certain. A step toggles an edge of the pool, so that about half are deletions.
    const histories = fc
      .integer({ min: 2, max: 9 })
      .chain((size) =>
        fc.tuple(
          fc.array(edgesAmong(size), { minLength: size, maxLength: 3 * size, size: "max" }),
          fc.nat(size),
          fc.array(fc.noBias(fc.nat(99)), { minLength: 20, maxLength: 40 }),
        ),
      );
    return fc.assert(
      fc.asyncProperty(histories, fc.constantFrom(...spellings), async ([pool, first, steps], [grammar, reverses]) => {
        const usesC = JSON.stringify(grammar).includes('"^c"');
        const both = (edge) => withReverse(edge, usesC ? { c: "c" } : reverses);
        // The index of a label that the grammar does not use tells no edges apart.
        const used = ([, label]) => !label.endsWith("_i") || JSON.stringify(grammar).includes(label);
        const edges = pool.map((edge) => (used(edge) ? edge : [...edge.slice(0, 3), 0]));
        const present = new Map(
          edges
            .slice(0, first)
            .flatMap(both)
            .map((edge) => [edge.join(), edge]),
        );
        const index = await bidirectedIndex([...present.values()], textOf(grammar));
        for (const step of steps) {
          const edge = edges[step % edges.length];
          const isThere = present.has(edge.join());
          const change = isThere ? "delete" : "insert";
          expect([index[change](...edge), index[change](...edge)]).toEqual([true, false]);
          for (const each of both(edge)) isThere ? present.delete(each.join()) : present.set(each.join(), each);
          const expected = oracle([...present.values()], grammar);
          expect([index.count, pairsOf(index).join()]).toEqual([expected.length, expected.join()]);
          expect(index.has(edge[0], edge[2])).toBe(expected.includes(`${edge[0]} ${edge[2]}`));
        }
      }),
      runs(150),
    );
  });

  test("and does so through long histories, from sparse graphs to dense ones", () => {
    const grammar = parseGrammar("S -> (x_i S ^x_i | c | ^c)*");
    const histories = fc
      .tuple(fc.integer({ min: 10, max: 80 }), fc.integer({ min: 1, max: 6 }), fc.constantFrom(1, 2, 3, 6))
      .chain(([size, kinds, degree]) => {
        const [vertex, length] = [fc.noBias(fc.nat(size - 1)), size * degree];
        const opening = fc.tuple(vertex, fc.constant("x_i"), vertex, fc.noBias(fc.nat(kinds - 1)));
        const edge = fc.oneof({ arbitrary: opening, weight: 12 }, fc.tuple(vertex, fc.constant("c"), vertex));
        return fc.tuple(
          fc.uniqueArray(edge, {
            minLength: length,
            maxLength: length,
            selector: ([from, label, to, index]) => [[from, to].sort(), label, index].join(),
          }),
          fc.array(fc.noBias(fc.nat(length - 1)), { minLength: 100, maxLength: 100 }),
        );
      });
    return fc.assert(
      fc.asyncProperty(histories, async ([pool, steps]) => {
        const present = new Set(pool.filter((_, at) => at % 2));
        const index = await bidirectedIndex([...present], grammar);
        for (const edge of steps.map((step) => pool[step])) {
          const change = present.delete(edge) ? "delete" : present.add(edge) && "insert";
          expect(index[change](...edge)).toBe(true);
          const fresh = await bidirected([...present], grammar);
          const row = (answer) => (index.has(edge[0], edge[0]) ? answer.row(edge[0]).sort() : []);
          expect([index.count, row(index)]).toEqual([fresh.count, row(fresh)]);
        }
      }),
      runs(15),
    );
  });

  test("does not let a cycle support a merge whose cause is gone", async () => {
    const closing = [
      ["w", "L", "u"],
      ["w", "L", "v"],
      ["u", "R", "u"],
      ["v", "R", "v"],
    ];
    const index = await bidirectedIndex(closing, "S -> S S | ^L S L | ^R S R | eps");
    expect(index.has("u", "v")).toBe(true);
    index.delete("w", "L", "v");
    expect([index.has("u", "v"), index.count]).toEqual([false, 3]);
  });

  test("a merge and a split run down a chain of 20,000 classes", async () => {
    const chain = (name) => Array.from({ length: 20_000 }, (_, at) => [name + (at + 1), "L", name + at]);
    const index = await bidirectedIndex([...chain("p"), ...chain("q"), ["p0", "R", "end"]], DYCK);
    index.insert("q0", "R", "end");
    expect(index.row("p20000").sort()).toEqual(["p20000", "q20000"]);
    index.delete("p0", "R", "end");
    expect([index.row("p20000"), index.count]).toEqual([["p20000"], 40_003]);
  });

  test("reads every spelling of an index alike, and starts from no edges", async () => {
    const index = await bidirectedIndex([], "S -> (f_i S ^f_i)*");
    expect([
      index.insert("u", "f_5", "x"),
      index.insert("u", "f_i", "x", "05"),
      index.insert("v", "f", "x", 5),
    ]).toEqual([true, false, true]);
    expect([index.has("u", "v"), index.delete("v", "f_i_5", "x"), index.has("u", "v")]).toEqual([true, true, false]);
    expect(() => index.insert(["u", "f_5", "x"])).toThrow(/three arguments/);
    expect(() => index.has(["u", "v"])).toThrow(/a vertex must be a string or a number/);
  });

  test("refuses a grammar that gives a label two reverses", () =>
    expect(bidirectedIndex([], "S -> (a S b | c S ^b)*")).rejects.toThrow(/pairs "b" with both/));
});
