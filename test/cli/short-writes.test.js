// `ulimit -f` cuts a write short as a disk that fills up does. The outputs are small, so that it is their last write.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bin, cfpq, folderWith } from "../support/cli.js";

const files = {
  "line.txt": Array.from({ length: 400 }, (_, at) => `${at} a ${at + 1}\n`).join(""),
  "plus.cfg": "S -> a+",
  "one.cfg": "S -> a",
  "none.cfg": "S -> a | missing",
  "jobs.jsonl": '{"id":1,"graph":"line.txt","grammar":"one.cfg"}\n',
};

describe.skipIf(process.platform === "win32")("a file", () => {
  const shell = (cwd, line) => spawnSync("sh", ["-c", line, process.execPath, bin], { cwd, encoding: "utf8" });

  test.each([
    "query line.txt one.cfg",
    "distances line.txt one.cfg",
    "path line.txt plus.cfg 0 400",
    "batch jobs.jsonl",
    "query --help",
  ])("gets all that %s prints, or the exit code is 3", (args) => {
    const folder = folderWith(files);
    expect(shell(folder, `"$0" "$1" ${args} > out`).status).toBe(0);
    expect(readFileSync(join(folder, "out"), "utf8")).toBe(cfpq(folder, args.split(" ")).stdout);
    expect(shell(folder, `ulimit -f 1; "$0" "$1" ${args} > out`)).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/^cfpq: cannot write the output: EFBIG.*\n$/),
    });
  });

  test("that cannot take a warning gives 3, and not the 1 of a missing path", () => {
    expect(shell(folderWith(files), 'ulimit -f 0; "$0" "$1" query line.txt none.cfg 2> errors').status).toBe(3);
  });
});
