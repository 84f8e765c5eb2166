// What each pass makes of a small grammar. test/algorithms/closure.test.js checks that the answers stay right.
import { describe, expect, test } from "vitest";
import { strataOf } from "../../src/backends/system.js";
import { compile } from "../../src/compiler/compile.js";
import { eliminate } from "../../src/compiler/eliminate.js";
import { emit } from "../../src/compiler/emit.js";
import { factor } from "../../src/compiler/factor.js";
import { Formulas } from "../../src/compiler/formula.js";
import { printEquations, printFormula } from "../../src/compiler/print.js";
import { singleBrackets } from "../../src/compiler/single-bracket.js";
import { Translation } from "../../src/compiler/translate.js";
import { parseGrammar, parseGraph } from "../../src/index.js";
import { line } from "../support/graphs.js";

const EDGES = [...line("abcdefgh"), [0, "x_i", 1, 0], [1, "y_i", 2, 0], [1, "back", 0]];

/** The equations after translation and these passes. */
async function after(text, ...passes) {
  const formulas = new Formulas();
  const translation = new Translation(await parseGraph(EDGES), parseGrammar(text), formulas);
  const outputs = [translation.variableOf("S")];
  translation.defineAll([]);
  for (const pass of passes) pass(formulas, translation.definitions, outputs);
  return printEquations(outputs, translation.definitions);
}

const compiled = async (text, options, edges = EDGES) =>
  compile({ graph: await parseGraph(edges), grammar: parseGrammar(text) }, options);
const printed = ({ outputs, definitions }) => printEquations(outputs, definitions);

test.each([
  ["S -> a S? ^b", ["S = a S? ^b"]],
  ["S -> a+ | missing S", ["S = a* a"]],
  ["S -> missing", ["S = <nothing>"]],
  ["S -> A_i y_i\nA_i -> x_i S", ["S = x_i S y_i"]],
  ["S -> x_i y_i x_i", ["S = <up> x_i y_i x_i <down>"]],
])("translate: %j", async (text, equations) => expect(await after(text)).toEqual(equations));

test.each([
  ["S -> a S | b", ["S = a* b"]],
  ["S -> S a | b", ["S = b a*"]],
  ["S -> S S | a", ["S = a* a"]],
  ["S -> A T | b\nA -> a\nT -> c S", ["S = (a c)* b"]],
  ["S -> a T\nT -> S b | b", ["S = a (b | S b)"]],
])("eliminate: %j", async (text, equations) => expect(await after(text, eliminate)).toEqual(equations));

test.each([
  ["S -> a S b | a b", ["S = a S? b"]],
  ["S -> a c | b c", ["S = (a | b) c"]],
  ["S -> a S b | c S d | e S f | g S h", ["S = {a, c, e, g}_i S {b, d, f, h}_i"]],
])("factor: %j", async (text, equations) => expect(await after(text, factor)).toEqual(equations));

describe("loopless", () => {
  const equationOf = async (back) => printed(await compiled(`S -> a (c S?)* ${back}`))[0];

  test.each(["^a", "back"])("marks an optional relation that comes back along its first edges, as %s", async (back) =>
    expect(await equationOf(back)).toBe(`S = a (c loopless(S)?)* ${back}`),
  );

  test("is not misled by other edges that are as many", async () =>
    expect(await equationOf("b")).toBe("S = a (c S?)* b"));

  test("marks only optional uses, and leaves a single bracket whole", async () => {
    expect(printed(await compiled("S -> a S? c S ^a"))).toEqual(["S = a loopless(S)? c S ^a"]);
    expect(printed(await compiled("S -> a S? ^a"))).toEqual(["S = a S? ^a"]);
  });
});

test.each([
  ["S -> a S b | c", [["S", "a", "b", "c"]]],
  ["S -> T T\nT -> a T? b", [["T", "a", "b", "a b"]]],
  ["S -> A B\nA -> a B b | c\nB -> d A e", [["B", "d a", "b e", "d c e"]]],
  [
    "S -> T S? c T\nT -> a T b | d",
    [
      ["T", "a", "b", "d"],
      ["S", "T", "c T", "T c T"],
    ],
  ],
  ["S -> a S b S c | d", []],
  ["S -> x_i S? y_i", []],
])("single brackets: %j", async (text, expected) => {
  const program = await compiled(text);
  const found = Array.from(singleBrackets(program, program.outputs), (its) => its.flat().map(printFormula));
  expect(found).toEqual(expected);
});

test.each([
  ["S -> n e*", ["^e* ^n"]],
  ["S -> e T S? e\nT -> n (e e)*", ["(^e ^e)* ^n"]],
  ["S -> n (x_i S? y_i)*", []],
  ["S -> n T*\nT -> x_i T? y_i", ["^T* ^n"]],
  ["S -> n e* n", []],
  ["S -> e e*", []],
])("reverse: %j", async (text, expected) => {
  const edges = [...line("e".repeat(5000)), [0, "n", 1], [0, "x_i", 1, 0], [1, "y_i", 2, 0]];
  const { reversals } = await compiled(text, { mayReverse: true }, edges);
  expect([...reversals.values()].map(printFormula)).toEqual(expected);
});

describe("emit", () => {
  /** The sums that the outputs need, with #0 for the first. */
  function sumsOf({ system, outputs }) {
    const sums = strataOf(system, outputs)
      .flat()
      .filter((at) => system.relations[at].kind === "sum");
    const name = (at) => {
      const { kind, edges } = system.relations[at];
      return kind === "sum" ? `#${sums.indexOf(at)}` : kind === "edges" ? (edges.name ?? "mask") : kind;
    };
    const term = ({ kind, source, left, right, inner }) =>
      kind === "copy" ? name(source) : kind === "product" ? `${name(left)}·${name(right)}` : `[${name(inner)}]`;
    return sums.map((at) => system.relations[at].terms.map(term).join(" + "));
  }

  test.each([
    ["S -> a b c", ["b·c", "a·#0"]],
    ["S -> a* b", ["b + a·#0"]],
    ["S -> a S? b", ["b + #1·b", "a·#0"]],
    ["S -> x_i a y_i", ["a·mask", "[#0]"]],
    ["S -> a* b c", ["b·c + a·#0"]],
  ])("%j", async (text, sums) => {
    const program = await compiled(text);
    expect(sumsOf(emit(program, program.outputs))).toEqual(sums);
  });

  test.each([
    ["S -> a*", true],
    ["S -> (a | b c)+", true],
    ["S -> S S | a S b | c", true],
    ["S -> a* b", false],
  ])("the closure of %j is known to be transitive: %s", async (text, isTransitive) => {
    const program = await compiled(text);
    const { system, outputs } = emit(program, program.outputs);
    expect(system.relations[outputs[0]].isTransitive).toBe(isTransitive);
  });

  test("outputs share their relations, and an input is the matrix given for it", async () => {
    const program = await compiled("S -> a T\nT -> b U\nU -> c", { outputs: ["S", "T"], inputs: ["U"] });
    const known = new Map([[program.inputs[0], { size: program.size }]]);
    expect(sumsOf(emit(program, program.outputs, known))).toEqual(["b·matrix", "a·#0"]);
  });
});
