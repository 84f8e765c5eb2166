// The webgpu backend on whole queries, in fresh processes, and beside another build of the command if one is named.
//   npm run -s with-gpu -- node bench/studies/webgpu.mjs --data FOLDER [--against OTHER/dist/cli.cjs] [CASE...]
// On a software adapter the times measure total work, and say nothing about a GPU.
import { Command } from "commander";
import { runCommand, typedPath, wholeNumberFrom } from "../support/command.mjs";
import {
  describeMachine,
  duration,
  figure,
  geometricMean,
  markdownRow,
  thisMachine,
  whole,
} from "../support/figures.mjs";
import { inRoot, scratchFolder } from "../support/folders.mjs";
import { casesNamed, graphOf, prepared, readCases } from "../targets/cases.mjs";
import { inTurns, solved } from "../targets/processes.mjs";

const CASES = ["java-sunflow", "aa-xz", "vf-xz", "aa-leela", "generation-cti"];
const COUNTS = ["dispatches", "submits", "readbacks"];

async function measure(entry, commands, { scratch, runs }) {
  const query = ["query", graphOf(entry, scratch), entry.grammar, "--count", "--json", "--backend", "webgpu"];
  let report;
  const programs = commands.map((command, at) => async () => {
    const run = await solved(command, process.execPath, [command, ...query], entry);
    if (at === 0) report = run.report;
    return run;
  });
  const times = (await inTurns(programs, runs)).map(({ solveMs }) => solveMs);
  return { times, counts: [report.rounds, ...COUNTS.map((key) => report.details[key])] };
}

async function main(names, { data = inRoot("bench/data"), against, runs }) {
  const cases = casesNamed(readCases(inRoot("bench/targets/cases.json"), data), names.length > 0 ? names : CASES);
  const commands = [inRoot("dist/cli.cjs"), ...(against ? [against] : [])];
  const settings = { runs, seed: 1, scratch: scratchFolder() };
  const header = [
    "Case",
    "Rounds",
    "Dispatches",
    "Submits",
    "Readbacks",
    "Solve",
    ...(against ? ["Other build", "Speed-up"] : []),
  ];
  console.log(
    [describeMachine(thisMachine()), "", markdownRow(header), markdownRow(header.map(() => "---"))].join("\n"),
  );
  const ratios = [];
  for (const entry of cases) {
    const { times, counts } = await measure(prepared(entry, settings), commands, settings);
    ratios.push(times.at(-1) / times[0]);
    const compared = against ? [`${figure(ratios.at(-1))}x`] : [];
    console.log(markdownRow([entry.name, ...counts.map(whole), ...times.map(duration), ...compared]));
  }
  if (against)
    console.log(`\nSpeed-up: geometric mean ${figure(geometricMean(ratios))}x, least ${figure(Math.min(...ratios))}x`);
}

await runCommand(
  new Command("node bench/studies/webgpu.mjs")
    .argument("[cases...]", `of bench/targets/cases.json (default: ${CASES.join(", ")})`)
    .option("--data <folder>", "where the graphs are (default: bench/data)", typedPath)
    .option("--against <file>", "the dist/cli.cjs of another build", typedPath)
    .option("--runs <n>", "how many runs a median is taken of", wholeNumberFrom(1), 3)
    .action(main),
);
