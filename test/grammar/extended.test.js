import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { findForest, findPath, normalForm, parseGrammar, printGrammar, query, queryEach } from "../../src/index.js";
import { graphsOf, runs } from "../support/arbitrary.js";
import { backendNames } from "../support/backends.js";
import { EARLIER, extendedGrammars, extendedText, pathGrammars } from "../support/extended.js";
import { line } from "../support/graphs.js";
import { oracle, pairsOf } from "../support/oracle.js";

const EXTENDED = { grammarFormat: "extended" };
const NESTED = line("aabb");
const pairs = async (graph, text, options) => pairsOf(await query(graph, text, { ...EXTENDED, ...options })).join(", ");
const cycle = (length) => Array.from({ length }, (_, vertex) => [vertex, "a", (vertex + 1) % length]);

/** A graph, and a set of its vertices for the tests. */
const casesOf = (most) =>
  fc.integer({ min: 1, max: most }).chain((size) => {
    const some = fc.uniqueArray(fc.nat(size - 1), { minLength: 1, maxLength: 10, size: "max" });
    return fc.record({ edges: graphsOf(size, 4 * size, size), T: some, from: some, to: some });
  });
const expectedOf = ({ edges, T }, grammar) => oracle(edges, grammar, "S", { sets: { T }, earlier: EARLIER });

describe.each(backendNames)("random grammars on %s agree with the oracle", (backend) => {
  const share = { webgpu: 1 / 25, js: 1 / 2 }[backend] ?? 1;

  test("for all pairs", () =>
    fc.assert(
      fc.asyncProperty(casesOf(9), extendedGrammars, async (given, grammar) => {
        const result = await query(given.edges, extendedText(grammar), { backend, sets: { T: given.T } });
        expect(pairsOf(result).join()).toBe(expectedOf(given, grammar).join());
      }),
      runs(200 * share),
    ));

  test("from and to chosen vertices", () =>
    fc.assert(
      fc.asyncProperty(casesOf(14), extendedGrammars, fc.nat(2), async (given, grammar, kept) => {
        const { from, to } = { ...given, ...[{}, { from: undefined }, { to: undefined }][kept] };
        const isKept = ([source, target]) => (from?.includes(+source) ?? true) && (to?.includes(+target) ?? true);
        const result = await query(given.edges, extendedText(grammar), { backend, from, to, sets: { T: given.T } });
        const expected = expectedOf(given, grammar).filter((pair) => isKept(pair.split(" ")));
        expect(pairsOf(result).join()).toBe(expected.join());
      }),
      runs(150 * share),
    ));
});

test("a printed grammar, and its normal form, have the same pairs", () =>
  fc.assert(
    fc.asyncProperty(casesOf(6), extendedGrammars, pathGrammars, async (given, grammar, simple) => {
      const answer = async (text) => pairsOf(await query(given.edges, text, { sets: { T: given.T } }));
      const printed = printGrammar(parseGrammar(extendedText(grammar)));
      expect(await answer(printed)).toEqual(expectedOf(given, grammar));
      expect(await answer(printGrammar(normalForm(extendedText(simple))))).toEqual(expectedOf(given, simple));
    }),
    runs(60),
  ));

test("small graphs that are solved together each keep their own labels and sets", () =>
  fc.assert(
    fc.asyncProperty(fc.array(casesOf(5), { minLength: 2, maxLength: 3 }), extendedGrammars, async (all, grammar) => {
      const graphs = all.map(({ edges }) => edges);
      const results = await queryEach(graphs, extendedText(grammar), { sets: { T: [0] } });
      expect(results.map(pairsOf)).toEqual(graphs.map((edges) => expectedOf({ edges, T: [0] }, grammar)));
    }),
    runs(30),
  ));

