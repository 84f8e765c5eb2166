// The ways to reach a Redis: TLS, slow links, clusters and numbered databases.
import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { createServer as createTlsServer } from "node:tls";
import { describe, expect, onTestFinished, test } from "vitest";
import { batch } from "../../../dist/node.js";
import { digestOf, upload } from "../../../src/batch/redis/upload.js";
import { folderWith, startCfpq, until } from "../../support/cli.js";
import { cycle } from "../../support/graphs.js";
import { all, edgeList } from "../support.js";
import { expectRefusal, freePort, hasRedis, oneJob, PASSWORD, startRedis, startWorker, urlOf } from "./support.js";

const submit = (url) => startCfpq(folderWith(oneJob), ["batch", "jobs.jsonl", "--redis", url]);
/** Its graph and its answer each take several pieces. */
const largeJob = { id: 1, graph: edgeList(cycle(100_000, "a")), grammar: "S -> a" };

async function portOf(server) {
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  return server.address().port;
}

test.each([
  ["REDISS://:s3cret@localhost:PORT", "localhost"],
  [" rediss://:s3cret@localhost:PORT?tls=", "localhost"],
  ["Rediss://:s3cret@127.0.0.1:PORT", undefined],
])("%j starts with TLS, and names the server %s", async (url, name) => {
  const seen = {};
  const tls = createTlsServer({
    SNICallback(servername, done) {
      seen.name = servername;
      done(new Error("no certificate"));
    },
  });
  const tcp = createServer((socket) =>
    socket.once("readable", () => {
      const hello = socket.read();
      Object.assign(seen, { isHandshake: hello[0] === 0x16, hasPassword: hello.includes("s3cret") });
      socket.unshift(hello);
      tls.emit("connection", socket);
    }),
  );
  const redis = url.replace("PORT", await portOf(tcp));
  await expect(all(batch([largeJob], { redis }))).rejects.toMatchObject({ code: "unavailable" });
  expect(seen).toEqual({ isHandshake: true, hasPassword: false, name });
});

/** Passes on at most `bytesPerSecond` of what each client sends. */
function slowLinkTo(port, bytesPerSecond) {
  const server = createServer(async (client) => {
    const upstream = connect(port, "127.0.0.1").on("error", () => client.destroy());
    upstream.pipe(client);
    try {
      for await (const chunk of client) {
        await sleep((1000 * chunk.length) / bytesPerSecond);
        upstream.write(chunk);
      }
    } catch {
      // The client has given up.
    }
    upstream.destroy();
  });
  return portOf(server);
}

