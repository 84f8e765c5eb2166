// The five measurements. Each says which cases it takes by default, how it measures one, and its row of a table.
import { BASELINE_MODULES, baselineInputs, buildBaseline } from "../baseline/baseline.mjs";
import { chart } from "../support/chart.mjs";
import { describeMachine, duration, geometricMean, whole } from "../support/figures.mjs";
import { bundleSource } from "../support/internals.mjs";
import { graphOf, greatest, smallestFile } from "./cases.mjs";
import { cfpqOn, inTurns, RunError, solved, timed } from "./processes.mjs";

const GROWTH = 10;
/** Start-up is a small difference between two short, noisy times. */
const STARTUP_RUNS_FACTOR = 7;

const times = (ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}x`;
const mebibytes = (bytes) => `${whole(bytes / 2 ** 20)} MiB`;
const mostCopies = (cases) =>
  greatest(
    cases.filter(({ copies }) => copies >= GROWTH),
    ({ copies }) => copies,
  );
const mostPairs = (cases, few) => greatest(cases, ({ count }) => count, few);
const speedUp = ({ baseline, cfpq }, key = "solveMs") => baseline[key] / cfpq[key];

/** Cells for the solve and then the process: two times, and the first over the second. */
const compared = (first, second) =>
  ["solveMs", "wallMs"].flatMap((key) => [
    duration(first[key]),
    duration(second[key]),
    times(first[key] / second[key]),
  ]);

let baselineTools;

const race = {
  about: "solve and whole-process time beside GraphBLAS",
  byDefault: ["those with a peer grammar", (cases) => cases.filter(({ peer }) => peer)],
  header: ["GraphBLAS solve", "cfpq solve", "Speed-up", "GraphBLAS process", "cfpq process", "Speed-up"],
  async measure(entry, { scratch, runs }) {
    baselineTools ??= {
      ...buildBaseline(scratch),
      internals: await import(await bundleSource("race", BASELINE_MODULES)),
    };
    const { program, missing, internals } = baselineTools;
    if (missing) throw new RunError(`the baseline is missing: ${missing}`);
    const args = await baselineInputs(internals, graphOf(entry, scratch), entry.peer ?? entry.grammar, scratch);
    const theirs = () => solved("the baseline", program, args, entry.count);
    const [baseline, cfpq] = await inTurns([theirs, cfpqOn(entry, scratch)], runs);
    return { baseline, cfpq };
  },
  cells: ({ baseline, cfpq }) => compared(baseline, cfpq),
  summary(rows) {
    const ratios = rows.map((row) => speedUp(row));
    const [mean, least] = [geometricMean(ratios), Math.min(...ratios)].map(times);
    return `Solve speed-up over ${rows.length} cases: geometric mean ${mean}, least ${least}`;
  },
};

const memory = {
  about: "the process's peak resident memory",
  byDefault: [
    "the most pairs, and the most copies",
    (cases) => [...new Set([...mostPairs(cases), ...mostCopies(cases)])],
  ],
  header: ["Peak memory", "Load", "Solve", "Process"],
  async measure(entry, { scratch, runs }) {
    const [cfpq] = await inTurns([cfpqOn(entry, scratch, { measuresPeak: true })], runs);
    return { cfpq };
  },
  cells: ({ cfpq }) => [mebibytes(cfpq.peakBytes), ...[cfpq.loadMs, cfpq.solveMs, cfpq.wallMs].map(duration)],
};

const growth = {
  about: "a tenth of a graph's copies beside all of them",
  byDefault: ["the most copies", mostCopies],
  header: ["All, solve", "A tenth, solve", "Growth", "All, process", "A tenth, process", "Growth"],
  async measure(entry, { scratch, runs }) {
    if (entry.copies % GROWTH !== 0) throw new RunError(`its number of copies must be a multiple of ${GROWTH}`);
    const part = { ...entry, copies: entry.copies / GROWTH, count: entry.count / GROWTH };
    const [tenth, all] = await inTurns([cfpqOn(part, scratch), cfpqOn(entry, scratch)], runs);
    return { tenth, all };
  },
  cells: ({ tenth, all }) => compared(all, tenth),
};

const threads = {
  about: "one thread beside two",
  byDefault: ["the four with the most pairs", (cases) => mostPairs(cases, 4)],
  header: ["1 thread, solve", "2 threads, solve", "Speed-up", "1 thread, process", "2 threads, process", "Speed-up"],
  async measure(entry, { scratch, runs }) {
    const programs = ["1", "2"].map((count) => cfpqOn(entry, scratch, { flags: ["--threads", count] }));
    const [one, two] = await inTurns(programs, runs);
    return { one, two };
  },
  cells: ({ one, two }) => compared(one, two),
};

const startup = {
  about: "a whole process beside node -e 0",
  byDefault: ["the smallest graph file", smallestFile],
  header: ["`node -e 0`", "cfpq process", "Difference"],
  async measure(entry, { scratch, runs }) {
    const empty = () => timed("node", process.execPath, ["-e", "0"]);
    const [node, cfpq] = await inTurns([empty, cfpqOn(entry, scratch)], STARTUP_RUNS_FACTOR * runs);
    return { node, cfpq };
  },
  cells: ({ node, cfpq }) => [duration(node.wallMs), duration(cfpq.wallMs), `${whole(cfpq.wallMs - node.wallMs)} ms`],
};

export const parts = { race, memory, growth, threads, startup };

export function raceChart(rows, machine) {
  const sorted = rows.toSorted((a, b) => speedUp(b) - speedUp(a));
  const panel = (title, key) => ({
    title,
    series: ["cfpq", "GraphBLAS"],
    colours: ["#2b7bba", "#e8892b"],
    rows: sorted.map((row) => {
      const ratio = speedUp(row, key);
      const note = ratio >= 1 ? `${times(ratio)} faster` : `${times(1 / ratio)} slower`;
      return { label: row.name, times: [row.cfpq[key], row.baseline[key]], note };
    }),
  });
  return chart(
    [`cfpq beside SuiteSparse:GraphBLAS, in fresh processes. ${race.summary(rows)}`, describeMachine(machine)],
    [panel("Solve time", "solveMs"), panel("Whole process, with start-up and loading", "wallMs")],
  );
}
