// Node's WebGPU is Dawn, and Deno's is wgpu, with a shader compiler of its own. So Deno runs the suites again.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { root } from "../../support/cli.js";
import { denoBinary } from "../../support/deno.js";

const FILES = ["conformance", "webgpu/solvers"].map((name) => `test/backends/${name}.test.js`);

test("the conformance suite and both solvers pass on Deno's wgpu", async () => {
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--maxWorkers=1", "--reporter=json", ...FILES];
  const args = ["run", "--allow-all", "--cached-only", ...vitest, "-t", "webgpu|of any stratum"];
  const { stdout } = await promisify(execFile)(denoBinary(), args, { cwd: root });
  const { numFailedTests, numPassedTests } = JSON.parse(stdout);
  expect(numFailedTests).toBe(0);
  expect(numPassedTests).toBeGreaterThanOrEqual(12);
});
