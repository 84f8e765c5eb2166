// Dawn's binding for Node polls the device on every turn of the event loop while anything is pending, and so takes a whole
// core for as long as the GPU works. A short nap in each turn gives that core back. It also holds up whatever else the
// event loop does, so only a process that is ours alone takes naps.
// This file can go when the "webgpu" package waits for the device without polling.
import { isOwnProcess } from "../../support/own-process.js";

/** A nap is this share of the wait so far, which bounds what it adds to a short wait. */
const NAP_SHARE = 1 / 16;
const MAX_NAP_MS = 1;
/** A turn that took longer than this did work of ours, such as another query, and more may be waiting. */
const IDLE_TURN_MS = 0.2;

const isDawn = (): boolean => !globalThis.navigator?.gpu;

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
  if (!isOwnProcess || !isDawn()) return pending;
  waiting++;
  began = performance.now();
  if (!isNapping) napWhileWaiting();
  try {
    return await pending;
  } finally {
    waiting--;
  }
}
