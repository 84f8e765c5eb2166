// Every backend that the conformance suite and the property tests run on, and how to open it.
import { JsBackend } from "../../src/backends/js/backend.js";
import { copy, product } from "../../src/backends/system.js";
import { WasmBackend } from "../../src/backends/wasm/backend.js";
import { WebGpuBackend } from "../../src/backends/webgpu/backend.js";
import { Monitor } from "../../src/support/monitor.js";

export const openers = {
  js: async () => new JsBackend(),
  wasm: () => WasmBackend.open(),
  webgpu: () => WebGpuBackend.open(),
};

export const backendNames = Object.keys(openers);

/** Solves for one sum of the matrices, which is the relation after them. */
async function sumOf(backend, matrices, terms) {
  const relations = [...matrices.map((matrix) => ({ kind: "matrix", matrix })), { kind: "sum", terms }];
  return (await backend.solve({ size: matrices[0].size, relations }, [matrices.length], new Monitor())).matrices[0];
}

export const unionOn = (backend, left, right) => sumOf(backend, [left, right], [copy(0), copy(1)]);
export const closureOn = (backend, matrix) => sumOf(backend, [matrix], [copy(0), product(0, 1)]);
