// Times `linear` and `bidirected` beside `closure`, each run in a fresh process, as the command line meets them.
//   node bench/studies/special.mjs [GRAPH GRAMMAR]...      generated graphs, and then the files given

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { markdownRow, whole } from "../support/figures.mjs";
import { inRoot, scratchFolder } from "../support/folders.mjs";
import { seeded } from "../support/random.mjs";

const RUNS = 3;
const cli = inRoot("dist/cli.cjs");
const folder = scratchFolder();

const { below } = seeded(1);
const times = (length, edge) => Array.from({ length }, (_, at) => edge(at));
const cycles = (as, bs) => [
  ...times(as, (at) => `${at} ${(at + 1) % as} a`),
  ...times(bs, (at) => `${at && as + at} ${(at + 1) % bs && as + at + 1} b`),
];
const fields = (size, edges, kinds) => times(edges, () => `${below(size)} ${below(size)} f_${below(kinds)}`);
const DYCK = "S -> S S | f_i S ^f_i | eps";

const generated = [
  ["two cycles, 257 and 256", cycles(257, 256), "S -> a S? b"],
  ["random tree, 2,000", times(1999, (at) => `${at + 1} ${below(at + 1)} a`), "S -> a S? ^a"],
  [
    "random, 100,000, sparse answer",
    times(100_000, () => `${below(1e5)} ${below(1e5)} ${"ab"[below(2)]}`),
    "S -> a S? b",
  ],
  ["random fields, 1,000", fields(1000, 1000, 4), DYCK],
  ["random fields, 100,000", fields(100_000, 100_000, 4), DYCK],
  ["random fields, 30,000, one large class", fields(30_000, 45_000, 3), DYCK],
  ["two lists, 10,000 deep", times(20_000, (at) => `${at + 2} ${at < 2 ? 0 : at} f_0`), DYCK],
].map(([name, edges, grammar], at) => {
  const files = [join(folder, `${at}.txt`), join(folder, `${at}.cfg`)];
  writeFileSync(files[0], edges.join("\n"));
  writeFileSync(files[1], grammar);
  return [name, ...files];
});
const given = process.argv.slice(2).flatMap((file, at, all) => (at % 2 ? [] : [[basename(file), file, all[at + 1]]]));

/** The fastest of a few runs, or nothing if the algorithm refuses the query. */
function solve(graph, grammar, algorithm) {
  let best;
  for (let run = 0; run < RUNS; run++) {
    const args = [cli, "query", graph, grammar, "--count", "--json", "--algorithm", algorithm];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
    if (stderr.includes(`${algorithm} cannot take`)) return undefined;
    if (status !== 0) throw new Error(stderr);
    const report = JSON.parse(stdout);
    if (!best || report.solveMs < best.solveMs) best = report;
  }
  return best;
}

console.log("| Graph | Pairs | Algorithm | Solve, ms | `closure`, ms | Speed-up |\n|---|---|---|---|---|---|");
for (const [name, graph, grammar] of [...generated, ...given]) {
  const special = solve(graph, grammar, "bidirected") ?? solve(graph, grammar, "linear");
  if (!special) throw new Error(`${name}: the query is neither bidirected nor linear`);
  const closure = solve(graph, grammar, "closure");
  if (special.count !== closure.count) throw new Error(`${name}: ${special.count} pairs against ${closure.count}`);
  const figures = [
    special.solveMs.toFixed(1),
    closure.solveMs.toFixed(1),
    (closure.solveMs / special.solveMs).toFixed(2),
  ];
  console.log(markdownRow([name, whole(special.count), `\`${special.algorithm}\``, ...figures]));
}
