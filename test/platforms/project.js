// A user's project, outside the checkout, with app/ as its source and the packed package installed. No network is used.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect } from "vitest";
import { root } from "../support/cli.js";

const TIMEOUT_MS = 90_000;
const readJson = (name) => JSON.parse(readFileSync(join(root, name), "utf8"));

const folder = realpathSync(mkdtempSync(join(tmpdir(), "cfpq-packed-")));
export const manifest = readJson("package.json");
export const project = join(folder, "project");
export const tarball = join(folder, `${manifest.name}-${manifest.version}.tgz`);
const OFFLINE = ["--offline", "--no-update-notifier", "--cache", join(folder, "cache")];

/** Runs a command to its end. One that does not exit by itself is killed, and has the status null. */
export async function run(command, args, cwd = project) {
  const env = { ...process.env, NO_COLOR: "1", DENO_NO_UPDATE_CHECK: "1", DENO_DIR: join(folder, "deno") };
  const child = spawn(command, args, { cwd, env, stdio: "pipe", timeout: TIMEOUT_MS, killSignal: "SIGKILL" });
  child.stdin.end();
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  return { status, stdout, stderr };
}

/** The process must also end by itself, and well. */
export async function outcomesOf(running) {
  const { status, stdout, stderr } = await running;
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

async function npm(args, cwd) {
  const { status, stderr } = await run("npm", [...args, ...OFFLINE], cwd);
  if (status !== 0) throw new Error(`npm ${args.join(" ")} failed:\n${stderr}`);
}

const copy = (name, target) => cpSync(join(root, name), join(target, name), { recursive: true });

/** npm 10 runs `prepare` even under --ignore-scripts, which would rebuild dist/ under other tests. So a copy is packed. */
async function pack() {
  const stage = join(folder, "stage");
  for (const name of [...manifest.files, "README.md", "LICENSE", ".gitignore"]) copy(name, stage);
  writeFileSync(join(stage, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  await npm(["pack", "--pack-destination", folder], stage);
}

/** npm finds the run-time dependencies in place, and nothing that only development needs. */
export async function install() {
  await pack();
  cpSync(join(root, "test/platforms/app"), project, { recursive: true });
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  for (const [path, { dev, devOptional }] of Object.entries(readJson("package-lock.json").packages))
    if (path !== "" && !dev && !devOptional) copy(path, project);
  await npm(["install", "--legacy-peer-deps", "--no-audit", "--no-fund", tarball], project);
  // A Node project in TypeScript has these of its own.
  for (const name of ["@types/node", "undici-types"]) copy(`node_modules/${name}`, project);
}

export const remove = () => rmSync(folder, { recursive: true, force: true });
