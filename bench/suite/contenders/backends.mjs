// The engine's backends, on one product. Boolean factors and products stay in the backend's own form and memory.
import { answerOf } from "../answer.mjs";
import { packed, wordsFor } from "../bits.mjs";
import { answerInPlanes } from "../products.mjs";

export const BACKEND_MODULES = [
  ...["js", "wasm", "webgpu"].map((name) => `backends/${name}/backend`),
  ...["agmy", "row-table", "webgpu/compact", "webgpu/dense/product", "webgpu/device"].map((name) => `backends/${name}`),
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

const tablesOf = ({ size, left, right }, RowTable) =>
  [left, right].map(([rows]) => RowTable.of(size, (from) => rows[from]));
const answerInTable = (table) => answerOf(table.size, (from) => table.row(from));

async function boolean(factors, { backend, RowTable }) {
  const matrices = [];
  for (const table of tablesOf(factors, RowTable)) matrices.push(await backend.fromRows(table));
  return {
    async run() {
      const product = await backend.product(...matrices);
      // A GPU may still be at work on a product that it has handed over. Any read waits for it.
      await backend.gpu?.read([]);
      return product;
    },
    answer: async (product) => answerInTable(await backend.read(product)),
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
    answer: (words) => answerInPlanes(factors, words, stride),
    close: () => backend.close(),
  };
}

/** The kernel that the orchestrator sends large products to, with their way to the device and back. */
function dense(factors, { backend, CompactProduct, denseProduct, RowTable }) {
  const compact = new CompactProduct(...tablesOf(factors, RowTable));
  const operands = compact.operands();
  return {
    run: () => denseProduct(backend.gpu, compact.shape, ...operands),
    answer: (words) => answerInTable(compact.expand(words)),
    close: () => backend.close(),
  };
}

export const onBackend = (name, kernel) => async (factors, tools) =>
  ({ boolean, agmy, dense })[kernel](factors, await open(name, tools));