describe('without "&" and "-"', () => {
  test.each(["gll", "dyck-reduction"])("%s agrees with the oracle", (algorithm) =>
    fc.assert(
      fc.asyncProperty(casesOf(5), pathGrammars, async (given, grammar) => {
        const result = await query(given.edges, extendedText(grammar), { algorithm, sets: { T: given.T } });
        expect(pairsOf(result)).toEqual(expectedOf(given, grammar));
      }),
      runs(algorithm === "gll" ? 100 : 15),
    ),
  );

  test("each pair has a distance, a path of that length along the graph's edges, and a root in the forest", () =>
    fc.assert(
      fc.asyncProperty(casesOf(4), pathGrammars, async (given, grammar) => {
        const [text, options] = [extendedText(grammar), { sets: { T: given.T } }];
        const result = await query(given.edges, text, options);
        const distances = [...(await result.distances())];
        const expected = expectedOf(given, grammar);
        expect(pairsOf(distances.map(([from, to]) => [from, to]))).toEqual(expected);
        expect((await findForest(given.edges, text, options)).toJSON().roots).toHaveLength(expected.length);
        const present = new Set(given.edges.map(String));
        for (const [from, to, length] of distances) {
          const walked = [...(await findPath(given.edges, text, from, to, { ...options, shortest: true }))];
          expect(walked).toHaveLength(length);
          expect([from, ...walked.map((edge) => edge[2])]).toEqual([...walked.map((edge) => edge[0]), to]);
          const forwards = walked.map(([u, label, v, ...index]) =>
            label[0] === "^" ? [v, label.slice(1), u, ...index] : [u, label, v, ...index],
          );
          expect(forwards.filter((edge) => !present.has(String(edge)))).toEqual([]);
        }
      }),
      runs(25),
    ));

  test("a vertex test adds no edge to a path, and turns it aside", async () => {
    const edges = "in clean step\nclean out step\nin x step\nx y step\ny out step\n";
    const options = { ...EXTENDED, sets: { Clean: ["clean"] }, shortest: true };
    const path = await findPath(edges, "(step [!Clean])+", "in", "out", options);
    expect([...path].map(([, , to]) => to)).toEqual(["x", "y", "out"]);
    expect((await findPath(edges, "step [Clean] step", "in", "out", options)).length).toBe(2);
  });

  test("a path that needs the matrices' help keeps to its tests too", async () => {
    const size = 60;
    const edges = Array.from({ length: size * size }, (_, at) => [
      at % size,
      at % 7 ? "o" : "c",
      Math.floor(at / size),
    ]);
    edges.push(
      [0, "c", "wrong"],
      [1, "c", "right"],
      ["wrong", "z", "end"],
      ["right", "y", "near"],
      ["near", "z", "end"],
    );
    const text = "S -> D [!Bad] y? z; D -> o D c | D D | o c";
    const path = await findPath(edges, text, 5, "end", { ...EXTENDED, sets: { Bad: ["wrong"] } });
    expect([...path].slice(-2).map(([from]) => from)).toEqual(["right", "near"]);
  });

  test.each([
    ["linear", "S -> !b S? !a", "0 4, 1 3"],
    ["sign-closure", "S -> S S | !b S !a | eps", "0 0, 0 4, 1 1, 1 3, 2 2, 3 3, 4 4"],
    ["bidirected", "S -> S S | !b S ^!b | eps", "0 0, 1 1, 2 2, 3 3, 4 4"],
  ])("%s takes negated sets", async (algorithm, text, expected) => {
    expect(await pairs(NESTED, text, { algorithm })).toBe(expected);
  });

  test("two negated sets are not each other's reverse", async () => {
    const text = "S -> S S | !a S ^!b | eps";
    await expect(pairs(NESTED, text, { algorithm: "bidirected" })).rejects.toThrow(/has no reverse/);
  });
});

describe('"&" and "-" are refused by name', () => {
  test.each(["linear", "bidirected", "sign-closure", "circuit", "grid", "dyck-reduction", "gll"])(
    "by %s",
    (algorithm) =>
      expect(pairs(NESTED, "S -> T\nT -> a & b", { algorithm })).rejects.toMatchObject({
        code: "unsuited-algorithm",
        message: expect.stringMatching(new RegExp(`^line 2: ${algorithm} cannot .*intersection \\("&"\\)`)),
      }),
  );

  test("by paths, distances, forests and the normal form", async () => {
    const text = "%extended\na - b";
    const refusal = /difference \("-"\)/;
    await expect(findPath(NESTED, text, 0, 1)).rejects.toThrow(refusal);
    await expect((await query(NESTED, text)).distances()).rejects.toThrow(refusal);
    await expect(findForest(NESTED, text)).rejects.toThrow(refusal);
    expect(() => normalForm(text)).toThrow(refusal);
  });
});

test("a closure that is solved backwards keeps the sides of its difference", async () => {
  const edges = [...line("e".repeat(5000)), ["source", "n", 4990], [4995, "cut", 4996]];
  const ends = [4990, 4991, 4992, 4993, 4994, 4995].map((end) => `source ${end}`);
  expect(await pairs(edges, "n ((e & .) - cut)*", { backend: "js" })).toBe(ends.join(", "));
});

describe("bounded repetition", () => {
  test.each([
    ["a{1000000000}", 10 ** 9 % 7],
    ["(a{1000}){1000}", 10 ** 6 % 7],
    ["^a{999999999}", 7 - (999999999 % 7)],
  ])("%s goes round a cycle of 7", async (text, end) => {
    expect(await pairs(cycle(7), text, { from: 0 })).toBe(`0 ${end}`);
    expect((await query(cycle(7), text, EXTENDED)).has(0, end)).toBe(true);
  });

  test("its path has the exact length", async () => {
    expect((await findPath(cycle(7), "a{1000000000}", 0, 10 ** 9 % 7, EXTENDED)).length).toBe(10 ** 9);
  });

  test("every count between the bounds is taken, and no other", async () => {
    const edges = line("a".repeat(45));
    for (let least = 0; least < 20; least += 3)
      for (let most = least; most < 44; most += 2) {
        const ends = Array.from(await query(edges, `a{${least},${most}}`, { ...EXTENDED, from: 0 }), ([, to]) => +to);
        expect(ends).toEqual(Array.from({ length: most - least + 1 }, (_, at) => least + at));
      }
  });

  test("its rules grow with the logarithm of the bound", () => {
    expect(parseGrammar("a{123456789,987654321}", EXTENDED).rules.length).toBeLessThan(35);
  });
});