describe.runIf(hasRedis)("on a real Redis", () => {
  test("a server without AUTH does not get its echo of the password shown, whole or cut short", async () => {
    const { port } = await startRedis({ flags: ["AUTH", "HELLO"].flatMap((name) => ["--rename-command", name, ""]) });
    for (const password of [PASSWORD, PASSWORD.repeat(20)])
      expectRefusal(await submit(urlOf(port, password)).ended, 3, /unknown command 'auth'\n$/i);
  });

  test("an input and an answer arrive, though each takes longer than a connection may be silent", async () => {
    const { port, redis } = await startRedis();
    // The URL shortens the silence from a minute, and the graph takes twice as long as that.
    const url = `${urlOf(await slowLinkTo(port, largeJob.graph.length / 2))}?socketTimeout=1000`;
    await startWorker(url);
    const [{ pairs }] = await all(batch([largeJob], { redis: url }));
    expect([...pairs]).toHaveLength(100_000);
    expect(await redis.keys("*draft*")).toEqual([]);
  });

  test("a link too slow for one piece is an error, after warnings", async () => {
    const { port } = await startRedis();
    const redis = `${urlOf(await slowLinkTo(port, 100_000))}?socketTimeout=300`;
    const warnings = [];
    await expect(all(batch([largeJob], { redis, onWarning: (text) => warnings.push(text) }))).rejects.toThrow(
      /keeps giving no reply/,
    );
    expect(warnings).toContainEqual(expect.stringContaining("no reply in time; trying again"));
  });

  test("an upload stays whole when pieces come twice or its draft is lost, and gives up if it always is", async () => {
    const { redis } = await startRedis();
    const value = Buffer.from(largeJob.graph.repeat(3));
    const flaky = (isLostAt) => {
      let pieces = 0;
      const send = (...args) => {
        if (isLostAt(++pieces)) redis.flushall();
        redis.eval(...args);
        return redis.eval(...args);
      };
      return { eval: send };
    };
    await upload(
      flaky((piece) => piece === 12),
      "whole",
      value,
    );
    expect(digestOf(await redis.getBuffer("whole"))).toBe(digestOf(value));
    expect(await redis.ttl("whole")).toBeGreaterThan(0);
    await expect(
      upload(
        flaky((piece) => piece % 12 === 0),
        "never",
        value,
      ),
    ).rejects.toThrow(/keeps losing/);
  });

  test("a worker on another database does not count", async () => {
    const { url } = await startRedis();
    await startWorker(`${url}/1`);
    const { output, ended } = submit(`${url}/2`);
    await until(() => output.stderr.includes("waiting for a worker"));
    await startWorker(`${url}/2`);
    expect(await ended).toMatchObject({ status: 0, stdout: '{"id":1,"count":1}\n' });
  });

  async function startNode() {
    const bus = await freePort();
    return { bus, ...(await startRedis({ flags: ["--cluster-enabled", "yes", "--cluster-port", `${bus}`] })) };
  }
  const isUp = async (redis) => (await redis.cluster("INFO")).includes("cluster_state:ok");

  test("a cluster of one node, which announces no address, serves", async () => {
    const { url, redis } = await startNode();
    await redis.cluster("ADDSLOTSRANGE", 0, 2 ** 14 - 1);
    await until(() => isUp(redis));
    await startWorker(url);
    expect(await submit(url).ended).toEqual(expect.objectContaining({ status: 0, stdout: '{"id":1,"count":1}\n' }));
  });

  test("a cluster is refused while it is down, and then serves through any of its nodes", async () => {
    const nodes = [];
    while (nodes.length < 3) nodes.push(await startNode());
    expectRefusal(await startCfpq(folderWith({}), ["worker", "--redis", nodes[0].url]).ended, 3, /cluster is down/);
    const firstSlot = (at) => Math.floor((at * 2 ** 14) / nodes.length);
    for (const [at, { redis }] of nodes.entries()) {
      await redis.cluster("ADDSLOTSRANGE", firstSlot(at), firstSlot(at + 1) - 1);
      for (const { port, bus } of nodes.slice(0, at)) await redis.cluster("MEET", "127.0.0.1", port, bus);
    }
    for (const { redis } of nodes) await until(() => isUp(redis));

    const waiting = submit(nodes[0].url);
    await until(() => waiting.output.stderr.includes("waiting for a worker"));
    const worker = await startWorker(nodes[1].url);
    expect(await waiting.ended).toMatchObject({ status: 0, stdout: '{"id":1,"count":1}\n' });
    const small = Array.from({ length: 30 }, (_, id) => ({ id, graph: cycle(id + 2, "a"), grammar: "S -> a a" }));
    const listed = async (options) =>
      (await all(batch([largeJob, ...small], options))).map(({ pairs }) => [...pairs].join(" "));
    expect(await listed({ redis: nodes[2].url })).toEqual(await listed({ workers: 1 }));
    for (const { redis } of nodes) expect(await redis.keys("cfpq:v1:input:*")).not.toEqual([]);
    worker.child.kill("SIGTERM");
    expect(await worker.ended).toMatchObject({ status: 0, stderr: expect.stringMatching(/^cfpq: serving .*\n$/) });
  });
});
