// cfpq index, ask and update.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openIndex } from "../../src/index.js";
import { edgeList } from "../batch/support.js";
import { bin, cfpq, folderWith, start, startCfpq, until } from "../support/cli.js";
import { line } from "../support/graphs.js";
import { times } from "../support/random.js";

const FILES = {
  "g.txt": edgeList(line("aabb")),
  "g.cfg": "S -> a S b | eps\nA -> a+\n",
  "more.txt": "x 0 a\n4 y b\n",
  "less.txt": "1 2 a\n",
};

function indexed(files = {}, flags = []) {
  const folder = folderWith({ ...FILES, ...files });
  expect(cfpq(folder, ["index", "g.txt", "g.cfg", "i.cfpq", "--start", "S", ...flags])).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
  return folder;
}

const hiddenIn = (folder) => readdirSync(folder).filter((name) => name.startsWith("."));
const opened = (folder) => openIndex(readFileSync(join(folder, "i.cfpq")));

test("ask prints what query would", () => {
  const folder = indexed();
  for (const flags of [
    ["--format", "csv"],
    ["--count"],
    ["--from", "0", "--from", "9", "--to", "4", "--ignore-unknown"],
    ["--count-by", "to"],
    ["--avoid", "0", "--relations", "S,A"],
    ["--from", "9"],
  ]) {
    const startFlags = flags.includes("--relations") ? [] : ["--start", "S"];
    expect(cfpq(folder, ["ask", "i.cfpq", ...flags])).toEqual(
      cfpq(folder, ["query", "g.txt", "g.cfg", ...startFlags, ...flags]),
    );
  }
  const piped = cfpq(folder, ["ask", "-", "--json", "--from", "1"], { input: readFileSync(join(folder, "i.cfpq")) });
  expect(JSON.parse(piped.stdout)).toMatchObject({
    count: 2,
    pairs: [
      ["1", "1"],
      ["1", "3"],
    ],
  });
});

test("update prints the changes, and the file has them", () => {
  const folder = indexed({ "last.txt": "1 2 a\n", "empty.txt": "" });
  const update = (...flags) => cfpq(folder, ["update", "i.cfpq", ...flags]).stdout;
  expect(update("--insert", "more.txt", "--delete", "less.txt")).toBe(
    "added\tx\tx\nadded\ty\ty\nremoved\t0\t4\nremoved\t1\t3\n",
  );
  expect(update("--insert", "empty.txt", "--insert", "last.txt", "--count")).toBe("added\t3\nremoved\t0\n");
  expect(cfpq(folder, ["ask", "i.cfpq", "--from", "x"]).stdout).toBe("x\tx\nx\ty\n");
  expect(hiddenIn(folder)).toEqual([]);
});

test("a set keeps the members that the graph lacks so far", () => {
  const files = { "g.cfg": "%extended\nS -> [T] a", "t.txt": "1\nx\n" };
  const folder = indexed(files, ["--set", "T=t.txt", "--ignore-unknown"]);
  expect(cfpq(folder, ["update", "i.cfpq", "--insert", "more.txt"]).stdout).toBe("added\tx\t0\n");
});

test("bad input is refused, and the file is left alone", () => {
  const folder = indexed({ "bad.txt": "x 0 a\nlonely\n" });
  const before = readFileSync(join(folder, "i.cfpq"));
  writeFileSync(join(folder, "cut.cfpq"), before.subarray(0, -1));
  for (const [words, message] of [
    ["update i.cfpq", /give --insert, --delete or both/],
    ["update i.cfpq --insert bad.txt", /bad.txt:2: /],
    ["update i.cfpq --insert more.txt -o i.cfpq", /one of the inputs/],
    ["update g.txt --insert more.txt", /g.txt: this is not an index/],
    ["ask cut.cfpq --count", /cut.cfpq: the index is damaged: it is cut short/],
    ["ask none.cfpq", /none.cfpq: no such file/],
    ["index g.txt g.cfg g.txt", /one of the inputs/],
  ])
    expect(cfpq(folder, words.split(" "))).toEqual({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
  expect(readFileSync(join(folder, "i.cfpq"))).toEqual(before);
});

/** The process writes half of the new index, says so, and then waits for good. */
const STALL_IN_WRITING = `
  import fs from "node:fs";
  const { writeSync } = fs;
  fs.write = (descriptor, bytes) => {
    writeSync(descriptor, bytes.subarray(0, bytes.length >> 1));
    console.log("writing");
    setInterval(() => {}, 1000);
  };`;

test("an update that is killed while it writes leaves the old index, and the one that waited for it goes on", async () => {
  const folder = indexed({ "stall.mjs": STALL_IN_WRITING });
  const before = readFileSync(join(folder, "i.cfpq"));
  const doomed = start(
    process.execPath,
    ["--import", "./stall.mjs", bin, "update", "i.cfpq", "--delete", "less.txt"],
    folder,
  );
  await until(() => doomed.output.stdout.includes("writing"));
  expect(
    hiddenIn(folder)
      .map((name) => name.split(".").at(-1))
      .sort(),
  ).toEqual(["lock", "part"]);
  const waiting = startCfpq(folder, ["update", "i.cfpq", "--insert", "more.txt", "--count"]);
  await until(() => waiting.output.stderr.includes("waiting for another process"));
  expect(readFileSync(join(folder, "i.cfpq"))).toEqual(before);

  doomed.child.kill("SIGKILL");
  expect(await waiting.ended).toMatchObject({ status: 0, stdout: "added\t3\nremoved\t0\n" });
  expect((await opened(folder)).has("x", "y")).toBe(true);
  expect(hiddenIn(folder)).toEqual([]);
});

test("updates at once lose no edit", async () => {
  const names = times(5, (at) => `new${at}`);
  const folder = indexed(Object.fromEntries(names.map((name) => [name, `${name} 1 a\n`])));
  const ends = await Promise.all(names.map((name) => startCfpq(folder, ["update", "i.cfpq", "--insert", name]).ended));
  expect(ends.map(({ status }) => status)).toEqual(names.map(() => 0));
  expect((await opened(folder)).column(4).sort()).toEqual(["0", "4", ...names]);
});
