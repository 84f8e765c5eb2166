// Every Redis here is a real server that the test starts on a free loopback port.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { Redis } from "ioredis";
import { expect, onTestFinished } from "vitest";
import { bin, folderWith, start, until } from "../../support/cli.js";
import { line } from "../../support/graphs.js";
import { ANBN, jsonLines } from "../support.js";

export const PASSWORD = "s3cret-word";
export const urlOf = (port, password = PASSWORD) => `redis://:${password}@127.0.0.1:${port}`;
export const oneJob = { "jobs.jsonl": jsonLines([{ id: 1, graph: line("ab"), grammar: { text: ANBN }, count: true }]) };

export async function listening() {
  const server = createServer((socket) => socket.on("error", () => {}).resume()).listen(0, "127.0.0.1");
  await once(server, "listening");
  return server;
}

export async function freePort() {
  const server = await listening();
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export async function startRedis({ port: chosenPort, flags: extra = [] } = {}) {
  const port = chosenPort ?? (await freePort());
  const flags = ["--port", `${port}`, "--bind", "127.0.0.1", "--save", "", "--requirepass", PASSWORD, ...extra];
  const server = start("redis-server", flags, folderWith({}));
  await until(() => server.output.stdout.includes("Ready to accept"));
  const redis = new Redis(urlOf(port), { retryStrategy: null, maxRetriesPerRequest: null }).on("error", () => {});
  onTestFinished(() => redis.disconnect());
  return { ...server, port, url: urlOf(port), redis };
}

/** It runs in an empty folder, where no job's path leads anywhere. `preload` is a module that it runs first. */
export async function startWorker(url, { flags = [], preload = "" } = {}) {
  const args = ["--import", "./preload.mjs", bin, "worker", "--redis", url, "--workers", "1", ...flags];
  const worker = start(process.execPath, args, folderWith({ "preload.mjs": preload }));
  await until(() => worker.output.stderr.includes("serving"));
  return worker;
}

export function expectRefusal({ status, stdout, stderr }, code, message) {
  expect({ status, stdout, stderr }).toEqual({ status: code, stdout: "", stderr: expect.stringMatching(message) });
  expect(stderr).not.toContain("s3cret");
}

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0;
