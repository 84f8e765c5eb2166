import { createHash } from "node:crypto";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Queue } from "bullmq";
import { describe, expect, onTestFinished, test } from "vitest";
import { batch } from "../../../dist/node.js";
import { placeOf } from "../../../src/batch/redis/connect.js";
import { bareInstall, cfpq, folderWith, root, start, startCfpq, until } from "../../support/cli.js";
import { cycle, twoCycles } from "../../support/graphs.js";
import { ANBN, all, edgeList, jsonLines, parseLines } from "../support.js";
import { expectRefusal, freePort, hasRedis, listening, oneJob, startRedis, startWorker, urlOf } from "./support.js";

/** The worker's third task never reaches its thread, so it stays in mid-job on a machine of any speed. */
const HOLD_THIRD_TASK = `
  import { Worker } from "node:worker_threads";
  const { postMessage } = Worker.prototype;
  let tasks = 0;
  Worker.prototype.postMessage = function (task) {
    if (++tasks < 3) postMessage.call(this, task);
    else console.log("holding");
  };`;

test("an unreachable Redis is a clear error", async () => {
  const port = await freePort();
  for (const command of [["batch", "jobs.jsonl"], ["worker"]])
    expectRefusal(
      cfpq(folderWith(oneJob), [...command, "--redis", urlOf(port)]),
      3,
      new RegExp(`^cfpq: cannot connect to Redis at 127.0.0.1:${port}: .*ECONNREFUSED.*\n$`),
    );
});

test("a server that never answers is a clear error", async () => {
  const server = await listening();
  onTestFinished(() => server.close());
  const { ended } = startCfpq(folderWith(oneJob), ["batch", "jobs.jsonl", "--redis", urlOf(server.address().port)]);
  expectRefusal(await ended, 3, /no answer in 5 s/);
});

