import fc from "fast-check";
import { beforeEach, expect, test, vi } from "vitest";
import { query } from "../../src/api/query.js";
import { Cache } from "../../src/batch/cache.js";
import { checkJob } from "../../src/batch/job.js";
import { Runner } from "../../src/batch/runner.js";
import { schedule } from "../../src/batch/schedule.js";
import { Crash } from "../../src/batch/task.js";
import { parseGraph } from "../../src/formats/read/input.js";
import { parseGrammar } from "../../src/grammar/parse.js";
import { batch } from "../../src/index.js";
import { grammars, graphsOf, runs, textOf } from "../support/arbitrary.js";
import { cycle, line } from "../support/graphs.js";
import { oracle, pairsOf } from "../support/oracle.js";
import { ANBN, all, edgeList } from "./support.js";

vi.mock("../../src/api/query.js", { spy: true });
vi.mock("../../src/formats/read/input.js", { spy: true });
beforeEach(() => vi.clearAllMocks());

const tiny = { graph: edgeList(line("ab")), grammar: ANBN };
/** Too large for a joint solve. */
const ring = edgeList(cycle(600, "a"));

async function* checked(jobs) {
  for (const job of jobs) yield checkJob(job);
}

test("every job gets the oracle's answer, in order, whatever it shares with the others", () => {
  const vertices = fc.option(fc.array(fc.nat(5), { maxLength: 3 }), { nil: undefined, freq: 2 });
  const ask = fc.record({ from: vertices, to: vertices, count: fc.boolean(), split: fc.constantFrom(1, 1, 1, 2, 8) });
  const picks = fc.array(fc.tuple(fc.nat(2), fc.nat(1), ask), { maxLength: 20, size: "max" });
  const three = fc.array(graphsOf(6), { minLength: 3, maxLength: 3 });
  return fc.assert(
    fc.asyncProperty(three, fc.tuple(grammars, grammars), picks, async (graphs, rules, picked) => {
      const jobs = picked.map(([g, r, asked], id) => ({ id, graph: graphs[g], grammar: textOf(rules[r]), ...asked }));
      const expected = picked.map(([g, r, { from, to, count }], id) => {
        const pairs = oracle(graphs[g], rules[r]).filter((pair) =>
          pair.split(" ").every((name, end) => [from, to][end]?.includes(Number(name)) ?? true),
        );
        return { id, count: pairs.length, pairs: count ? undefined : pairs };
      });
      const outcomes = await all(batch(jobs));
      expect(outcomes.map((it) => ({ ...it, pairs: it.pairs && pairsOf(it.pairs) }))).toEqual(expected);
    }),
    runs(60),
  );
});

test("jobs that differ only in their sources share one solve, even with other jobs between them", async () => {
  const jobs = Array.from({ length: 200 }, (_, id) => ({
    id,
    graph: ring,
    grammar: id % 2 ? "S -> a" : "S -> a a",
    from: id,
  }));
  const outcomes = await all(batch(jobs));
  expect(outcomes.map(({ pairs }) => pairs)).toEqual(jobs.map(({ id }) => [[`${id}`, `${id + 2 - (id % 2)}`]]));
  expect(query).toHaveBeenCalledTimes(2);
  expect(parseGraph.mock.calls.filter(([input]) => input === ring)).toHaveLength(1);
});

test("a kept solve serves a later job only if it covers that job's sources", async () => {
  const runner = new Runner();
  const topic = { graph: { key: "g", text: ring }, grammar: { key: "r", text: "S -> a" }, layout: {} };
  const ask = async (from) =>
    (await runner.run({ settings: {}, room: 1, groups: [{ ...topic, asks: [{ from, count: true }] }] }))[0].count;
  const counts = [];
  for (const from of [["1", "2"], ["2"], ["2", "3"], undefined, ["9"]])
    counts.push([await ask(from), query.mock.calls.length]);
  expect(counts.map(String)).toEqual(["2,1", "1,1", "2,2", "600,3", "1,3"]);
});

