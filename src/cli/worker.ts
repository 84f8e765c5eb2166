import type { Command } from "commander";
import type { ServeOptions } from "../engine/batch/redis/serve.js";
import { stopSignal } from "./batch.js";
import { bytes, positiveInteger } from "./solver.js";
import { warn } from "./terminal.js";

/** BullMQ's own default. */
const STALL_SECONDS = 30;

async function run(flags: Omit<ServeOptions, "signal" | "onWarning" | "onReady">): Promise<void> {
  const { serve } = await import("../engine/batch/redis/serve.js");
  const onReady = (place: string): unknown => process.stderr.write(`cfpq: serving Redis at ${place}\n`);
  await serve({ ...flags, signal: stopSignal(), onWarning: warn, onReady });
}

export function addWorker(program: Command): void {
  program
    .command("worker")
    .description("run the jobs that cfpq batch submits to a Redis, until stopped")
    .requiredOption("--redis <url>", "the Redis to serve, such as redis://HOST:PORT")
    .option("--workers <n>", "how many threads take jobs (default: one a core)", positiveInteger)
    .option("--memory-limit <size>", "the most memory for one thread's matrices, such as 512M or 2G", bytes)
    .option("--stall-timeout <seconds>", "the silence after which others take its jobs", positiveInteger, STALL_SECONDS)
    .action(run);
}
