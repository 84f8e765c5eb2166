// Jobs that name an index.
import { join } from "node:path";
import { expect, test } from "vitest";
import { batch, buildIndex } from "../../dist/index.js";
import { batch as poolBatch } from "../../dist/node.js";
import { guarded } from "../../src/batch/redis/protocol.js";
import { hasRedis, startRedis, startWorker } from "../batch/redis/support.js";
import { all, jsonLines, parseLines } from "../batch/support.js";
import { cfpq, folderWith } from "../support/cli.js";
import { line } from "../support/graphs.js";

const graph = line("aabbab");
const grammar = "S -> a S b | S S | eps\nA -> a+";
const QUESTIONS = [
  {},
  { count: true },
  { from: [0], to: [4, 6] },
  { countBy: "to", split: 2 },
  { avoid: 4 },
  { start: "A" },
  { relations: ["A", "S"] },
  { from: "none" },
];

const jobsOf = (inputs) => QUESTIONS.map((question, id) => ({ id, ...inputs, ...question }));
const expected = await all(batch(jobsOf({ graph, grammar })));
const index = await buildIndex(graph, grammar);
const bytes = await index.save();

test("an index, its bytes and its file answer as the graph and the grammar do", async () => {
  const file = join(folderWith({ "i.cfpq": bytes }), "i.cfpq");
  expect(await all(batch(jobsOf({ index })))).toEqual(expected);
  expect(await all(poolBatch([...jobsOf({ index: bytes }), ...jobsOf({ index: file })], { workers: 2 }))).toEqual([
    ...expected,
    ...expected,
  ]);
});

test("a job sees the updates that finished before it was read", async () => {
  const changing = await buildIndex(line("a"), "S -> a+");
  async function* jobs() {
    yield { id: 1, index: changing, count: true };
    await changing.update({ insert: [[1, "a", 2]] });
    yield { id: 2, index: changing, count: true };
  }
  expect((await all(batch(jobs()))).map(({ count }) => count)).toEqual([1, 3]);
});

test("a bad index, or a field that it has settled, fails only its own job", () => {
  const jobs = [
    { index: "cut.cfpq" },
    { index: "i.cfpq", grammar: "g.cfg" },
    { index: 7 },
    { index: "." },
    { index: "i.cfpq", count: true },
  ];
  const folder = folderWith({
    "i.cfpq": bytes,
    "cut.cfpq": bytes.subarray(0, 200),
    "jobs.jsonl": jsonLines(jobs.map((job, id) => ({ id, ...job }))),
  });
  expect(parseLines(cfpq(folder, ["batch", "jobs.jsonl"]).stdout).map(({ error, count }) => error ?? count)).toEqual([
    expect.stringMatching(/cut.cfpq: the index is damaged/),
    expect.stringMatching(/an index has its own "grammar"/),
    expect.stringMatching(/"index" must be a path$/),
    expect.stringMatching(/this is a folder/),
    index.count,
  ]);
});

test.skipIf(!hasRedis)("through Redis", async () => {
  const { url } = await startRedis();
  await startWorker(url);
  const file = join(folderWith({ "i.cfpq": bytes }), "i.cfpq");
  const jobs = [...jobsOf({ index: { file } }), ...jobsOf({ index })];
  expect(await all(poolBatch(jobs, { redis: url }))).toEqual([...expected, ...expected]);
});

test("in Redis, only a job that the first release would misread has a form that it refuses", () => {
  const input = { form: "text", digest: "0" };
  const plain = {
    graph: input,
    grammar: input,
    meaning: { sets: undefined },
    layout: { header: true },
    asks: [{ from: ["x"] }],
  };
  expect(guarded(plain)).toEqual(plain);
  const later = { ...plain, meaning: { index: true }, layout: { label: "a" }, asks: [{}, { countBy: "to" }] };
  expect(guarded(later).graph).toEqual({ form: "guarded", fields: ["index", "label", "countBy"], input });
});
