// Dawn's binding for Node polls the device on every turn of the event loop while anything is pending, and so takes a whole
// core for as long as the GPU works. Short naps in the turns that have nothing else to do give that core back.
// This file can go when the "webgpu" package waits for the device without polling.

/** A nap is this share of the wait so far, which bounds what it adds to a short wait. */
const NAP_SHARE = 1 / 16;
const MAX_NAP_MS = 1;
/** A turn that took longer than this ran some of the application's code, which must not be held up. */
const IDLE_TURN_MS = 0.2;

const isDawn = (): boolean =>
  !!globalThis.process?.versions?.node && !("Deno" in globalThis) && !globalThis.navigator?.gpu;

let waiting = 0;
/** When the latest wait began. */
let began = 0;
let isNapping = false;

function napWhileWaiting(): void {
  const neverWoken = new Int32Array(new SharedArrayBuffer(4));
  let woke = performance.now();
  function turn(): void {
    isNapping = waiting > 0;
    if (!isNapping) return;
    const now = performance.now();
    if (now - woke < IDLE_TURN_MS) Atomics.wait(neverWoken, 0, 0, Math.min(MAX_NAP_MS, NAP_SHARE * (now - began)));
    woke = performance.now();
    setImmediate(turn).unref();
  }
  turn();
}

/** Waits for something that the device is doing. */
export async function withoutSpinning<T>(pending: Promise<T>): Promise<T> {
  if (!isDawn()) return pending;
  waiting++;
  began = performance.now();
  if (!isNapping) napWhileWaiting();
  try {
    return await pending;
  } finally {
    waiting--;
  }
}
