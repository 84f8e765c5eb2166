// The measurements. Each says which cases it takes by default, how it measures one, and its row of a table.
import { chart } from "../support/chart.mjs";
import { describeMachine, duration, geometricMean, whole } from "../support/figures.mjs";
import { greatest, RunError, smallestFile } from "./cases.mjs";
import { cfpqOn, inTurns, timed } from "./processes.mjs";
import { byHandOn, graphblasOn } from "./rivals.mjs";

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
const mostPairs = (cases, few) => greatest(cases, ({ count = 0 }) => count, few);
const speedUp = ({ baseline, cfpq }, key = "solveMs") => baseline[key] / cfpq[key];

/** Cells for the solve and then the process: two times, and the first over the second. */
const compared = (first, second) =>
  ["solveMs", "wallMs"].flatMap((key) => [
    duration(first[key]),
    duration(second[key]),
    times(first[key] / second[key]),
  ]);

const summaryOf = (rows, rival, key = "baseline") => {
  const ratios = rows.filter((row) => row[key]).map((row) => row[key].solveMs / row.cfpq.solveMs);
  if (ratios.length === 0) return [];
  const [mean, least] = [geometricMean(ratios), Math.min(...ratios)].map(times);
  return [`Solve speed-up over ${rival} in ${ratios.length} of the cases: geometric mean ${mean}, least ${least}`];
};

const race = {
  about: "solve and whole-process time beside GraphBLAS",
  byDefault: ["those with a peer grammar", (cases) => cases.filter(({ peer }) => peer)],
  header: ["GraphBLAS solve", "cfpq solve", "Speed-up", "GraphBLAS process", "cfpq process", "Speed-up"],
  async measure(entry, { scratch, runs }) {
    const [baseline, cfpq] = await inTurns([await graphblasOn(entry, scratch), cfpqOn(entry, scratch)], runs);
    return { baseline, cfpq };
  },
  cells: ({ baseline, cfpq }) => compared(baseline, cfpq),
  summary: (rows) => summaryOf(rows, "GraphBLAS").join(""),
};

/** A race against whichever of the two baselines can take each case. */
const raceOfThree = (about) => ({
  about: `${about}, beside GraphBLAS and a loop written by hand`,
  byDefault: ["none", () => []],
  header: ["cfpq solve", "GraphBLAS solve", "Speed-up", "By hand", "Speed-up", "cfpq memory", "GraphBLAS memory"],
  async measure(entry, { scratch, runs }) {
    const programs = {
      ...(entry.peer && { baseline: await graphblasOn(entry, scratch) }),
      ...(entry.byHand && { byHand: byHandOn(entry, scratch) }),
      cfpq: cfpqOn(entry, scratch, { measuresPeak: true }),
    };
    const medians = await inTurns(Object.values(programs), runs);
    return Object.fromEntries(Object.keys(programs).map((who, at) => [who, medians[at]]));
  },
  cells: ({ cfpq, baseline, byHand }) => [
    duration(cfpq.solveMs),
    ...[baseline, byHand].flatMap((rival) =>
      rival ? [duration(rival.solveMs), times(rival.solveMs / cfpq.solveMs)] : ["", ""],
    ),
    ...[cfpq, baseline].map((run) => (run?.peakBytes ? mebibytes(run.peakBytes) : "")),
  ],
  summary: (rows) => [...summaryOf(rows, "GraphBLAS"), ...summaryOf(rows, "the loop by hand", "byHand")].join("\n\n"),
});

const wide = raceOfThree("meshes, roads and genomes");
const families = raceOfThree("generated queries");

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

export const parts = { race, wide, families, memory, growth, threads, startup };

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
