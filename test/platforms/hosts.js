// The package inside other tools: server bundles, Jest, and every way in which TypeScript resolves it.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { folderWith } from "../support/cli.js";
import { served } from "./expected.js";
import { outcomesOf, project, run, tarball } from "./project.js";
import { hasTools, tool } from "./tools.js";

const node = (args, cwd) => run(process.execPath, args, cwd);

describe.each([
  ["esm", "bundle.mjs"],
  ["cjs", "bundle.cjs"],
])("an esbuild server bundle as %s", (format, name) => {
  /** It runs where there is no node_modules. */
  async function runBundled(entry, args = []) {
    const folder = folderWith({});
    for (const file of ["graph.txt", "grammar.cfg"]) cpSync(join(project, file), join(folder, file));
    const options = { absWorkingDir: project, entryPoints: [entry], outfile: join(folder, name) };
    const { warnings } = await build({ ...options, bundle: true, platform: "node", format });
    expect(warnings).toEqual([]);
    return outcomesOf(node([name, ...args], folder));
  }

  test("needs no configuration", async () => {
    const checks = ["auto", "library", "csv", "turtle", "rdfxml", "gzip", "worker"];
    expect(await runBundled("server.js", checks)).toEqual(served(checks, [expect.stringContaining("in a bundle")]));
  });

  test("has one copy for require and import", async () => {
    expect(await runBundled("both-ways.cjs")).toEqual({ different: [], hasError: true });
  });
});

describe.runIf(hasTools)("the package", () => {
  test("works in Jest, with no configuration", async () => {
    const { status, stderr } = await node([tool("jest/bin/jest.js"), "--cacheDirectory", folderWith({})]);
    expect(status, stderr).toBe(0);
  });

  test("passes Are the Types Wrong", async () => {
    const { status, stdout } = await node([
      tool("@arethetypeswrong/cli/dist/index.js"),
      "--no-definitely-typed",
      tarball,
    ]);
    expect(status, stdout).toBe(0);
  });
});
