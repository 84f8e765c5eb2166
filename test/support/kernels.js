// Ways to make small queries take the paths through the WebAssembly kernels that only large ones would.
import { setTimeout } from "node:timers/promises";
import { WasmBackend } from "../../src/backends/wasm/backend.js";
import { Monitor } from "../../src/support/monitor.js";

/** Runs `act`, with each WebAssembly backend passed to `prepare` as it opens. That gives what to do before it closes. */
async function withBackends(prepare, act) {
  const { open } = WasmBackend;
  WasmBackend.open = async (options) => {
    const backend = await open(options);
    const finish = await prepare(backend);
    const close = backend.close.bind(backend);
    backend.close = () => {
      finish();
      close();
    };
    return backend;
  };
  try {
    await act();
  } finally {
    WasmBackend.open = open;
  }
}

/** Workers are present from the start, and share even light work. Gives the number of slices that were shared. */
export async function withEagerThreads(act) {
  let shared = 0;
  await withBackends(async ({ pool, instance: { kernels } }) => {
    pool.start(new Monitor());
    while (pool.isArriving) await setTimeout(2);
    kernels.shareEveryPass();
    return () => {
      shared += kernels.sharedSliceCount();
    };
  }, act);
  return shared;
}

/**
 * A collection comes whenever the rows have grown by half. It drops the rows that nothing will read, and moves the outputs'
 * finished rows to the host. Gives the number of times that rows were moved.
 */
export async function withRowsLeaving(act) {
  let departures = 0;
  await withBackends((backend) => {
    const { instance } = backend;
    const { kernels } = instance;
    const { takeFinishedRows } = kernels;
    backend.spill = { above: 0, limit: Infinity };
    kernels.setMemoryLimit(0);
    kernels.takeFinishedRows = (goal) => {
      departures++;
      return takeFinishedRows(goal);
    };
    return () => {
      // The instance may serve the next query.
      kernels.takeFinishedRows = takeFinishedRows;
      if (!instance.isBroken) kernels.setMemoryLimit(instance.limit / 2 ** 16);
    };
  }, act);
  return departures;
}
