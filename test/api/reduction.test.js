import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { query, reduceToDyck } from "../../src/index.js";
import { grammars, runs, smallGraphs, textOf } from "../support/arbitrary.js";
import { cfpq, folderWith } from "../support/cli.js";
import { oracle, pairsOf } from "../support/oracle.js";

test.each([false, true])("with manyKinds %s, the Dyck query's answer maps back to the query's", (manyKinds) =>
  fc.assert(
    fc.asyncProperty(smallGraphs, grammars, async (edges, grammar) => {
      const reduction = await reduceToDyck(edges, textOf(grammar), { manyKinds });
      const balanced = await query(reduction.edges, reduction.grammar);
      const pairs = Array.from(balanced, (pair) => reduction.originalPair(...pair)).filter((pair) => pair);
      expect(pairsOf(pairs)).toEqual(oracle(edges, grammar));
      const labels = [...new Set(Array.from(reduction.edges, ([, label]) => label))];
      expect(labels.join(" ")).toMatch(manyKinds ? /^((open|close)_\d+ ?)+$/ : /^((open|close)_[01] ?)+$/);
    }),
    runs(40),
  ),
);

const files = {
  "graph.txt": "ann a bob\nbob c cat\ncat c cat\ncat b dan\n",
  "grammar.cfg": "S -> a S b | a C b\nC -> c | C c\n",
};

test.each([[[]], [["--many-kinds"]]])("cfpq reduce %j writes a query that cfpq can answer", (flags) => {
  const folder = folderWith(files);
  expect(cfpq(folder, ["reduce", "graph.txt", "grammar.cfg", "out", ...flags])).toMatchObject({
    status: 0,
    stderr: "",
  });
  const table = readFileSync(join(folder, "out/dyck-vertices.tsv"), "utf8");
  expect(table).toBe("name\tfrom\tto\nann\t4\t0\nbob\t5\t1\ncat\t6\t2\ndan\t7\t3\n");
  const { stdout } = cfpq(folder, ["query", "out/dyck-graph.txt", "out/dyck-grammar.cfg"]);
  expect(stdout.match(/^[4-7]\t[0-3]$/gm)).toEqual(["4\t3"]);
});

test("cfpq reduce never writes over its input", () => {
  const folder = folderWith({ ...files, "dyck-graph.txt": files["graph.txt"] });
  const over = cfpq(folder, ["reduce", "dyck-graph.txt", "grammar.cfg", "."]);
  expect(over).toMatchObject({ status: 2, stderr: expect.stringContaining("one of the inputs") });
  const into = cfpq(folder, ["reduce", "graph.txt", "grammar.cfg", "graph.txt"]);
  expect(into).toMatchObject({ status: 2, stderr: expect.stringContaining("cannot make this folder") });
});
