// Runs the built command line.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const bin = join(root, "dist/cli.cjs");

/** A folder with these files in it, removed when the test ends. */
export function folderWith(files) {
  const folder = mkdtempSync(join(tmpdir(), "cfpq-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

export function cfpq(cwd, args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...args], {
    cwd,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** A process that ends with the test. `ended` gives its status, signal and output. */
export function start(command, args, cwd) {
  const child = spawn(command, args, { cwd });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  const ended = once(child, "close").then(([status, signal]) => ({ status, signal, ...output }));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await ended;
  });
  return { child, output, ended };
}

export const startCfpq = (cwd, args) => start(process.execPath, [bin, ...args], cwd);

export async function until(condition) {
  for (const deadline = Date.now() + 60_000; !(await condition()); await new Promise((go) => setTimeout(go, 5)))
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${condition}`);
}

/** A folder with these files and the built package, but none of the packages that it may use. */
export function bareInstall(files) {
  const folder = folderWith({ ...files, "package.json": '{ "type": "module" }' });
  cpSync(join(root, "dist"), join(folder, "dist"), { recursive: true });
  return folder;
}
