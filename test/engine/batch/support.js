import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { bin } from "../../support/cli.js";

export const ANBN = "S -> a S? b";

export const edgeList = (edges) => edges.map(([from, label, to]) => `${from} ${to} ${label}\n`).join("");
export const jsonLines = (values) => values.map((value) => `${JSON.stringify(value)}\n`).join("");
export const parseLines = (text) =>
  text
    .split("\n")
    .slice(0, -1)
    .map((line) => JSON.parse(line));

export async function all(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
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
