// Under a cap on virtual memory, and on runtimes that refuse some kinds of WebAssembly memory.
import { spawnSync } from "node:child_process";
import { afterEach, describe, expect, test, vi } from "vitest";
import { bin, folderWith } from "../support/cli.js";

const EDGES = 3000;
const files = {
  "line.txt": Array.from({ length: EDGES }, (_, at) => `${at} a ${at + 1}\n`).join(""),
  "two.cfg": "S -> a a",
  "jobs.jsonl": Array.from({ length: 20 }, (_, id) =>
    JSON.stringify({
      id,
      graph: [...Array(id + 2).keys()].map((at) => [at, "a", at + 1]),
      grammar: { text: "S -> a a" },
      count: true,
    }),
  ).join("\n"),
};

describe.runIf(process.platform === "linux" && process.arch === "x64")("under ulimit -v", () => {
  function capped(kilobytes, args, NODE_OPTIONS = "") {
    const shell = ["-c", `ulimit -v ${kilobytes}; exec "$@"`, "sh", process.execPath, bin, ...args.split(" ")];
    const options = { cwd: folderWith(files), encoding: "utf8", env: { ...process.env, NODE_OPTIONS } };
    const { status, stdout, stderr } = spawnSync("sh", shell, options);
    return { status, stderr, lines: stdout.split("\n").filter(Boolean).map(JSON.parse) };
  }
  const COUNT = "query line.txt two.cfg --count --json";

  test("auto goes on with js, and names the cause and a cure that works", () => {
    const { status, stderr, lines } = capped(8_000_000, COUNT);
    expect({ status, lines }).toMatchObject({ status: 0, lines: [{ backend: "js", count: EDGES - 1 }] });
    const [, flag] = stderr.match(/^cfpq: warning: .*virtual memory.*ulimit -v.*NODE_OPTIONS=(\S+).*\n$/);
    if (process.allowedNodeEnvironmentFlags.has(flag))
      expect(capped(8_000_000, COUNT, flag)).toMatchObject({
        stderr: "",
        lines: [{ backend: "wasm", count: EDGES - 1 }],
      });
  });

  test("wasm by name fails with the same advice", () => {
    expect(capped(8_000_000, `${COUNT} --backend wasm`)).toEqual({
      status: 3,
      stderr: expect.stringContaining("ulimit -v"),
      lines: [],
    });
  });

  test.each([
    ["", EDGES - 1],
    [" --from 7", 1],
  ])("room for one memory goes to the solver, not to the loader or the edge index%s", (ends, count) => {
    expect(capped(16_000_000, COUNT + ends)).toMatchObject({ stderr: "", lines: [{ backend: "wasm", count }] });
  });

  test.each([
    [1_500_000, 2],
    [3_000_000, 16],
    [16_000_000, 2],
  ])("a batch under %i kB with %i workers answers every job", (kilobytes, workers) => {
    const { status, stderr, lines } = capped(kilobytes, `batch jobs.jsonl --workers ${workers}`);
    expect(status, stderr).toBe(0);
    expect(lines.map(({ count }) => count)).toEqual(Array.from({ length: 20 }, (_, id) => id + 1));
  });
});

describe("a runtime that refuses", () => {
  afterEach(() => vi.restoreAllMocks());

  /** A fresh copy of the library, and the memories that it has asked for. */
  async function refusing(isRefused) {
    const { Memory } = WebAssembly;
    // biome-ignore lint/complexity/useArrowFunction: it is called with new.
    const { mock } = vi.spyOn(WebAssembly, "Memory").mockImplementation(function (descriptor) {
      if (isRefused(descriptor)) throw new RangeError("Out of memory");
      return new Memory(descriptor);
    });
    vi.resetModules();
    return { ...(await import("../../src/index.js")), calls: mock.calls };
  }

  test.each([
    ["a shared memory", ({ shared }) => shared, { shared: false, maximum: 2 ** 16 }],
    ["a memory above 1 GiB", ({ maximum }) => maximum > 2 ** 14, { shared: true, maximum: 2 ** 14 }],
    ["both", ({ shared, maximum }) => shared || maximum > 2 ** 12, { shared: false, maximum: 2 ** 12 }],
  ])("%s still runs wasm", async (_, isRefused, granted) => {
    const { query, calls } = await refusing(isRefused);
    expect(await query(files["line.txt"], "S -> a a")).toMatchObject({ backend: "wasm", count: EDGES - 1 });
    expect(calls.at(-1)).toMatchObject([granted]);
  });

  test("every memory is asked only by the first query, since refusals are slow", async () => {
    const { query, calls } = await refusing(() => true);
    await query(files["line.txt"], "S -> a a");
    const asked = calls.length;
    expect(await query(files["line.txt"], "S -> a a")).toMatchObject({ backend: "js", count: EDGES - 1 });
    expect(calls).toHaveLength(asked);
  });
});
