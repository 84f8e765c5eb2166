import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { bin, cfpq, folderWith, root, startCfpq } from "../support/cli.js";
import { cycle, line, SLOW_ON_TWO_CYCLES, twoCycles } from "../support/graphs.js";

const text = (edges) => edges.map((edge) => `${edge.join(" ")}\n`).join("");
const inputs = (files) =>
  folderWith({ graph: text(line("aabb")), grammar: "S -> a S? b\nA -> a a\n%start S", ...files });

test("query lists, counts, and reports", () => {
  const folder = inputs();
  const run = (...flags) => cfpq(folder, ["query", "graph", "grammar", ...flags]);
  expect(run()).toEqual({ status: 0, stdout: "0\t4\n1\t3\n", stderr: "" });
  expect(run("--count").stdout).toBe("2\n");
  expect(run("--start", "A").stdout).toBe("0\t2\n");
  expect(run("--columns", "to,label,from", "--start", "A").stdout).toBe("2\t0\n");
  const figures = {
    count: 2,
    algorithm: "closure",
    rounds: expect.any(Number),
    loadMs: expect.any(Number),
    solveMs: expect.any(Number),
  };
  expect(JSON.parse(run("--json", "--backend", "js").stdout)).toEqual({
    ...figures,
    backend: "js",
    pairs: [
      ["0", "4"],
      ["1", "3"],
    ],
  });
  expect(JSON.parse(run("--json", "--count").stdout)).toEqual({ ...figures, backend: "wasm" });
});

test("--help and --version", () => {
  expect(cfpq(root, ["--version"])).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  expect(cfpq(root, ["query", "--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("--count") });
});

test.each([
  [["missing", "grammar"], {}, /missing: no such file/],
  [["graph", "grammar"], { graph: "0 a 1\n1 a\n" }, /graph:2: /],
  [["graph", "grammar"], { grammar: "\nS -> (a" }, /grammar:2: "\(" is never closed/],
  [["graph", "grammar", "--start", "T"], {}, /grammar: the start symbol "T" heads no rule/],
  [["graph", "grammar", "--backend", "cuda"], {}, /cuda/],
  [["graph", "grammar", "-o", "--count"], {}, /--output needs a value/],
  [["graph", "grammar", "--from=--count"], {}, /"--count" is in no edge/],
  [["graph", "grammar", "--from", "-V"], {}, /"-V" is in no edge/],
  [["graph"], {}, /missing required argument/],
])("bad input %j %j gets one line and exit code 2", (args, files, message) => {
  const { status, stdout, stderr } = cfpq(inputs(files), ["query", ...args]);
  expect({ status, stdout, lines: stderr.trim().split("\n") }).toEqual({
    status: 2,
    stdout: "",
    lines: [expect.stringMatching(message)],
  });
});

test("running out of memory gets exit code 3, and no count", () => {
  const folder = inputs({ graph: text(line("a".repeat(300_000))), grammar: "S -> a+" });
  expect(cfpq(folder, ["query", "graph", "grammar", "--count", "--memory-limit", "2M"])).toEqual({
    status: 3,
    stdout: "",
    stderr: "cfpq: out of memory: the query needs more than the memory limit of 2 MiB\n",
  });
});

test("ten billion pairs stream into head, and end quietly", () => {
  const cwd = inputs({ graph: text(cycle(100_000, "a")), grammar: "S -> a+" });
  const script = 'set -o pipefail; "$0" "$1" query graph grammar | head -n 2';
  expect(spawnSync("bash", ["-c", script, process.execPath, bin], { cwd, encoding: "utf8" })).toMatchObject({
    status: 0,
    stdout: "0\t0\n0\t1\n",
    stderr: "",
  });
});

test("Ctrl-C ends a long solve", async () => {
  const cwd = inputs({ graph: text(twoCycles(50_001, 50_000)), grammar: `${SLOW_ON_TWO_CYCLES} | typo` });
  const { child } = startCfpq(cwd, ["query", "graph", "grammar", "--count"]);
  await once(child.stderr, "data"); // The warning comes just before the solve.
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([null, "SIGINT"]);
});

test.each([
  ["same-generation", "dee\tfay", "dee\tcy"],
  ["c-aliases", "*q\tx", "*q\ty"],
  ["fields", "x\ty", "x\tz"],
  ["taint", "user\tdatabase.run", "user\tpage.write"],
])("the example %s shows what it claims", (name, present, absent) => {
  const { stdout, stderr } = cfpq(join(root, "examples", name), ["query", "graph.txt", "grammar.cfg"]);
  expect([stderr, ...[present, absent].map((pair) => stdout.split("\n").includes(pair))]).toEqual(["", true, false]);
});
