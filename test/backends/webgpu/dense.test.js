// Row tables, compacted, multiplied by the dense kernel, and expanded again.
import fc from "fast-check";
import { expect, test } from "vitest";
import { RowTable } from "../../../src/backends/row-table.js";
import { WasmBackend } from "../../../src/backends/wasm/backend.js";
import { WebGpuBackend } from "../../../src/backends/webgpu/backend.js";
import { CompactProduct } from "../../../src/backends/webgpu/compact.js";
import { denseProduct } from "../../../src/backends/webgpu/dense/product.js";
import { platformDevice } from "../../../src/backends/webgpu/device.js";
import { Gpu } from "../../../src/backends/webgpu/gpu.js";
import { timingOf } from "../../../src/backends/webgpu/timing.js";
import { runs } from "../../support/arbitrary.js";
import { closureOn } from "../../support/backends.js";
import { cramped } from "../../support/devices.js";
import * as plain from "../../support/oracle.js";

const rowsOf = (table) => Array.from(table.handles, (_, from) => table.row(from).join());
const listed = (rows) => rows.map((row) => plain.columnsOf(row).join());

function tableOf(rows) {
  const shared = new Map(rows.map((row) => [row, Uint32Array.from(plain.columnsOf(row))]));
  return RowTable.of(rows.length, (from) => shared.get(rows[from]));
}

/** Rows of every form, many of them equal. */
function matricesOf(size) {
  const columns = (maxLength) => fc.array(fc.noBias(fc.nat(size - 1)), { maxLength, size: "max" });
  const row = fc
    .oneof(columns(1), columns(8), columns(40))
    .map((its) => its.reduce((bits, at) => bits | (1n << BigInt(at)), 0n));
  return fc
    .array(row, { minLength: 1, maxLength: size, size: "max" })
    .map((rows) => Array.from({ length: size }, (_, vertex) => rows[vertex % rows.length]));
}

const agrees = (gpu, sizes, count) =>
  fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...sizes).chain((size) => fc.tuple(matricesOf(size), matricesOf(size))),
      async ([left, right]) => {
        const compact = new CompactProduct(tableOf(left), tableOf(right));
        const table = compact.expand(await denseProduct(gpu, compact.shape, ...compact.operands()));
        const expected = plain.product(left, right);
        expect(rowsOf(table)).toEqual(listed(expected));
        expect(table.count).toBe(plain.toPairs(expected).length);
      },
    ),
    runs(count),
  );

test("a dense product agrees with plain bits", async () =>
  agrees(new Gpu(await platformDevice()), [1, 33, 129, 300], 12));

test("and so does one that is cut into panels along all three sides", async () =>
  agrees(new Gpu(cramped(await platformDevice(), { bindingBytes: 2 ** 16, groups: 1 })), [1100], 1));

test("only distinct rows and used blocks are kept", () => {
  const band = ((1n << 20n) - 1n) << 640n;
  const rows = Array.from({ length: 1000 }, (_, vertex) => (vertex % 2 ? band : band << 256n));
  expect(new CompactProduct(tableOf(rows), tableOf(rows)).shape).toEqual({ rows: 2, innerWords: 8, columnWords: 8 });
});

test("the rows that WebAssembly makes go to the device unchanged", async () => {
  const path = Uint32Array.from({ length: 600 }, (_, at) => at);
  const [wasm, webgpu] = [await WasmBackend.open(), await WebGpuBackend.open()];
  const table = await wasm.read(
    await closureOn(wasm, await wasm.fromEdges(601, { from: path, to: path.map((at) => at + 1) })),
  );
  const back = await webgpu.read(await webgpu.fromRows(table));
  expect([back.count, rowsOf(back)]).toEqual([(600 * 601) / 2, rowsOf(table)]);
  wasm.close();
  webgpu.close();
});

test("a device is timed once", async () => {
  const device = await platformDevice();
  const timing = await timingOf(device);
  expect(timing.workPerMs).toBeGreaterThan(0);
  expect(await timingOf(device)).toBe(timing);
});
