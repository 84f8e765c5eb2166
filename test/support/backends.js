// Every backend that the conformance suite and the property tests run on, and how to open it.
import { JsBackend } from "../../src/backends/js/backend.js";
import { WasmBackend } from "../../src/backends/wasm/backend.js";

export const openers = {
  js: async () => new JsBackend(),
  wasm: () => WasmBackend.open(),
};

export const backendNames = Object.keys(openers);
