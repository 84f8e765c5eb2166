// Work that passes a device's limits.
import { expect, test } from "vitest";
import { WebGpuBackend } from "../../../src/backends/webgpu/backend.js";
import { submitsOf } from "../../../src/backends/webgpu/commands.js";
import { platformDevice } from "../../../src/backends/webgpu/device.js";
import { query } from "../../../src/index.js";
import { cramped } from "../../support/devices.js";
import { cycle } from "../../support/graphs.js";
import { edgesOf } from "./strata.js";

test("relations that outgrow the largest binding are a clear error", async () => {
  const device = cramped(await platformDevice(), { bindingBytes: 2 ** 17 });
  const run = (length) => query(cycle(length, "a"), "S -> a+", { backend: "webgpu", device });
  expect((await run(200)).count).toBe(200 ** 2);
  await expect(run(1100)).rejects.toMatchObject({ code: "limit", message: expect.stringContaining("of 128 KiB") });
  await expect(run(9000)).rejects.toMatchObject({ code: "limit", message: expect.stringContaining("binds 128 KiB") });
});

test("a stratum that outgrows the sparse solver's binding moves to the dense solver's", async () => {
  const device = cramped(await platformDevice(), { bindingBytes: 2 ** 17 });
  expect((await query(cycle(900, "a"), "S -> a+", { backend: "webgpu", device })).count).toBe(900 ** 2);
});

test("a matrix may have more words in a row than 16 bits can number", async () => {
  const size = 2 ** 21 + 40;
  const backend = await WebGpuBackend.open();
  const matrix = await backend.fromEdges(
    size,
    edgesOf([
      [size - 1, 0],
      [0, size - 1],
    ]),
  );
  const square = await backend.read(await backend.product(matrix, matrix));
  expect([square.count, square.has(0, 0), square.has(size - 1, size - 1)]).toEqual([2, true, true]);
  backend.close();
});

test("a run of commands is cut into submits by its work, its parameters and its writes", () => {
  const [used, unused] = [{}, {}];
  const dispatch = (work) => ({ kind: "dispatch", dispatch: { buffers: [used], work } });
  const write = (buffer) => ({ kind: "write", buffer });
  const [heavy, light] = [dispatch(2 ** 34), dispatch(1)];
  const lengths = (commands) => Array.from(submitsOf(commands), (submit) => submit.length);
  expect(lengths([heavy, heavy, light, heavy])).toEqual([2, 2]);
  expect(lengths([write(used), light, write(unused), write(used), light])).toEqual([3, 2]);
  expect(lengths(Array(3000).fill(light))).toEqual([3000]);
  expect(lengths(Array.from({ length: 300 }, () => dispatch(1)))).toEqual([256, 44]);
});
