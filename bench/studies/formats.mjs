// Times loading and writing, each run in a fresh process, as the command line meets them.
//   node bench/studies/formats.mjs [GRAPH]...      generated graphs, or else the files given

import { execFileSync } from "node:child_process";
import { appendFileSync, statSync, writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { basename, join } from "node:path";
import { markdownRow } from "../support/figures.mjs";
import { inRoot, scratchFolder } from "../support/folders.mjs";

const RUNS = 3;
const dist = (name) => new URL(`../../dist/${name}`, import.meta.url);
const folder = scratchFolder();

const LOAD = `
  import { readGraph } from "${dist("node.js")}";
  const began = performance.now();
  const { vertexCount, edgeCount } = await readGraph(process.argv[1]);
  console.log(JSON.stringify({ vertexCount, edgeCount, ms: performance.now() - began, kib: process.resourceUsage().maxRSS }));`;

const node = (...args) => execFileSync(process.execPath, args, { encoding: "utf8" });
const medianRun = (run) => Array.from({ length: RUNS }, run).sort((a, b) => a.ms - b.ms)[RUNS >> 1];
const printRow = (...cells) => console.log(markdownRow(cells.map((cell) => cell.toLocaleString("en"))));

function timeLoading(name, file) {
  const { vertexCount, edgeCount, ms, kib } = medianRun(() =>
    JSON.parse(node("--input-type=module", "-e", LOAD, file)),
  );
  printRow(name, +(statSync(file).size / 1e6).toFixed(1), edgeCount, vertexCount, Math.round(ms), kib >> 10);
}

/** Each edge leaves a new vertex for one of the thousand before it, as in a program's graph. */
function generate(count, lineOf, [before, after] = ["", ""]) {
  const file = join(folder, "graph");
  writeFileSync(file, before);
  for (let at = 0, seed = 1; at < count; ) {
    const lines = Array.from({ length: Math.min(1e5, count - at) }, () => {
      seed = (seed * 48271) % 0x7fffffff;
      return lineOf(++at, Math.max(0, at - 1 - (seed % 1000)), "ad"[seed & 1]);
    });
    appendFileSync(file, `${lines.join("\n")}\n`);
  }
  appendFileSync(file, after);
  return file;
}

const GENERATED = [
  ["Edge list", 1e5, (from, to, label) => `${from} ${to} ${label}`],
  ["Edge list", 1e7, (from, to, label) => `${from} ${to} ${label}`],
  ["Edge list, sparse ids", 1e6, (from, to, label) => `${997 * from} ${997 * to} ${label}`],
  [
    "Edge list, 20-digit ids",
    1e6,
    (from, to, label) => `${10n ** 19n + BigInt(from)} ${10n ** 19n + BigInt(to)} ${label}`,
  ],
  ["CSV, quoted names", 1e6, (from, to, label) => `"node ${from}","node ${to}",${label}`],
  ["CSV, an escaped quote in each name", 1e5, (from, to, label) => `"${from}"" a","${to}"" a",${label}`],
  ["JSON Lines", 1e6, (from, to, label) => JSON.stringify({ from, to, label })],
  ["N-Triples", 1e6, (from, to, label) => `<urn:node:${from}> <urn:label:${label}> <urn:node:${to}> .`],
  ["DOT", 1e6, (from, to, label) => `${from} -> ${to} [label="${label}"];`],
  [
    "GraphML",
    1e6,
    (from, to, label) => `<edge source="${from}" target="${to}"><data key="label">${label}</data></edge>`,
    ["<graphml><graph>", "</graph></graphml>"],
  ],
];

function timeWriting() {
  const [leaves, grammar] = [5000, join(folder, "grammar")];
  const star = generate(leaves, (from) => `${from} 9999 a`);
  writeFileSync(grammar, "S -> a ^a");
  const msOf = (...flags) =>
    medianRun(() => {
      const began = performance.now();
      node(inRoot("dist/cli.cjs"), "query", star, grammar, "--output", devNull, ...flags);
      return { ms: performance.now() - began };
    }).ms;
  const counting = msOf("--count");
  printRow("Output", "Million pairs a second");
  for (const format of ["tsv", "jsonl"])
    printRow(format, Math.round(leaves ** 2 / 1000 / (msOf("--format", format) - counting)));
}

const given = process.argv.slice(2);
printRow("Input", "MB", "Edges", "Vertices", "ms", "Peak MiB");
for (const file of given) timeLoading(basename(file), file);
if (given.length === 0) {
  for (const [name, ...recipe] of GENERATED) timeLoading(name, generate(...recipe));
  timeWriting();
}