describe("the extended syntax", () => {
  const INDEXED = "0 1 load_i query\n0 2 load_i body\n0 3 load_i 7\n";

  test.each([
    ["a/b | b/b", NESTED, "1 3, 2 4"],
    ["S -> a T; T -> a b", NESTED, "0 3"],
    ["a a | a+ - a a & a", NESTED, "0 1, 0 2, 1 2"],
    ["S -> a+\n  - a\n  | b b", NESTED, "0 2, 2 4"],
    ["a{,1} b{2,}", NESTED, "1 4, 2 4"],
    ["S", "0 1 S\n", "0 1"],
    ['"." .', "0 1 .\n1 2 b\n2 3 b\n", "0 2"],
    ["is-a v1.2 a&b", "0 1 is-a\n1 2 v1.2\n2 3 a&b\n", "0 3"],
    ["load_i=query", INDEXED, "0 1"],
    ['^load_i="body" load_i=007', INDEXED, "2 3"],
    ["!load_i=query", INDEXED, "0 2, 0 3"],
    ["S -> x_i y_i\nx_i=2 -> a", "0 1 a\n1 2 y_2\n1 3 y_1\n5 1 x_1\n", "0 2, 5 3"],
    ["PREFIX x: <http://e/> x:p/x:a\\/b", "0 1 http://e/p\n1 2 http://e/a/b\n", "0 2"],
    ["BASE <http://e/f/>\n<../p>", "0 1 http://e/p\n", "0 1"],
    ["SELECT DISTINCT ?y ?x WHERE {\n ?x a/b ?y . # last\n}", NESTED, "3 1"],
  ])("reads %j", async (text, graph, expected) => {
    const warnings = [];
    expect(await pairs(graph, text, { onWarning: (warning) => warnings.push(warning) })).toBe(expected);
    expect(warnings).toEqual([]);
    expect(await pairs(graph, printGrammar(parseGrammar(text, EXTENDED)))).toBe(expected);
  });

  test('"a" is a label if the graph has one, and otherwise rdf:type', async () => {
    const type = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
    const graphWith = (label) => [
      [0, type, 1],
      [1, label, 2],
    ];
    expect(await pairs(graphWith("http://e/a"), "a")).toBe("0 1");
    expect(await pairs(graphWith("a"), "a")).toBe("1 2");
  });

  test.each(["a/b", "!x", ".", "&", "-", "[v]", "x{2}", "x_i=1"])(
    "leaves %s a label in a plain grammar",
    async (label) => {
      expect(
        pairsOf(
          await query(
            [
              [0, label, 1],
              [1, "x", 2],
            ],
            `S -> ${label}`,
          ),
        ),
      ).toEqual(["0 1"]);
    },
  );

  test.each([
    ["S -> a - S", 1, /depends on the rule's head "S"/],
    ["S -> a T\nT -> b - (^S){2}", 2, /head "T", through "S"/],
    ["a{3,2}", 1, /wrong way round; write "\{2,3\}"/],
    ["a{1000000001}", 1, /limit of 1000000000/],
    ["a {b}", 1, /no repetition/],
    ["a{2", 1, /"\{" is unpaired/],
    [`a${"{2}".repeat(300)}`, 1, /nest more than 200/],
    ["a [ b c ]", 1, /no vertex test/],
    ["a /", 1, /"\/" needs a symbol/],
    ["a &", 1, /on each side/],
    ["(a)-(b)", 1, /between spaces/],
    ["(a).(b)", 1, /"\." is any edge/],
    ["S -> !T\nT -> a", 1, /"!" takes labels/],
    ["!(a b)", 1, /parted by "\|"/],
    ["x_i=", 1, /such as "load_i=5"/],
    ["S -> a\n%extended", 2, /before the first rule/],
    ["PREFIX x: http://e/\nx:p", 1, /prefix is declared as/],
    ["SELECT ?x WHERE { ?x a ?y . ?y b ?z }", 1, /only "SELECT \?x \?y/],
  ])("refuses %j", (text, line, message) => {
    expect(() => parseGrammar(text, EXTENDED)).toThrow(
      expect.objectContaining({ code: "bad-grammar", line, message: expect.stringMatching(message) }),
    );
  });

  test("limits what repetitions are written out to", () => {
    const text = Array.from({ length: 9000 }, (_, at) => `x${at}{5,999999999}`).join(" ");
    expect(() => parseGrammar(text, EXTENDED)).toThrow(expect.objectContaining({ code: "limit" }));
  });

  test("needs each set that it tests, of vertices that the graph has", async () => {
    await expect(pairs(NESTED, "a\n[Clean]")).rejects.toThrow(/the set "Clean" is not given/);
    await expect(pairs(NESTED, "[T]", { sets: { T: [9] } })).rejects.toMatchObject({ code: "unknown-vertex" });
    expect(await pairs(NESTED, "[T] a", { sets: { T: [] } })).toBe("");
  });
});
