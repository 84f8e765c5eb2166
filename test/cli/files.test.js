import { once } from "node:events";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { cfpq, folderWith, startCfpq, until } from "../support/cli.js";

const FILES = { "graph.txt": "x y a\n", "grammar.cfg": "S -> a\n", "out.csv": "old" };
const QUERY = ["query", "graph.txt", "grammar.cfg"];

test("either input may be standard input, but not both", () => {
  const folder = folderWith(FILES);
  expect(cfpq(folder, ["query", "-", "grammar.cfg"], { input: gzipSync("1 2 a") }).stdout).toBe("1\t2\n");
  expect(cfpq(folder, ["query", "graph.txt", "-"], { input: "S -> ^a" }).stdout).toBe("y\tx\n");
  expect(cfpq(folder, ["query", "-", "-"], { input: "S -> a" })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("not both"),
  });
  expect(cfpq(folder, ["query", "-", "grammar.cfg", "--from-file", "-"], { input: "1\n" }).stderr).toMatch(/not both/);
});

test("the flags override what would be detected", () => {
  const folder = folderWith({ ...FILES, "graph.txt": Buffer.from("[1]:p:q\n\xe4:a:[2]\n", "latin1") });
  const flags = "--graph-format table --delimiter : --header --charset cp1251 --columns to,label,from --format jsonl";
  expect(cfpq(folder, [...QUERY, ...flags.split(" ")])).toEqual({
    status: 0,
    stdout: '{"from":"[2]","to":"д"}\n',
    stderr: "",
  });
});

test("--output takes its format from the name, and keeps a link and a file's mode", () => {
  const folder = folderWith(FILES);
  chmodSync(join(folder, "out.csv"), 0o600);
  symlinkSync("out.csv", join(folder, "link.csv"));
  expect(cfpq(folder, [...QUERY, "--output", "link.csv"])).toEqual({ status: 0, stdout: "", stderr: "" });
  expect(readFileSync(join(folder, "out.csv"), "utf8")).toBe("from,to\nx,y\n");
  expect(lstatSync(join(folder, "link.csv")).isSymbolicLink()).toBe(true);
  expect(statSync(join(folder, "out.csv")).mode & 0o777).toBe(0o600);
  cfpq(folder, [...QUERY, "-o", "out.json.gz"]);
  expect(JSON.parse(gunzipSync(readFileSync(join(folder, "out.json.gz")))).pairs).toEqual([["x", "y"]]);
});

test.each([
  [["--start", "T", "-o", "out.csv"], /heads no rule/],
  [["-o", "graph.txt"], /one of the inputs/],
  [["-o", "out.jsonl", "--spreadsheet"], /for tsv and csv/],
  [["-o", "no/out.csv"], /no such folder/],
])("a run that fails changes no file: %j", (flags, message) => {
  const folder = folderWith(FILES);
  const { status, stderr } = cfpq(folder, [...QUERY, ...flags]);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  expect(
    Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")])),
  ).toEqual(FILES);
});

test("--output does not replace a file of the graph's folder, and leaves a bad input to its reader", () => {
  const folder = folderWith({ ...FILES, "in/a.csv": "0,1" });
  expect(cfpq(folder, ["query", "in", "grammar.cfg", "-o", "in/a.csv"]).stderr).toMatch(/one of the inputs/);
  expect(cfpq(folder, ["query", "graph.txt/x", "grammar.cfg", "-o", "out.csv"]).stderr).toMatch(/x: no such file/);
});

test("a run that is stopped while it writes leaves the old file, and no other", async () => {
  // Its ten billion pairs cannot all be written.
  const star = Array.from({ length: 100_000 }, (_, at) => `${at} 0 a\n`).join("");
  const folder = folderWith({ ...FILES, "graph.txt": star, "grammar.cfg": "S -> a ^a" });
  const { child } = startCfpq(folder, [...QUERY, "-o", "out.csv"]);
  const exit = once(child, "exit");
  await until(() => readdirSync(folder).length !== 3 || child.exitCode !== null);
  child.kill("SIGINT");
  expect(await exit).not.toEqual([0, null]);
  expect(readdirSync(folder).sort()).toEqual(Object.keys(FILES).sort());
  expect(readFileSync(join(folder, "out.csv"), "utf8")).toBe("old");
});
