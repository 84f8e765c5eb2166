import { type Command, InvalidArgumentError } from "commander";
import type { ServeOptions } from "../batch/redis/serve.js";
import { bytes, positiveInteger } from "./solver.js";
import { stopSignal } from "./stop-signal.js";
import { warn } from "./terminal.js";

/** BullMQ's own default. */
const STALL_SECONDS = 30;
/** A day. Node's timers overflow after 24, and then fire at once. */
const MAX_STALL_SECONDS = 86_400;

function stallSeconds(text: string): number {
  const seconds = positiveInteger(text);
  if (seconds > MAX_STALL_SECONDS) throw new InvalidArgumentError(`Expected at most ${MAX_STALL_SECONDS}.`);
  return seconds;
}

async function run(flags: Omit<ServeOptions, "signal" | "onWarning" | "onReady">): Promise<void> {
  const { serve } = await import("../batch/redis/serve.js");
  const onReady = (place: string): unknown => process.stderr.write(`cfpq: serving Redis at ${place}\n`);
  await serve({ ...flags, signal: stopSignal(), onWarning: warn, onReady });
}

export function addCommands(program: Command): void {
  program
    .command("worker")
    .description("run the jobs that cfpq batch submits to a Redis, until stopped")
    .requiredOption("--redis <url>", "the Redis to serve, such as redis://HOST:PORT")
    .option("--workers <n>", "how many threads take jobs (default: one a core)", positiveInteger)
    .option("--memory-limit <size>", "the most memory for one thread's matrices, such as 512M or 2G", bytes)
    .option("--stall-timeout <seconds>", "the silence after which others take its jobs", stallSeconds, STALL_SECONDS)
    .action(run);
}