test("a graph whose columns were told by one grammar is read afresh for another", async () => {
  const jobs = ["S -> p", "S -> q"].map((grammar, id) => ({ id, graph: "x p q\n", grammar }));
  expect((await all(batch(jobs))).map(({ pairs }) => pairs)).toEqual([[["x", "q"]], [["x", "p"]]]);
});

test("a failing job gives an error, and the rest go on", async () => {
  const faults = [
    [{ graph: [[1, 2]] }, "bad-graph", /./],
    [{ grammar: "S -> (a" }, "bad-grammar", /line 1/],
    [{ from: ["nobody"] }, "unknown-vertex", /nobody/],
    [{ start: "T" }, "bad-grammar", /"T" heads no rule/],
    [{ form: [0] }, "bad-option", /no field "form"; the nearest is "from"/],
    [{ count: "yes" }, "bad-option", /true or false/],
    [{ from: [2 ** 60] }, "bad-option", /below 2\^53/],
    [{ graph: [[2 ** 60, "a", 1]] }, "bad-option", /below 2\^53/],
    [{ split: 0 }, "bad-option", /whole number/],
    [{ graph: undefined }, "bad-option", /"graph" must be/],
    [{ graph: { file: "graph.txt" } }, "bad-option", /cfpq\/node/],
  ];
  const outcomes = await all(
    batch(
      faults.flatMap(([fault], id) => [
        { id, ...tiny, ...fault },
        { id, ...tiny },
      ]),
    ),
  );
  expect(outcomes).toEqual(
    faults.flatMap(([, code, message], id) => [
      { id, code, error: expect.stringMatching(message) },
      { id, count: 1, pairs: [["0", "2"]] },
    ]),
  );
  expect(await all(batch([null, tiny]))).toMatchObject(Array(2).fill({ id: null, code: "bad-option" }));
  await expect(all(batch(tiny))).rejects.toThrow(/list of jobs/);
});

test("pairs too many for one result are refused, and can still be counted", async () => {
  const job = { graph: cycle(6000, "a"), grammar: "S -> a+" };
  const outcomes = await all(
    batch([
      { id: 0, ...job },
      { id: 1, ...job, count: true },
    ]),
  );
  expect(outcomes).toMatchObject([{ code: "limit" }, { count: 36e6 }]);
});

test("a job may hold parsed inputs, and its owner may change it once it is taken", async () => {
  const job = { id: 0, graph: line("ab"), grammar: parseGrammar(`S -> b\nT -> a`, { start: "T" }), from: [0] };
  async function* jobs() {
    yield job;
    job.graph[0][2] = 7n;
    yield job;
    yield { ...job, graph: await parseGraph(line("a")) };
    job.from[0] = 1;
  }
  expect((await all(batch(jobs()))).map(({ pairs }) => String(pairs))).toEqual(["0,1", "0,7", "0,1"]);
});

test("an endless source is read only a window ahead, and is closed when the reader leaves", async () => {
  let [read, onClose] = [0, undefined];
  const closed = new Promise((resolve) => {
    onClose = resolve;
  });
  function* endless() {
    try {
      for (;;) yield { id: read++, ...tiny, count: true };
    } finally {
      onClose("closed");
    }
  }
  for await (const { id } of batch(endless())) {
    if (read - id > 4 * 4096) expect.fail(`read ${read} jobs by job ${id}`);
    if (id === 30_000) break;
  }
  expect(await closed).toBe("closed");
});

test("a source that waits for an outcome gets it, and its own error comes after the outcomes", async () => {
  let proceed;
  async function* jobs() {
    yield { id: 0, ...tiny };
    await new Promise((resolve) => {
      proceed = resolve;
    });
    yield { id: 1, ...tiny };
    throw new Error("the source broke");
  }
  const outcomes = batch(jobs());
  expect((await outcomes.next()).value.id).toBe(0);
  proceed();
  expect((await outcomes.next()).value.id).toBe(1);
  await expect(outcomes.next()).rejects.toThrow("the source broke");
});

