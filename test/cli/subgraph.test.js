import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cfpq, folderWith } from "../support/cli.js";

const FILES = {
  "graph.txt": "x o store_i f\no p call_i 1\np r load_i f\nr y ret_i 1\nr z ret_i 2\n",
  "calls.cfg": "S -> (call_i S? ret_i | store_i | load_i)+",
  "fields.cfg": "S -> (store_i S? load_i | call_i | ret_i)+",
  "clean.txt": "p\n",
};
const HEADER = "from\tlabel\tto\tindex\n";
const MATCHED = "x\tstore_i\to\tf\no\tcall_i\tp\t1\np\tload_i\tr\tf\nr\tret_i\ty\t1\n";

test("subgraph writes edges, their count, or JSON", () => {
  const run = (...flags) => cfpq(folderWith(FILES), ["subgraph", "graph.txt", "calls.cfg", ...flags]);
  expect(run()).toEqual({ status: 0, stdout: HEADER + MATCHED, stderr: "" });
  expect(run("--count", "--avoid", "y").stdout).toBe("2\n");
  expect(JSON.parse(run("--json", "--to", "o", "--backend", "js").stdout)).toMatchObject({
    count: 1,
    backend: "js",
    solveMs: expect.any(Number),
    edges: [{ from: "x", label: "store_i", to: "o", index: "f" }],
  });
});

test.each(["csv", "gv", "json"])("a subgraph in a .%s file is read back", (extension) => {
  const folder = folderWith(FILES);
  cfpq(folder, ["subgraph", "graph.txt", "calls.cfg", "-o", `part.${extension}`]);
  expect(cfpq(folder, ["subgraph", `part.${extension}`, "-e", "."]).stdout).toBe(HEADER + MATCHED);
});

test("forest --subgraph lists the same edges as the parser does", () => {
  const run = (...flags) =>
    cfpq(folderWith(FILES), ["forest", "graph.txt", "calls.cfg", "--subgraph", ...flags]).stdout;
  expect([run(), run("--algorithm", "gll")]).toEqual([MATCHED, MATCHED]);
});

test("refine writes the pairs, and the remaining edges", () => {
  const folder = folderWith(FILES);
  const run = (...flags) => cfpq(folder, ["refine", "graph.txt", "calls.cfg", "fields.cfg", ...flags]);
  expect(run("--subgraph", "left.tsv")).toEqual({ status: 0, stdout: "x\ty\n", stderr: "" });
  expect(readFileSync(join(folder, "left.tsv"), "utf8")).toBe(HEADER + MATCHED);
  expect(JSON.parse(run("--json", "--from", "x").stdout)).toMatchObject({ count: 1, pairs: [["x", "y"]] });
  expect(run("--subgraph", "fields.cfg")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/one of the inputs/),
  });
  expect(run("--subgraph", "-")).toMatchObject({ status: 2, stderr: expect.stringMatching(/a file of its own/) });
});

test("refine takes expressions and sets", () => {
  const flags = ["refine", "graph.txt", "-e", ". .", "(. [!Clean])+", "--set", "Clean=clean.txt", "--count-by", "from"];
  expect(cfpq(folderWith(FILES), flags)).toEqual({ status: 0, stdout: "p\t2\n", stderr: "" });
});
