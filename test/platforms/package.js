import { readFileSync } from "node:fs";
import { join } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { describe, expect, test } from "vitest";
import { root } from "../support/cli.js";
import { manifest, project, run, tarball } from "./project.js";

describe("the package", () => {
  const cfpq = (...args) => run(join(project, "node_modules/.bin/cfpq"), args);

  test("installs the command", async () => {
    expect(await cfpq("--version")).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: "" });
    expect(await cfpq("query", "graph.txt", "grammar.cfg")).toEqual({
      status: 0,
      stdout: expect.stringMatching(/^x\sz\n$/),
      stderr: "",
    });
  });

  test("has the file that a batch's threads run", async () => {
    const { status, stdout } = await cfpq("batch", "jobs.jsonl", "--workers", "2");
    const outcomes = stdout.trim().split("\n").map(JSON.parse);
    expect(Object.fromEntries(outcomes.map(({ id, count }) => [id, count]))).toEqual({ all: 1, none: 0 });
    expect(status).toBe(0);
  });

  test.each([
    ["a bundler's project", ["--module", "preserve", "--lib", "es2022,dom", "--types", ""]],
    ["a Node project", ["--module", "nodenext", "--lib", "es2022", "--types", "node"]],
    ["a CommonJS project", ["--module", "node16", "--lib", "es2022", "--types", "node", "typed-commonjs.cts"]],
  ])("has types that compile in %s, strict and with its libraries checked", async (_, settings) => {
    const tsc = join(root, "node_modules/typescript/bin/tsc");
    const strict = ["--noEmit", "--strict", "--exactOptionalPropertyTypes", "--skipLibCheck", "false"];
    const { status, stdout } = await run(process.execPath, [tsc, ...strict, ...settings, "typed.ts"]);
    expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
  });

  test("passes publint", async () => {
    const pack = { tarball: new Uint8Array(readFileSync(tarball)).buffer };
    const { messages, pkg } = await publint({ pack, level: "warning" });
    expect(messages.map((message) => formatMessage(message, pkg))).toEqual([]);
  });
});
