import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bareInstall, bin, cfpq, folderWith, root } from "../support/cli.js";

const files = { "graph.txt": "0 a 1\n1 a 2\n2 b 3\n3 b 4\n", "grammar.cfg": "S -> a S b | a b\n" };
const inputs = Object.keys(files);
const onWebGpu = ["query", ...inputs, "--backend", "webgpu"];
const node = (cwd, ...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8", timeout: 60_000 });

describe("--backend webgpu", () => {
  test("answers, and exits by itself with nothing on standard error", () => {
    const run = cfpq(folderWith(files), onWebGpu, { timeout: 60_000 });
    expect(run).toEqual({ status: 0, stdout: "0\t4\n1\t3\n", stderr: "" });
  });

  test("says how to install the optional package, which auto does without", () => {
    const folder = bareInstall(files);
    expect(node(folder, "dist/cli.cjs", ...onWebGpu)).toMatchObject({
      status: 3,
      stdout: "",
      stderr: expect.stringContaining('run "npm install webgpu"'),
    });
    expect(node(folder, "dist/cli.cjs", "query", ...inputs, "--count")).toMatchObject({
      status: 0,
      stdout: "2\n",
      stderr: "",
    });
  });

  /** Runs the command after a module that tampers with the platform. */
  function runAfter(preload) {
    const folder = folderWith({ ...files, "preload.mjs": preload });
    return node(folder, "--import", "./preload.mjs", bin, ...onWebGpu);
  }

  test("exits with 3 if there is no adapter", () => {
    const run = runAfter(
      `Object.defineProperty(globalThis, "navigator", { value: { gpu: { requestAdapter: async () => null } } });`,
    );
    expect(run).toMatchObject({ status: 3, stdout: "", stderr: expect.stringContaining("no adapter was found") });
  });

  test("exits with 3 if the device is lost in mid-solve", () => {
    const run = runAfter(`
      const { globals } = await import(${JSON.stringify(new URL("../../node_modules/webgpu/index.js", import.meta.url))});
      const { createCommandEncoder } = globals.GPUDevice.prototype;
      let encoders = 0;
      globals.GPUDevice.prototype.createCommandEncoder = function () {
        if (++encoders === 1) this.destroy();
        return createCommandEncoder.call(this);
      };`);
    expect(run).toMatchObject({
      status: 3,
      stdout: "",
      stderr: expect.stringMatching(/^cfpq: the WebGPU device was lost/),
    });
  });
});

describe("explain", () => {
  test("shows the classes, the plan and its reasons", () => {
    const { status, stdout } = cfpq(folderWith(files), ["explain", ...inputs]);
    expect(status).toBe(0);
    for (const line of [
      /linear +yes: /,
      /regular +not recognised/,
      /vertices +5/,
      /acyclic +yes/,
      /backend +wasm: it /,
      /GPU +not started/,
    ])
      expect(stdout).toMatch(line);
  });

  test("takes the flags of query, and prints JSON", () => {
    const { stdout } = cfpq(folderWith(files), ["explain", ...inputs, "--json", "--backend", "webgpu"]);
    expect(JSON.parse(stdout)).toMatchObject({
      algorithm: "closure",
      backend: "webgpu",
      reasons: { backend: "it was asked for", gpu: expect.stringContaining("everything runs on") },
      grammarClasses: expect.arrayContaining([expect.objectContaining({ name: "linear", holds: true })]),
    });
  });
});

test("with-gpu gives a command an adapter, and passes its exit code on", () => {
  const { LD_LIBRARY_PATH: _path, VK_ICD_FILENAMES: _driver, ...env } = process.env;
  const withGpu = (...args) =>
    spawnSync(process.execPath, [join(root, "scripts/with-gpu.mjs"), process.execPath, ...args], {
      cwd: folderWith(files),
      env,
      encoding: "utf8",
    });
  expect(withGpu(bin, ...onWebGpu, "--count")).toMatchObject({ status: 0, stdout: "2\n" });
  expect(withGpu("--eval", "process.exit(7)").status).toBe(7);
});
