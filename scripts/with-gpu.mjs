// Runs a command with a WebGPU adapter: the machine's own, or else a software one.
import { spawn } from "node:child_process";
import { constants } from "node:os";
import { gpuEnvironment } from "./software-gpu.mjs";

function fail(message, status) {
  console.error(`with-gpu: ${message}`);
  process.exit(status);
}

const [command, ...args] = process.argv.slice(2);
if (command === undefined) fail("usage: npm run -s with-gpu -- COMMAND...", 2);

try {
  Object.assign(process.env, gpuEnvironment());
} catch (error) {
  fail(`this machine has no WebGPU adapter, and no software one could be set up: ${error.message}`, 3);
}

// npm moves to the package's root, but the command's paths are relative to where it was typed.
const cwd = process.env.npm_lifecycle_event === "with-gpu" ? process.env.INIT_CWD : undefined;
const child = spawn(command, args, { stdio: "inherit", cwd });
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => child.kill(signal));
child.on("error", (error) => fail(`cannot run ${command}: ${error.message}`, 127));
child.on("exit", (status, signal) => process.exit(status ?? 128 + constants.signals[signal]));
