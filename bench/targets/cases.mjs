// A file of cases with known answers. docs/benchmarks.md gives its form.

import { createHash } from "node:crypto";
import { appendFileSync, existsSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { randomOf, shuffled } from "../../test/support/random.js";
import { UsageError } from "../support/command.mjs";
import { inRoot, save } from "../support/folders.mjs";
import { saveQuery } from "../support/query-files.mjs";
import { workloads } from "../support/workloads.mjs";

/** A case could not be run, or its answer was wrong. */
export class RunError extends Error {}

const linesOf = (file) => readFileSync(file, "utf8").trim().split(/\s*\n/);

function parsed(file) {
  try {
    return JSON.parse(readFileSync(file, "utf8"));
  } catch (error) {
    throw new UsageError(`${file}: ${error.message}`);
  }
}

/** The cases, with whole paths. Graphs are looked for in `data`, and grammars beside the file. */
export function readCases(file, data = dirname(file)) {
  const cases = parsed(file);
  if (!Array.isArray(cases) || cases.length === 0) throw new UsageError(`${file}: expected an array of cases`);
  const near = (path) => resolve(dirname(file), path);
  return cases.map((entry, at) => {
    const { name, graph, grammar, count, peer, groups = [], family } = entry ?? {};
    if (family !== undefined) {
      if (!Object.hasOwn(workloads, family)) throw new UsageError(`${file}: no family is called "${family}"`);
      return { name: family, ...entry, groups };
    }
    if (![name, graph, grammar].every((field) => typeof field === "string") || !Number.isInteger(count))
      throw new UsageError(`${file}: case ${at + 1} needs a name, a graph, a grammar and a count`);
    const peerPath = peer && [near(peer), inRoot("bench/baseline/grammars", peer)].find(existsSync);
    if (peer && !peerPath)
      throw new UsageError(`${file}: ${name}: ${peer} is neither beside it nor in bench/baseline/grammars`);
    return { ...entry, groups, graph: resolve(data, graph), grammar: near(grammar), peer: peerPath };
  });
}

/** The case with its files at hand: generated, or checked against their checksum and shuffled if it says so. */
export function prepared(entry, { scratch, seed }) {
  const { name, family, graph, source, sha256, shuffle } = entry;
  if (family) {
    const workload = workloads[family];
    const edges = workload.edges(workload.fullSize, randomOf(seed));
    const { baselineGrammar: peer, ...files } = saveQuery(scratch, name, edges, workload);
    return { ...entry, ...files, peer, byHand: workload.byHand };
  }
  const hint = source ? `; it should be ${source}` : "";
  if (!existsSync(graph)) throw new RunError(`${graph} is missing${hint}`);
  if (sha256 && createHash("sha256").update(readFileSync(graph)).digest("hex") !== sha256)
    throw new RunError(`${graph} has the wrong checksum${hint}`);
  if (!shuffle) return entry;
  const lines = shuffled(linesOf(graph), randomOf(seed));
  return { ...entry, graph: save(join(scratch, `${name}.txt`), `${lines.join("\n")}\n`) };
}

export function casesNamed(cases, words) {
  const matches = ({ name, groups }, word) => name === word || groups.includes(word);
  const unknown = words.find((word) => !cases.some((entry) => matches(entry, word)));
  if (unknown !== undefined) throw new UsageError(`no case or group is called "${unknown}"`);
  return cases.filter((entry) => words.some((word) => matches(entry, word)));
}

/** The few cases that measure most, in rising order. */
export const greatest = (cases, measure, few = 1) => cases.toSorted((a, b) => measure(a) - measure(b)).slice(-few);

export function smallestFile(cases) {
  const files = cases.filter(
    ({ graph, copies }) => graph && !copies && statSync(graph, { throwIfNoEntry: false })?.isFile(),
  );
  return greatest(files, ({ graph }) => -statSync(graph).size);
}

/** The case's graph. One with `copies` is written to the folder first, as that many disjoint copies. */
export function graphOf({ graph, copies }, folder) {
  if (!copies) return graph;
  const path = join(folder, `${copies}x${graph.replace(/\W/g, "-").slice(-100)}.txt`);
  if (existsSync(path)) return path;
  const edges = linesOf(graph).map((line, at) => {
    const [, from, to, rest] = line.match(/^\s*(\d+)\s+(\d+)\s+(.+)$/) ?? [];
    if (!rest)
      throw new UsageError(`${graph}:${at + 1}: a graph with copies needs "from to label", with numbers for vertices`);
    return [Number(from), Number(to), rest];
  });
  const size = 1 + edges.reduce((most, [from, to]) => Math.max(most, from, to), 0);
  for (let shift = 0; shift < copies * size; shift += size)
    appendFileSync(path, edges.map(([from, to, rest]) => `${from + shift} ${to + shift} ${rest}\n`).join(""));
  return path;
}
