// Every backend that the conformance suite and the property tests run on, and how to open it.
import { JsBackend } from "../../src/backends/js/backend.js";
import { WasmBackend } from "../../src/backends/wasm/backend.js";
import { WebGpuBackend } from "../../src/backends/webgpu/backend.js";

export const openers = {
  js: async () => new JsBackend(),
  wasm: () => WasmBackend.open(),
  webgpu: () => WebGpuBackend.open(),
};

export const backendNames = Object.keys(openers);
