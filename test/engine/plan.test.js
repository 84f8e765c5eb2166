import { afterEach, expect, test, vi } from "vitest";
import { WasmBackend } from "../../src/backends/wasm/backend.js";
import { CfpqError, Engine, explain, query } from "../../src/index.js";
import { cycle, line, twoCycles } from "../support/graphs.js";

const graph = twoCycles(3, 2);
const grammar = "S -> a S b | a b";

afterEach(() => vi.restoreAllMocks());

test.each([
  [{}, "closure", "wasm"],
  [{ backend: "js" }, "closure", "js"],
  [{ backend: "webgpu" }, "closure", "webgpu"],
  [{ algorithm: "linear" }, "linear", "js"],
  [{ algorithm: "linear", backend: "js" }, "linear", "js"],
])("with %j, explain foretells %s on %s, and that is what runs", async (options, algorithm, backend) => {
  const engine = new Engine(options);
  expect(await engine.explain(graph, grammar)).toMatchObject({ algorithm, backend, vertexCount: 4, edgeCount: 5 });
  expect(await engine.query(graph, grammar)).toMatchObject({ algorithm, backend, count: 6 });
});

test("auto picks bidirected where every edge has its reverse, unless a matrix backend is named", async () => {
  const reversed = ["0 open 2", "2 close 0", "1 open 2", "2 close 1"].map((edge) => edge.split(" "));
  const ran = (edges, options) => query(edges, "S -> (open S close)*", options);
  expect(await ran(reversed)).toMatchObject({ algorithm: "bidirected", backend: "js", count: 5 });
  expect(await ran(reversed, { backend: "wasm" })).toMatchObject({ algorithm: "closure", backend: "wasm", count: 5 });
  expect(await ran(reversed.with(3, ["2", "close", "3"]))).toMatchObject({ algorithm: "closure", count: 7 });
});

const SEMI_DYCK = "S -> S S | a S b | b S a | eps";

test("auto picks sign-closure for a semi-Dyck query on long coprime cycles", async () => {
  const cycles = twoCycles(301, 300);
  expect(await explain(cycles, SEMI_DYCK)).toMatchObject({ algorithm: "sign-closure", backend: "wasm" });
  expect(await query(cycles, SEMI_DYCK)).toMatchObject({ algorithm: "sign-closure", count: 600 ** 2 });
});

test.each([
  [301, 300, "closure"],
  [4001, 100, "closure"],
  [2001, 2000, "sign-closure"],
])("a Dyck query on cycles of %i and %i edges gets %s", async (as, bs, algorithm) => {
  expect(await explain(twoCycles(as, bs), "S -> (a S b)*")).toMatchObject({ algorithm });
});

test.each([
  ["short cycles", twoCycles(201, 200)],
  ["cycles of one length", twoCycles(300, 300)],
  ["cycles that never meet", [...cycle(301, "a"), ...cycle(300, "b", (at) => `b${at}`)]],
  ["a cycle of one bracket only", [...cycle(301, "a"), [0, "b", 1]]],
  ["cycles in a much larger graph", [...twoCycles(301, 300), ...cycle(3000, "c", (at) => `c${at}`)]],
  ["no cycle", line("a".repeat(300) + "b".repeat(300))],
  ["one source", twoCycles(301, 300), { from: 0 }],
])("but not with %s", async (_, edges, options) => {
  expect((await explain(edges, SEMI_DYCK, options)).algorithm).toBe("closure");
});

test.each(["wasm", "webgpu"])("an algorithm without matrices is refused on %s, not moved", async (backend) => {
  for (const call of [query, explain])
    await expect(call(graph, grammar, { algorithm: "linear", backend })).rejects.toMatchObject({
      code: "bad-option",
      message: expect.stringContaining(`cannot run on ${backend}`),
    });
});

test.each([
  ["linear", "S -> S S | a"],
  ["sign-closure", grammar],
  ["bidirected", grammar],
  ["bidirected", "S -> (a S b)*"],
])("explain refuses %s for %j, as query does", async (algorithm, text) => {
  const { message } = await query(graph, text, { algorithm }).catch((error) => error);
  await expect(explain(graph, text, { algorithm })).rejects.toMatchObject({ code: "unsuited-algorithm", message });
});

test("without WebAssembly, auto warns and uses js, and wasm by name fails", async () => {
  vi.spyOn(WasmBackend, "open").mockRejectedValue(new CfpqError("unavailable", "no SIMD"));
  const onWarning = vi.fn();
  expect(await query(graph, grammar, { onWarning })).toMatchObject({ backend: "js", count: 6 });
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/plain JavaScript.*no SIMD/)]]);
  expect(await explain(graph, grammar)).toMatchObject({ backend: "js" });
  await expect(query(graph, grammar, { backend: "wasm" })).rejects.toMatchObject({ code: "unavailable" });
});

test("an encoding that the algorithm has no use for gets a warning", async () => {
  const onWarning = vi.fn();
  await query(graph, "S -> (a S b)*", { encoding: "agmy", algorithm: "sign-closure", onWarning });
  await query(graph, grammar, { encoding: "agmy", onWarning });
  expect(onWarning.mock.calls).toEqual([[expect.stringContaining("no effect on closure")]]);
});
