import { setTimeout } from "node:timers/promises";
import { vi } from "vitest";
import { WasmBackend } from "../../src/backends/wasm/backend.js";
import { Monitor } from "../../src/support/monitor.js";

/**
 * Runs `act` with every WebAssembly backend's workers present from the start, and sharing even light work. Left alone,
 * they would join only the longest solves. Gives the number of updates that were shared.
 */
export async function withEagerThreads(act) {
  let shared = 0;
  const open = WasmBackend.open.bind(WasmBackend);
  const spy = vi.spyOn(WasmBackend, "open").mockImplementation(async (options) => {
    const backend = await open(options);
    const { kernels } = backend.instance;
    backend.pool.start(new Monitor());
    while (backend.pool.isArriving) await setTimeout(2);
    kernels.shareEveryPass();
    const close = backend.close.bind(backend);
    backend.close = () => {
      shared += kernels.sharedSliceCount();
      close();
    };
    return backend;
  });
  try {
    await act();
  } finally {
    spy.mockRestore();
  }
  return shared;
}
