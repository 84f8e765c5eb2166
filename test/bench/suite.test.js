import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { answerOf, faultIn } from "../../bench/suite/answer.mjs";
import { contest } from "../../bench/suite/contest.mjs";
import { families } from "../../bench/suite/families.mjs";
import { oracle } from "../../bench/suite/oracle.mjs";
import { factorsOf, plainProduct } from "../../bench/suite/products.mjs";
import { seeded } from "../../bench/support/random.mjs";
import { workloads } from "../../bench/support/workloads.mjs";
import { readCases } from "../../bench/targets/cases.mjs";
import { query } from "../../src/index.js";
import { folderWith, root } from "../support/cli.js";
import { randomOf } from "../support/random.js";

/** Runs a script of bench/, whose files go to `out` in the folder. */
function bench(script, args, cwd = folderWith({}), env = {}) {
  const command = [join(root, "bench", script), ...args, "--out", "out"];
  const ended = spawnSync(process.execPath, command, { cwd, encoding: "utf8", env: { ...process.env, ...env } });
  return { ...ended, read: (name) => readFileSync(join(cwd, "out", name), "utf8") };
}

/** The budget is so large that nothing here depends on time. */
function suite(args, cwd, env) {
  const ended = bench("suite/main.mjs", ["--quick", "--no-install", "--budget", "100", ...args], cwd, env);
  expect(ended.status, ended.stdout + ended.stderr).toBe(0);
  return { ...ended, ...JSON.parse(ended.read("results.json")) };
}

const statuses = ({ rows }) => Object.fromEntries(rows.map(({ contender, cells }) => [contender, cells[0].status]));
/** gpu.js and GraphBLAS are not among the project's dependencies. */
const timedIfPresent = expect.stringMatching(/^(timed|missing)$/);

test("every kernel is checked and timed, at a size that fills no word", () => {
  const { tables, adapter, stdout, read } = suite(["dense", "--sizes", "41", "--skip", "gpu.js/webgpu"]);
  expect(tables.map(({ name }) => name)).toEqual(["boolean-dense", "agmy-dense"]);
  for (const { contender, isSoftware, cells } of tables.flatMap(({ rows }) => rows)) {
    expect(cells[0].status, contender).toEqual(contender.startsWith("gpu.js") ? timedIfPresent : "timed");
    expect(isSoftware).toBe(contender.startsWith("webgpu") && adapter.isSoftware);
    expect("bandwidthShare" in cells[0]).toBe(contender === "wasm");
  }
  expect(stdout.includes("webgpu (software)")).toBe(adapter.isSoftware);
  expect(stdout).toContain(read("results.txt"));
  expect(read("results.svg")).toContain("AGMY product");
});

test("every algorithm is timed, or refuses with its reason", () => {
  const { tables, stdout } = suite(["dyck", "--sizes", "8"]);
  const { linear, bidirected, graphblas, ...rest } = statuses(tables[0]);
  expect([linear, bidirected, graphblas]).toEqual(["refused", "refused", timedIfPresent]);
  expect(Object.values(rest)).toEqual(Array(10).fill("timed"));
  expect(stdout).toContain("linear cannot take this grammar");
});

const cousins = {
  "own/family.txt": "ann parent cat\nbob parent cat\ncat likes dan\n",
  "own/grammar.cfg": "S -> parent S ^parent | eps",
};

test("a user's graphs are checked by agreement", () => {
  const { tables } = suite(["--graphs", "own", "--only", "auto,gll,graphblas"], folderWith(cousins));
  expect(tables[0].problems).toMatchObject([{ pairs: 6, checkedBy: "agreement" }]);
  expect(statuses(tables[0])).toEqual({ auto: "timed", gll: "timed", graphblas: timedIfPresent });
});

test("a baseline that cannot be built is shown as missing", () => {
  const { stdout } = suite(["cycle", "--only", "graphblas"], undefined, { CC: "no-such-compiler" });
  expect(stdout).toMatch(/graphblas, missing: it needs a C compiler/);
});

test("a wrong answer is not timed, and a contender over budget skips the larger sizes", async () => {
  const folder = folderWith(cousins);
  const files = { graph: join(folder, "own/family.txt"), grammar: join(folder, "own/grammar.cfg") };
  const problems = [{ ...files, expected: { count: 6, hash: 1 } }, files, files];
  const tools = { scratch: folder, missing: {}, budgetMs: 1e-9, sampleMs: 1 };
  const cells = await contest({ kind: "query", problems }, { name: "linear", needs: [] }, { ...tools, budgetMs: 1e5 });
  expect(cells.map(({ status }) => status)).toEqual(["wrong", "timed", "timed"]);
  expect(cells[0].ms).toBeUndefined();
  const late = await contest({ kind: "query", problems: [files, files] }, { name: "linear", needs: [] }, tools);
  expect(late.map(({ status }) => status)).toEqual(["over budget", "skipped"]);
});

