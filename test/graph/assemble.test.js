import fc from "fast-check";
import { expect, test } from "vitest";
import { parseGraph, query } from "../../src/index.js";
import { oracle, pairsOf } from "../support/oracle.js";

/** A label and index as written, with the indexed terminal that matches them and the index that it sees. */
const SPELLINGS = [
  [["load_5"], "load_i", 5],
  [["load_6"], "load_i", 6],
  [["load_i"], "load_i", 0],
  [["load_i", 5], "load_i", 5],
  [["load", 6], "load_i", 6],
  [["load_5", 5], "load_5_i", 5],
  [["load_5", 6], "load_5_i", 6],
  [["load_6", 5], "load_6_i", 5],
  [["load_5_6"], "load_5_i", 6],
  [["store_5"], "store_i", 5],
  [["store_6"], "store_i", 6],
  [["store_5", 6], "store_5_i", 6],
  [["load"], "load", 0],
  [["other"], "other", 0],
];
const vertex = fc.nat(4).map(String);
const graphs = fc.array(fc.tuple(vertex, fc.constantFrom(...SPELLINGS), vertex), {
  minLength: 1,
  size: "medium",
  maxLength: 16,
});
const written = (edges) => edges.map(([from, [[label, ...index]], to]) => [from, label, to, ...index.map(String)]);
const meant = (edges) => edges.map(([from, [, family, index], to]) => [from, family, to, index]);
const check = (property) => fc.assert(fc.asyncProperty(graphs, property), { numRuns: 60 });

test("a label that occurs with and without a separate index matches only its own edges", () =>
  check(async (edges) => {
    const graph = await parseGraph(written(edges));
    expect([...graph.edges()].map((edge) => edge.slice(0, 3).join()).sort()).toEqual(
      written(edges)
        .map((edge) => edge.slice(0, 3).join())
        .sort(),
    );
    expect(pairsOf(await query([...graph.edges()], "S -> load_5_i"))).toEqual(oracle(meant(edges), { S: "load_5_i" }));
    for (const label of ["load", "load_5", "load_6", "store_5"])
      expect(pairsOf(await query(graph, `S -> ${label}`))).toEqual(oracle(written(edges), { S: label }));
  }));

test.each(["load_i", "load_5_i", "load_6_i"])("%s matches only its own family among such labels", (open) =>
  check(async (edges) => {
    const expected = oracle(meant(edges), { S: ["seq", open, ["?", "S"], "store_i"] });
    expect(pairsOf(await query(written(edges), `S -> ${open} S? store_i`))).toEqual(expected);
    const dyck = { S: ["*", ["seq", open, "S", `^${open}`]] };
    expect(pairsOf(await query(written(edges), `S -> (${open} S ^${open})*`))).toEqual(oracle(meant(edges), dyck));
    if (!meant(edges).some(([, family]) => family === open)) return;
    const result = await query(written(edges), `S -> (${open} S ^${open})*`, { algorithm: "bidirected" });
    expect(pairsOf(result)).toEqual(oracle(meant(edges), dyck));
  }),
);
