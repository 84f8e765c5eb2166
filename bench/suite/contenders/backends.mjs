// The engine's backends, on one product. Boolean factors and products stay in the backend's own form and memory.
import { answerOf } from "../answer.mjs";
import { packed, wordsFor } from "../bits.mjs";
import { answerInPlanes } from "../products.mjs";

export const BACKEND_MODULES = [
  ...["js", "wasm", "webgpu"].map((name) => `backends/${name}/backend`),
  ...["agmy", "row-table", "webgpu/dense", "webgpu/device"].map((name) => `backends/${name}`),
  "support/monitor",
];

async function open(name, tools) {
  const internals = await import(tools.internals);
  const openers = {
    js: () => new internals.JsBackend(),
    wasm: () => internals.WasmBackend.open({ threads: 1 }),
    webgpu: () => internals.WebGpuBackend.open(),
  };
  return { ...internals, backend: await openers[name]() };
}

async function boolean({ size, left, right }, { backend, RowTable }) {
  const factors = [];
  for (const [rows] of [left, right]) factors.push(await backend.fromRows(RowTable.of(size, (from) => rows[from])));
  return {
    run: () => backend.product(...factors),
    async answer(product) {
      const table = await backend.read(product);
      return answerOf(size, (from) => table.row(from));
    },
    free: (product) => backend.free(product),
    close: () => backend.close(),
  };
}

function agmy(factors, { backend, CODES, Monitor }) {
  const stride = wordsFor(factors.size);
  const padding = Array(32 * stride - factors.size).fill([]);
  const [left, right] = [factors.left, factors.right].map((planes) =>
    packed(
      planes.flatMap((rows) => [...rows, ...padding]),
      stride,
    ),
  );
  return {
    run: () => backend.agmyProduct({ left, right, stride, code: CODES.keep }, new Monitor()),
    answer: (words) => answerInPlanes(factors, words, stride, 32 * stride),
    close: () => backend.close(),
  };
}

/** The kernel that the orchestrator sends large products to, with their way to the device and back. */
function dense(factors, { backend, denseProduct }) {
  const { size } = factors;
  const stride = wordsFor(size);
  const leftRows = packed(factors.left[0], stride);
  const left = leftRows.map((_, at) => leftRows[(at % size) * stride + Math.floor(at / size)]);
  const right = new Uint32Array(32 * stride * stride);
  right.set(packed(factors.right[0], stride));
  return {
    run: () => denseProduct(backend.gpu, { rows: size, innerWords: stride, columnWords: stride }, left, right),
    answer: (words) => answerInPlanes(factors, words, stride),
    close: () => backend.close(),
  };
}

export const onBackend = (name, kernel) => async (factors, tools) =>
  ({ boolean, agmy, dense })[kernel](factors, await open(name, tools));