test.each(Object.entries(families))("the two grammars of %s have one answer", async (_, { edges, grammar, rules }) => {
  const graph = edges(50, seeded(50));
  const result = await query(graph, grammar);
  const expected = oracle(graph, rules);
  expect(expected.count).toBeGreaterThan(50);
  expect(answerOf(51, (from) => result.row(from).map(Number))).toEqual(expected);
});

test.each(Object.entries(workloads).filter(([, { rules }]) => rules))(
  "the two grammars of the family %s have one answer",
  async (_, { edges, grammar, rules }) => {
    const graph = edges(400, randomOf(1));
    const result = await query(graph, grammar);
    const expected = oracle(graph, rules);
    expect(expected.count).toBeGreaterThan(10);
    expect(answerOf(1000, (from) => result.row(from).map(Number))).toEqual(expected);
  },
);

test("a family's table has the general contenders, and an oracle", () => {
  const { tables } = suite(["pedigree", "--skip", "webgpu"]);
  expect(tables[0].problems).toMatchObject([{ checkedBy: "oracle" }]);
  expect(statuses(tables[0])).toEqual({ auto: "timed", "closure/js": "timed", graphblas: timedIfPresent });
});

test("answers differ when pairs move between rows", () => {
  const [straight, crossed] = [0, 1].map((shift) => answerOf(2, (row) => [(row + shift) % 2]));
  expect(faultIn(straight, crossed)).toMatch(/other pairs/);
});

test("a dense product is not all ones", () => {
  expect(plainProduct(factorsOf({ kernel: "boolean", size: 256, density: 0.5 })).count).toBeLessThan(0.95 * 256 ** 2);
});

test.each([
  [["nothing"], /no table is called "nothing"/],
  [["agmy", "--only", "gll"], /none of these contenders/],
  [["--graphs", "."], /lone.txt has no grammar/],
])("the suite rejects %j", (args, message) => {
  const { status, stderr } = bench("suite/main.mjs", args, folderWith({ "lone.txt": "0 1 a" }));
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("the targets are measured on a file of cases, whose counts are checked", () => {
  const chain = { graph: "chain.txt", grammar: "plus.cfg" };
  const folder = folderWith({
    "chain.txt": "0 1 a\n1 2 a\n",
    "plus.cfg": "S -> a+",
    "cases.json": JSON.stringify([
      { name: "copied", ...chain, copies: 20, count: 60 },
      { name: "mistaken", ...chain, count: 4 },
    ]),
  });
  const asked = ["--race", "copied", "--memory", "--growth", "--threads", "copied", "--startup"];
  const { status, read } = bench("targets/main.mjs", ["cases.json", ...asked, "--runs", "1"], folder);
  const { race, memory, growth, threads, startup } = JSON.parse(read("targets.json"));
  const once = { runs: 1, solveMs: expect.any(Number) };
  if (race[0].error) expect(race[0].error).toMatch(/the baseline is missing/);
  else expect(read("race.svg")).toContain("copied");
  expect(memory).toMatchObject([{ name: "copied", cfpq: { peakBytes: expect.any(Number) } }]);
  expect(growth).toMatchObject([{ tenth: once, all: once }]);
  expect(threads).toMatchObject([{ one: once, two: once }]);
  expect([status, startup[0].error]).toEqual([1, "cfpq found 3 pairs, not 4"]);
});

test("the project's own cases cover the three races, and name the source and checksum of every graph", () => {
  const cases = readCases(join(root, "bench/targets/cases.json"));
  const sizeOf = (group) => cases.filter(({ groups }) => groups.includes(group)).length;
  expect(["race", "wide", "families"].map(sizeOf)).toEqual([14, 9, 14]);
  for (const { name, grammar, source, sha256 } of cases.filter(({ family }) => !family))
    expect([existsSync(grammar), source.length > 0, sha256.length], name).toEqual([true, true, 64]);
});

test("a race checks each graph, and says where a missing one comes from", () => {
  const chain = { groups: ["wide"], graph: "chain.txt", grammar: "two.cfg", count: 1 };
  const folder = folderWith({
    "graphs/chain.txt": "0 1 a\n1 2 b\n",
    "two.cfg": "S -> a b",
    "cases.json": JSON.stringify([
      { name: "right", ...chain, shuffle: true, byHand: "chain a b" },
      { name: "changed", ...chain, sha256: "0" },
      { name: "absent", ...chain, graph: "other.txt", source: "the other graph" },
    ]),
  });
  const { read } = bench("targets/main.mjs", ["cases.json", "--data", "graphs", "--wide", "--runs", "1"], folder);
  const [right, changed, absent] = JSON.parse(read("targets.json")).wide;
  if (right.error) expect(right.error).toMatch(/the baseline is missing/);
  else expect(right).toMatchObject({ pairs: 1, byHand: { runs: 1 }, cfpq: { peakBytes: expect.any(Number) } });
  expect(changed.error).toMatch(/chain.txt has the wrong checksum/);
  expect(absent.error).toMatch(/other.txt is missing; it should be the other graph/);
});
