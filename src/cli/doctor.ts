import type { Command } from "commander";
import { explain, query } from "../api/query.js";
import { print } from "./output.js";

const SOME_FAILED = 1;

async function run(version: string): Promise<void> {
  const { Doctor } = await import("../doctor/doctor.js");
  const doctor = new Doctor({ query, explain });
  await print(doctor.report(version));
  if (doctor.failed.length > 0) process.exitCode = SOME_FAILED;
}

export function addCommands(program: Command): void {
  program
    .command("doctor")
    .description("check and time each backend on this machine, and print a report to paste into a bug report")
    .action(() => run(program.version() as string));
}