test("a malformed URL is refused without being repeated, and there is no default", () => {
  expect(placeOf("rediss://me:s3cret%2F@cache.example:7000/2")).toBe("cache.example:7000");
  const tails = ["", ":s3cret/x@cache.example", ":s3cret%@cache.example", "me:1#s3cret@cache.example"];
  for (const url of ["", "s3cret", "http://:s3cret@cache.example", ...tails.map((tail) => `redis://${tail}`)])
    expect(() => placeOf(url)).toThrow(/^a Redis URL is (?!.*s3cret)/);
  expectRefusal(cfpq(root, ["worker"]), 2, /required option '--redis/);
});

test("a stall timeout that would overflow a timer is refused", () => {
  expectRefusal(cfpq(root, ["worker", "--redis", "", "--stall-timeout", "3000000"]), 2, /at most 86400/);
});

test("without the optional packages, Redis says how to install them and a local batch works", async () => {
  const folder = bareInstall(oneJob);
  const run = (...flags) => start(process.execPath, ["dist/cli.cjs", "batch", "jobs.jsonl", ...flags], folder).ended;
  expectRefusal(await run("--redis", urlOf(await freePort())), 3, /npm install bullmq ioredis/);
  expect(await run()).toMatchObject({ status: 0, stdout: '{"id":1,"count":1}\n' });
});

if (!hasRedis && process.env.CI) test("redis-server is installed", () => expect.fail("CI must install redis-server"));
else if (!hasRedis) process.stderr.write("redis-server is not installed, so the tests on a real Redis are left out.\n");

describe.runIf(hasRedis)("on a real Redis", () => {
  test("one of two workers is killed in mid-job, and each result still comes once, equal to the local run", async () => {
    const files = { "anbn.cfg": ANBN, "bad.txt": "0 1 a\n1\n", "labels/a.csv": "0,1\n", "labels/b.csv": "1,2\n" };
    files["ring.txt.gz"] = gzipSync(edgeList(cycle(700, "a")));
    const jobs = ["bad.txt", "none.txt", "labels"].map((graph) => ({ id: graph, graph, grammar: "anbn.cfg" }));
    jobs.push({ id: "split", graph: "ring.txt.gz", grammar: { text: "S -> a a?" }, split: 4 });
    jobs.push({ id: "folder as grammar", graph: "labels", grammar: "labels" });
    for (let id = 0; id < 200; id++) {
      files[`${id}.txt`] = edgeList(twoCycles(4, 2 * id + 1));
      jobs.push({ id, graph: `${id}.txt`, grammar: "anbn.cfg", count: id % 2 === 0, from: id % 3 ? undefined : [1] });
    }
    const folder = folderWith({ ...files, "jobs.jsonl": jsonLines(jobs) });
    const local = cfpq(folder, ["batch", "jobs.jsonl"]);
    expect(parseLines(local.stdout).filter(({ error }) => error)).toHaveLength(3);

    const { url, redis } = await startRedis();
    const flags = ["--stall-timeout", "2"];
    const victim = await startWorker(url, { flags, preload: HOLD_THIRD_TASK });
    const submitter = startCfpq(folder, ["batch", "jobs.jsonl", "--redis", url]);
    await until(() => victim.output.stdout.includes("holding"));
    const survivor = await startWorker(url, { flags });
    victim.child.kill("SIGKILL");

    expect(await submitter.ended).toMatchObject(local);
    await until(async () => (await redis.xrange("cfpq:v1:events", "-", "+")).flat(2).includes("stalled"));
    const inputs = await redis.keys("cfpq:v1:input:*");
    expect(inputs).toHaveLength(Object.keys(files).length + 1);
    for (const key of [...inputs, ...(await redis.keys("cfpq:v1:answers:*"))])
      expect(await redis.ttl(key)).not.toBe(-1);
    survivor.child.kill("SIGTERM");
    expect(await survivor.ended).toMatchObject({ status: 0, stderr: expect.not.stringContaining("s3cret") });
  });

  test("equal content travels once, and a worker reads version 1 tasks and opens no path in them", async () => {
    const { url, redis } = await startRedis();
    const worker = startWorker(url);
    const text = edgeList(cycle(50_000, "a"));
    const folder = folderWith({ "one.txt": text, "two.txt": text });
    const jobs = ["one.txt", "two.txt"].map((id) => ({
      id,
      graph: { file: join(folder, id) },
      grammar: "S -> a",
      count: true,
      split: 2,
    }));
    for (let run = 0; run < 2; run++)
      expect(await all(batch(jobs, { redis: url, memoryLimit: Infinity }))).toEqual(
        jobs.map(({ id }) => ({ id, count: 50_000 })),
      );
    expect(Number(/total_net_input_bytes:(\d+)/.exec(await redis.info("stats"))[1])).toBeLessThan(1.9 * text.length);

    async function stored(content) {
      const digest = createHash("sha256").update(content).digest("hex");
      await redis.set(`cfpq:v1:input:${digest}`, content);
      return digest;
    }
    const queue = new Queue("v1", { connection: redis, prefix: "cfpq" });
    const grammar = { form: "text", digest: await stored("S -> a") };
    const add = (graph, settings = {}) =>
      queue.add("parcel", {
        settings,
        room: 99,
        groups: [{ graph, grammar, layout: {}, asks: [{ count: true }] }],
      });
    const path = join(folder, "one.txt");
    const named = await add({ form: "file", name: path, file: path, digest: await stored("0 1 a\n") });
    const bare = await add({ key: "k", file: path });
    const later = await add(named.data.groups[0].graph, { algorithm: "of-a-later-release" });
    await until(async () => (await bare.isFailed()) && later.isFailed());
    expect((await queue.getJob(later.id)).failedReason).toMatch(/^algorithm must be one of/);
    expect(await redis.get(`cfpq:v1:answers:${named.id}`)).toBe('[{"count":1}]');
    expect((await worker).output.stderr).toMatch(/^cfpq: serving Redis at 127/);
    await queue.close();
  });

  test("a batch waits for a worker, outlives a restart that loses everything, and leaves no job when stopped", async () => {
    const first = await startRedis();
    const [stopped, waiting] = [0, 1].map(() =>
      startCfpq(folderWith(oneJob), ["batch", "jobs.jsonl", "--redis", first.url]),
    );
    await until(() => [stopped, waiting].every(({ output }) => output.stderr.includes("waiting for a worker")));
    stopped.child.kill("SIGINT");
    expect((await stopped.ended).signal).toBe("SIGINT");
    expect(await first.redis.llen("cfpq:v1:wait")).toBe(1);
    // Frozen, it cannot use up its attempts, however long the restart takes.
    waiting.child.kill("SIGSTOP");
    first.child.kill("SIGKILL");
    await first.ended;
    const { url } = await startRedis({ port: first.port });
    waiting.child.kill("SIGCONT");
    await startWorker(url);
    expect(await waiting.ended).toMatchObject({ status: 0, stdout: '{"id":1,"count":1}\n' });
  });

  test("a batch warns again when its last worker leaves", async () => {
    const { url } = await startRedis();
    const { child, output } = startCfpq(root, ["batch", "-", "--redis", url]);
    const warnings = () => output.stderr.split("waiting for a worker").length - 1;
    child.stdin.write(oneJob["jobs.jsonl"]);
    await until(() => warnings() === 1);
    const worker = await startWorker(url);
    await until(() => output.stdout.endsWith("\n"));
    worker.child.kill("SIGKILL");
    await worker.ended;
    child.stdin.write(oneJob["jobs.jsonl"]);
    await until(() => warnings() === 2);
    expect(output.stdout).toBe('{"id":1,"count":1}\n');
  });

  test("a wrong password, and a Redis that goes away for good, are clear errors", async () => {
    const { url, port, redis, child } = await startRedis();
    const run = (at) => startCfpq(folderWith(oneJob), ["batch", "jobs.jsonl", "--redis", at]).ended;
    expectRefusal(await run(urlOf(port, "s3cret-typo")), 3, /WRONGPASS/);
    const ended = run(url);
    await until(() => redis.llen("cfpq:v1:wait"));
    child.kill("SIGKILL");
    expectRefusal(await ended, 3, /Redis at 127.0.0.1:\d+: the connection was lost/);
  });
});