test("a signal stops a batch, even while its source is silent", async () => {
  const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise(() => {}) }) };
  await expect(all(batch(silent, { signal: AbortSignal.timeout(10) }))).rejects.toMatchObject({ name: "TimeoutError" });
});

test("each warning is given once, with the first job that has it", async () => {
  const warnings = [];
  const jobs = ["ab", "a", "aa", "aaa"].map((id) => ({ id, graph: line(id), grammar: ANBN }));
  await all(batch(jobs, { onWarning: (warning) => warnings.push(warning) }));
  expect(warnings).toEqual([expect.stringMatching(/^job "a": .*"b" matches no edge/)]);
});

const distinctJobs = (length) => checked(Array.from({ length }, (_, id) => ({ id, graph: `${id}`, grammar: "" })));

test("only the job that kills its worker fails", async () => {
  const run = async ({ groups }) => {
    if (groups.some(({ graph }) => graph.text === "50")) throw new Crash("died");
    return groups.map(({ graph }) => ({ count: Number(graph.text) }));
  };
  const finished = (await all(schedule(distinctJobs(100), { concurrency: 2, run, close() {} }, {}, {}))).flat();
  expect(finished.map(({ answer }) => answer.count ?? answer.error)).toEqual(
    finished.map((_, id) => (id === 50 ? "died" : id)),
  );
  expect(finished).toHaveLength(100);
});

test("nor do the jobs that share a solve with it", async () => {
  const run = async ({ groups: [{ asks }] }) => {
    if (asks.some(({ count }) => !count)) throw new Crash("died");
    return asks.map(() => ({ count: 0 }));
  };
  const jobs = checked(Array.from({ length: 20 }, (_, id) => ({ id, ...tiny, count: id !== 7 })));
  const finished = (await all(schedule(jobs, { concurrency: 2, run, close() {} }, {}, {}))).flat();
  expect(finished.filter(({ answer }) => answer.error).map(({ id }) => id)).toEqual([7]);
});

test("a job that passes the memory limit does not fail one that shares its solve and asks less", async () => {
  const job = { graph: line("a".repeat(30_000)), grammar: "S -> a+", count: true };
  const jobs = [undefined, 29_997].map((from, id) => ({ id, ...job, from }));
  const outcomes = await all(batch(jobs, { memoryLimit: 2 ** 22, algorithm: "closure" }));
  expect(outcomes).toMatchObject([{ code: "out-of-memory" }, { count: 3 }]);
});

test("large answers do not pile up behind a slow job", async () => {
  const pairs = "x".repeat(2 ** 24);
  let [answered, answeredFirst] = [0, 0];
  async function run({ groups: [{ graph }] }) {
    if (graph.text === "0") {
      // The other jobs never wait for the event loop, so all that may run have run by then.
      await new Promise(setImmediate);
      answeredFirst = answered;
    }
    answered++;
    return [{ count: 0, pairs }];
  }
  expect((await all(schedule(distinctJobs(100), { concurrency: 2, run, close() {} }, {}, {}))).flat()).toHaveLength(
    100,
  );
  expect(answeredFirst).toBeLessThanOrEqual(5);
});

test("a cache forgets what was used least recently, and keeps the latest whatever its weight", () => {
  const cache = new Cache(10);
  const held = () => ["a", "b", "c", "d"].filter((key) => cache.get(key)).join("");
  for (const key of "ab") cache.set(key, true, 4);
  cache.get("a");
  cache.set("c", true, 4);
  expect(held()).toBe("ac");
  cache.set("d", true, 99);
  expect(held()).toBe("d");
  for (let key = 0; key < 1000; key++) cache.set(`${key}`, true);
  expect([cache.get("0"), cache.get("999")]).toEqual([undefined, true]);
});
