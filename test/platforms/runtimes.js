import { symlinkSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { root } from "../support/cli.js";
import { denoBinary } from "../support/deno.js";
import { expected } from "./expected.js";
import { outcomesOf, project, run } from "./project.js";

const node = (...args) => run(process.execPath, args);
const deno = (...args) => run(denoBinary(), ["run", "--no-prompt", "--cached-only", ...args]);

describe.each([
  ["Node", node, {}],
  ["Deno", deno, { files: ["--allow-read"] }],
])("in %s", (_, runtime, permissions) => {
  const allowed = (name) => permissions[name] ?? [];

  test.each(["wasm", "library", "csv", "turtle", "rdfxml", "gzip", "worker", "threads"])("%s", async (name) => {
    expect(await outcomesOf(runtime(...allowed(name), "main.js", name))).toEqual(expected([name]));
  });

  test("cfpq/node reads files into the same classes that cfpq takes", async () => {
    expect(await outcomesOf(runtime(...allowed("files"), "files.js"))).toEqual([["x", "z"]]);
  });
});

describe("WebGPU", () => {
  test("needs no package and no permission in Deno", async () => {
    expect(await outcomesOf(deno("main.js", "webgpu"))).toEqual(expected(["webgpu"]));
  });

  test("says which package Node needs, and works once it is there", async () => {
    expect(await outcomesOf(node("main.js", "webgpu"))).toEqual({
      webgpu: { error: "unavailable", message: expect.stringContaining("npm install webgpu") },
    });
    const link = join(project, "node_modules/webgpu");
    symlinkSync(join(root, "node_modules/webgpu"), link, "junction");
    onTestFinished(() => unlinkSync(link));
    expect(await outcomesOf(node("main.js", "webgpu"))).toEqual(expected(["webgpu"]));
  });
});
