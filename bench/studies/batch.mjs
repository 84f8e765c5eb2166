// Throughput and memory of batches, through the command line: node bench/studies/batch.mjs [SECTION...]
// The sections are memory, jobs, sources, joint and questions. Run `npm run build` first.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { parseGrammar, parseGraph, query, queryEach } from "../../dist/index.js";
import { whole } from "../support/figures.mjs";
import { inRoot, scratchFolder } from "../support/folders.mjs";

const CLI = inRoot("dist/cli.cjs");
const DYCK = "S -> (a S b | c S d)*";
const ANBN = "S -> a S? b";
const SMALL = 100;
const PRINT_PEAK = `data:text/javascript,process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))`;

let state = 2026;
function random(bound) {
  state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
  return Math.floor((state / 2 ** 32) * bound);
}

/** An edge list with two edges for each vertex, and labels from a to d. */
function randomGraph(size) {
  let text = "";
  for (let edge = 0; edge < 2 * size; edge++)
    text += `${edge < size ? edge : random(size)} ${random(size)} ${"abcd"[random(4)]}\n`;
  return text;
}

async function timed(work) {
  const began = performance.now();
  const value = await work();
  return { value, seconds: (performance.now() - began) / 1000 };
}

const rate = (count, seconds) => whole(count / seconds);
const folder = scratchFolder();
const at = (name) => join(folder, name);

/** Runs the whole command on `count` jobs, and checks some of its answers against plain queries. */
async function runBatch(count, jobOf) {
  const samples = new Map();
  writeFileSync(at("dyck.cfg"), DYCK);
  writeFileSync(at("anbn.cfg"), ANBN);
  writeFileSync(at("jobs.jsonl"), "");
  rmSync(at("out.jsonl"), { force: true });
  for (let id = 0; id < count; id++) {
    const job = { id, grammar: "dyck.cfg", ...jobOf(id) };
    if (id % Math.ceil(count / 10) === 0) samples.set(id, job);
    appendFileSync(at("jobs.jsonl"), `${JSON.stringify(job)}\n`);
  }
  const args = ["--import", PRINT_PEAK, CLI, "batch", at("jobs.jsonl"), "-o", at("out.jsonl")];
  const { value: run, seconds } = await timed(() => spawnSync(process.execPath, args, { encoding: "utf8" }));
  assert.equal(run.status, 0, run.stderr);
  const lines = readFileSync(at("out.jsonl"), "utf8").split("\n");
  assert.equal(lines.length, count + 1);
  for (const [id, { graph, grammar, from }] of samples) {
    const expected = await query(graph.text ?? readFileSync(at(graph), "utf8"), readFileSync(at(grammar), "utf8"), {
      from,
    });
    assert.equal(JSON.parse(lines[id]).count, expected.count);
  }
  return { seconds, peakMiB: Math.round(/peak (\d+)/.exec(run.stderr)[1] / 1024) };
}

const inline = () => ({ graph: { text: randomGraph(SMALL) }, count: true });

const sections = {
  // This comes first, because a child's peak is never reported below the size of its parent.
  async memory() {
    for (const count of [10_000, 100_000, 200_000])
      console.log(
        `${count} jobs: ${(await runBatch(count, () => ({ ...inline(), grammar: "anbn.cfg" }))).peakMiB} MiB at the peak`,
      );
  },

  async jobs() {
    const count = 20_000;
    mkdirSync(at("graphs"));
    for (let id = 0; id < count; id++) writeFileSync(at(`graphs/${id}.txt`), randomGraph(SMALL));
    const cases = {
      "a file each, counts, aⁿbⁿ": (id) => ({ graph: `graphs/${id}.txt`, grammar: "anbn.cfg", count: true }),
      "a file each, pairs, aⁿbⁿ": (id) => ({ graph: `graphs/${id}.txt`, grammar: "anbn.cfg" }),
      "a file each, counts, Dyck": (id) => ({ graph: `graphs/${id}.txt`, count: true }),
      "inline, counts, Dyck": inline,
    };
    for (const [name, jobOf] of Object.entries(cases))
      console.log(`${name}: ${rate(count, (await runBatch(count, jobOf)).seconds)} jobs/s`);
  },

  async sources() {
    const [size, count] = [5000, 100_000];
    writeFileSync(at("one.txt"), randomGraph(size));
    const { seconds } = await runBatch(count, () => ({ graph: "one.txt", from: [random(size)], count: true }));
    console.log(`one source each, in one graph of ${size} vertices: ${rate(count, seconds)} jobs/s`);
  },

  /** Set BACKEND=webgpu, under `npm run -s with-gpu --`, for the other backend. */
  async joint() {
    const options = { backend: process.env.BACKEND ?? "wasm" };
    const count = options.backend === "webgpu" ? 40 : 5000;
    const graphs = await Promise.all(Array.from({ length: count }, () => parseGraph(randomGraph(SMALL))));
    for (const text of [ANBN, DYCK]) {
      const grammar = parseGrammar(text);
      async function oneByOne(some) {
        const counts = [];
        for (const graph of some) counts.push((await query(graph, grammar, options)).count);
        return counts;
      }
      const together = async (some) => (await queryEach(some, grammar, options)).map((result) => result.count);
      for (const warm of [oneByOne, together]) await warm(graphs.slice(0, count / 5));
      const [alone, joint] = [await timed(() => oneByOne(graphs)), await timed(() => together(graphs))];
      assert.deepEqual(joint.value, alone.value);
      console.log(
        `${options.backend}, ${text}: ${rate(count, alone.seconds)} graphs/s one by one, ${rate(count, joint.seconds)} together`,
      );
    }
  },

  async questions() {
    const [size, count] = [20_000, 5_000_000];
    const graph = await parseGraph(randomGraph(size));
    const result = await query(graph, DYCK);
    const [from, to] = [0, 1].map(() => new Uint32Array(count).map(() => random(size)));
    const { value: answers, seconds } = await timed(() => result.hasEach(from, to));
    const [fromNames, toNames] = [from, to].map((numbers) => graph.namesOf(numbers.subarray(0, count / 10)));
    const byName = await timed(() => fromNames.map((name, question) => +result.has(name, toNames[question])));
    assert.deepEqual(byName.value, [...answers.subarray(0, count / 10)]);
    console.log(
      `${result.count} pairs: ${rate(count, seconds)} questions/s by hasEach, ${rate(count / 10, byName.seconds)} by has`,
    );
  },
};

console.log(`Node ${process.versions.node}, ${availableParallelism()} cores`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections)) await sections[name]();
