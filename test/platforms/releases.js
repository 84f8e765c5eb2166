// The tarball, built on one Node, on the others that `engines` allows and on Bun.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { served } from "./expected.js";
import { manifest, outcomesOf, project, run } from "./project.js";
import { hasTools, tool } from "./tools.js";

const COMMAND = "node_modules/cfpq/dist/cli.cjs";
const CHECKS = ["auto", "library", "csv", "turtle", "rdfxml", "gzip", "worker"];
/** That check comes first, since it must see the kernels being instantiated. */
const WITH_THREADS = ["threads", ...CHECKS];
const node = (version) => tool(`node-${version}/bin/node`);

describe.runIf(hasTools && process.platform === "linux" && process.arch === "x64")("on another runtime", () => {
  beforeAll(() => {
    const members = ["x a y\n", "y b z\n"].map((line) => gzipSync(line));
    writeFileSync(join(project, "members.gz"), Buffer.concat(members));
    writeFileSync(
      join(project, "long.txt"),
      Array.from({ length: 400 }, (_, at) => `${at} a ${at}\n${at} b z\n`).join(""),
    );
  });

  test("the oldest Node here is the oldest that the package allows", async () => {
    expect([manifest.engines.node, (await run(node("20.0"), ["--version"])).stdout]).toEqual([">=20", "v20.0.0\n"]);
  });

  describe.each([
    // In the library, threads need Node 20.16.
    ["Node 20.0", node("20.0"), CHECKS],
    ["Node 20.18", node("20.18"), WITH_THREADS],
    ["Node 22", node("22"), WITH_THREADS],
    ["Node 24", node("24"), WITH_THREADS],
    ["Bun", tool("@oven/bun-linux-x64-baseline/bin/bun"), WITH_THREADS],
  ])("%s", (_, binary, checks) => {
    test("the command answers a query and a batch", async () => {
      const answer = await run(binary, [COMMAND, "query", "members.gz", "grammar.cfg"]);
      expect(answer).toEqual({ status: 0, stdout: "x\tz\n", stderr: "" });
      const { status, stdout } = await run(binary, [COMMAND, "batch", "jobs.jsonl", "--workers", "2"]);
      const counts = stdout
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line).count);
      expect({ status, counts }).toEqual({ status: 0, counts: [1, 0] });
    });

    test.each([">", "-o"])("a write through %s that is cut short gives 3", async (redirect) => {
      const line = `ulimit -f 1; "$0" ${COMMAND} query long.txt grammar.cfg ${redirect} short.tsv`;
      expect(await run("sh", ["-c", line, binary])).toMatchObject({
        status: 3,
        stderr: expect.stringMatching(/EFBIG/),
      });
    });

    test("the library works", async () => {
      expect(await outcomesOf(run(binary, ["server.js", ...checks]))).toEqual(served(checks));
    });

    test("require and import give one copy", async () => {
      expect(await outcomesOf(run(binary, ["both-ways.cjs"]))).toEqual({ different: [], hasError: true });
    });
  });
});
