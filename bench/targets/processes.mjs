// Runs in fresh processes, and their medians.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { median } from "../support/figures.mjs";
import { inRoot } from "../support/folders.mjs";
import { graphOf, RunError } from "./cases.mjs";

/** A program that takes longer than this is run only once: its time hardly varies. */
const SLOW_MS = 20_000;

export async function timed(who, program, args) {
  const began = performance.now();
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe", "pipe"] });
  const kill = () => child.kill("SIGKILL");
  process.on("exit", kill);
  const ended = once(child, "exit").then(([status, signal]) => [signal ?? status, performance.now() - began]);
  const [[end, wallMs], stdout, stderr, peak] = await Promise.all([ended, ...child.stdio.slice(1).map(text)]);
  process.off("exit", kill);
  if (end !== 0) throw new RunError(`${who} ended with ${end}: ${stderr.trim().split("\n").at(-1)}`);
  return { wallMs, stdout, peakBytes: Number(peak) };
}

/** Runs a program that prints a count and its times, and checks the count. A case with none takes the first found. */
export async function solved(who, program, args, entry) {
  const run = await timed(who, program, args);
  const report = JSON.parse(run.stdout);
  const { count, loadMs, solveMs, peakBytes = run.peakBytes } = report;
  entry.count ??= count;
  if (count !== entry.count) throw new RunError(`${who} found ${count} pairs, not ${entry.count}`);
  return { wallMs: run.wallMs, loadMs, solveMs, peakBytes, report };
}

/** A function that runs `cfpq query` on the case. */
export function cfpqOn(entry, scratch, { flags = [], measuresPeak = false } = {}) {
  const node = measuresPeak ? ["--import", new URL("peak.mjs", import.meta.url).href] : [];
  const query = ["query", graphOf(entry, scratch), entry.grammar, "--count", "--json", ...flags];
  return () => solved("cfpq", process.execPath, [...node, inRoot("dist/cli.cjs"), ...query], entry);
}

/** Runs the programs in turns, so that a change in the machine's load touches all alike. Gives each one's medians. */
export async function inTurns(programs, turns) {
  const runs = programs.map(() => []);
  for (let turn = 0; turn < turns; turn++)
    for (const [at, program] of programs.entries())
      if (turn === 0 || runs[at][0].wallMs < SLOW_MS) runs[at].push(await program());
  return runs.map((its) => {
    const measured = ["wallMs", "loadMs", "solveMs", "peakBytes"].filter((key) => its[0][key]);
    const medians = measured.map((key) => [key, median(its.map((run) => run[key]))]);
    return { runs: its.length, ...Object.fromEntries(medians) };
  });
}
