// The native baselines, each as a function that runs it on a case.
import { BASELINE_MODULES, baselineInputs, buildBaseline, buildByHand } from "../baseline/baseline.mjs";
import { bundleSource } from "../support/internals.mjs";
import { graphOf, RunError } from "./cases.mjs";
import { solved } from "./processes.mjs";

const built = new Map();

function programOf(build, scratch) {
  if (!built.has(build)) built.set(build, build(scratch));
  const { program, missing } = built.get(build);
  if (missing) throw new RunError(`the baseline is missing: ${missing}`);
  return program;
}

let internals;

export async function graphblasOn(entry, scratch) {
  const program = programOf(buildBaseline, scratch);
  internals ??= await import(await bundleSource("race", BASELINE_MODULES));
  const args = await baselineInputs(internals, graphOf(entry, scratch), entry.peer ?? entry.grammar, scratch);
  return () => solved("the baseline", program, args, entry);
}

export function byHandOn(entry, scratch) {
  const program = programOf(buildByHand, scratch);
  const [mode, ...labels] = entry.byHand.split(" ");
  return () => solved("the loop by hand", program, [mode, graphOf(entry, scratch), ...labels], entry);
}
