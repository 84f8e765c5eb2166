// What the benchmarks' command lines have in common.
import { resolve } from "node:path";
import { InvalidArgumentError } from "commander";

export class UsageError extends Error {}

/** npm moves to the package's root, but a path is relative to where it was typed. */
export const typedPath = (path) =>
  resolve((process.env.npm_lifecycle_event === "bench" && process.env.INIT_CWD) || ".", path);

export function positiveNumber(text) {
  if (!(Number(text) > 0 && Number.isFinite(Number(text)))) throw new InvalidArgumentError("Give a positive number.");
  return Number(text);
}

export const wholeNumberFrom = (least) => (text) => {
  if (!/^\d+$/.test(text) || Number(text) < least) throw new InvalidArgumentError(`Give a whole number from ${least}.`);
  return Number(text);
};

/** Bad usage and bad input end with one line and status 2, as they do in `cfpq`. */
export async function runCommand(command) {
  try {
    await command.exitOverride().parseAsync();
  } catch (error) {
    if (error.name === "CommanderError") process.exit(error.exitCode && 2);
    if (!(error instanceof UsageError || error.name === "CfpqError" || error.syscall)) throw error;
    console.error(`error: ${error.message}`);
    process.exit(2);
  }
}
