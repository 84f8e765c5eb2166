// The two rates in the cost model, and what the model makes of this machine's WebGPU adapter.
//   npm run -s with-gpu -- node bench/studies/offload.mjs [SIDE]...
import { bundleSource } from "../support/internals.mjs";

const modules = [
  "backends/row-format",
  "backends/row-table",
  "backends/wasm/backend",
  ...["compact", "dense/product", "device", "gpu", "timing"].map((name) => `backends/webgpu/${name}`),
  "backends/hybrid/cost",
];
const cfpq = await import(await bundleSource("offload", modules));

/** Distinct rows, with a quarter of their bits set. */
function randomTable(side) {
  let state = side;
  const next = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state;
  };
  const store = new cfpq.RowStore();
  const numbers = Array.from({ length: side / 128 }, (_, number) => number);
  const row = new Uint32Array(side / 32);
  const handles = new Uint32Array(side).map(() =>
    store.addBlocks(
      numbers,
      row.map(() => next() & next()),
    ),
  );
  return new cfpq.RowTable(handles, store.finish());
}

async function timed(work) {
  const began = performance.now();
  const value = await work();
  return [performance.now() - began, value];
}

const device = await cfpq.platformDevice();
const { name, isSoftware } = cfpq.adapterOf(device);
const timing = isSoftware ? cfpq.IDEAL : await cfpq.timingOf(device);
console.log(isSoftware ? `${name} is software, so the GPU's own time is taken as zero` : name);

const lines = [];
for (const side of process.argv.length > 2 ? process.argv.slice(2).map(Number) : [4096, 8192, 16384]) {
  const wasm = await cfpq.WasmBackend.open({ threads: 1 });
  const matrix = await wasm.fromRows(randomTable(side));
  const [wasmMs] = await timed(() => wasm.product(matrix, matrix));
  const [gpuMs, product] = await timed(async () => {
    const compact = new cfpq.CompactProduct(await wasm.read(matrix), await wasm.read(matrix));
    const [left, right] = compact.operands();
    const gpu = new cfpq.Gpu(device);
    await wasm.fromRows(compact.expand(isSoftware ? right : await cfpq.denseProduct(gpu, compact.shape, left, right)));
    gpu.close();
    return compact;
  });
  wasm.close();
  lines.push({
    side,
    "wasm ms": Math.round(wasmMs),
    "wasm, model": Math.round(cfpq.onWasmMs(product)),
    "offload ms": Math.round(gpuMs),
    "offload, model": Math.round(cfpq.onGpuMs(product, timing)),
  });
}
console.table(lines);
