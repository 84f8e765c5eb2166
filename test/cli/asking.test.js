import { readFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { jsonLines } from "../batch/support.js";
import { cfpq, folderWith } from "../support/cli.js";

const FILES = { g: "0 1 a\n1 2 a\n2 3 b\n", q: "S -> a T\nT -> a b\nP -> a+", clean: "1\n9\n", pairs: "x y\n" };
const run = (line, folder = folderWith(FILES)) => cfpq(folder, line.split(" "));

test.each([
  ["query g q --relations T,S", "T\t1\t3\nS\t0\t3\n"],
  ["query g q --relations S --relations P --count", "S\t1\nP\t3\n"],
  ["query g q --relations S,T --format csv", "relation,from,to\nS,0,3\nT,1,3\n"],
  ["query g q --relations S --format jsonl", '{"relation":"S","from":"0","to":"3"}\n'],
  ["query g q --start P --count-by to", "1\t1\n2\t2\n"],
  ["query g q --relations S,P --count-by from --format csv", "relation,vertex,count\nS,0,1\nP,0,2\nP,1,1\n"],
  ["query g q --start S --count-by from --format jsonl", '{"vertex":"0","count":1}\n'],
  ["query g q --relations P,T --avoid 0", "P\t1\t2\nT\t1\t3\n"],
  ["query g -e b|a --avoid-file clean --ignore-unknown", "2\t3\n"],
  ["query pairs -e a --label a", "x\ty\n"],
  ["distances g q --relations S,P --avoid 0", "P\t1\t2\t1\n"],
])("%s", (line, stdout) => expect(run(line)).toEqual({ status: 0, stdout, stderr: "" }));

test("JSON has each relation under its name", () => {
  const { count, relations } = JSON.parse(run("query g q --relations S,P --count-by to --json").stdout);
  expect([count, relations.S]).toEqual([4, { count: 1, counts: [["3", 1]] }]);
});

test.each([
  ["path g q 0 3 --avoid 2", 1, "no accepted path"],
  ["path g q 0 9 --ignore-unknown --backend js", 1, "no accepted path"],
  ["query g q --avoid-file clean", 2, "--ignore-unknown"],
  ["query g q --relations S,T --format mtx", 2, "choose tsv, csv or jsonl"],
  ["query g q --avoid-file clean -o clean", 2, "one of the inputs"],
])("%s fails", (line, status, message) =>
  expect(run(line)).toMatchObject({ status, stderr: expect.stringContaining(message) }),
);

test("a batch resumes after lines with relations and counts", () => {
  const asks = [{ relations: ["S", "T"] }, { countBy: "to" }, { avoid: 1 }];
  const folder = folderWith({
    ...FILES,
    jobs: jsonLines(asks.map((ask, id) => ({ id, graph: "g", grammar: "q", ...ask }))),
  });
  const expected = jsonLines([
    { id: 0, count: 2, relations: { S: { count: 1, pairs: [["0", "3"]] }, T: { count: 1, pairs: [["1", "3"]] } } },
    { id: 1, count: 1, counts: [["3", 1]] },
    { id: 2, count: 0, pairs: [] },
  ]);
  run("batch jobs --workers 1 -o out", folder);
  truncateSync(join(folder, "out"), expected.length - 5);
  expect(run("batch jobs --workers 1 -o out --resume", folder).status).toBe(0);
  expect(readFileSync(join(folder, "out"), "utf8")).toBe(expected);
});
