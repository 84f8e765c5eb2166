// Reserves the kernels' memory, and settles for less where the runtime refuses: iOS is reported to refuse a shared memory
// of 4 GiB, and `ulimit -v` may leave room for one memory or for none.
import { noteScarcity } from "../../support/address-space.js";
import { CfpqError } from "../../support/errors.js";

export const PAGE_BYTES = 2 ** 16;
/** All that 32-bit WebAssembly can address. */
export const MAX_BYTES = 2 ** 32;
/** Untouched pages cost nothing, and each growth costs a system call. */
const FIRST_PAGES = 256;
/** The maximums to try, in bytes, after the one that was asked for. */
const SMALLER_MAXIMUMS = [2 ** 31, 2 ** 30, 2 ** 28, 2 ** 26];

export interface Reservation {
  readonly memory: WebAssembly.Memory;
  readonly isShared: boolean;
  /** What the memory can grow to. */
  readonly maxPages: number;
}

export const pagesIn = (bytes: number): number => Math.max(1, Math.floor(Math.min(bytes, MAX_BYTES) / PAGE_BYTES));

function attempt(bytes: number, isShared: boolean): Reservation | undefined {
  const maximum = pagesIn(bytes);
  try {
    const memory = new WebAssembly.Memory({ initial: Math.min(FIRST_PAGES, maximum), maximum, shared: isShared });
    return { memory, isShared, maxPages: maximum };
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** Room counts for more than threads, so an unshared memory comes before a smaller one. */
function largestGranted(limit: number, mayShare: boolean): Reservation | undefined {
  noteScarcity();
  // Refusals are slow, and if a single page is refused, so is everything else.
  if (!attempt(PAGE_BYTES, false)) return undefined;
  for (const bytes of [limit, ...SMALLER_MAXIMUMS.filter((smaller) => smaller < limit)]) {
    const reservation = (mayShare && attempt(bytes, true)) || attempt(bytes, false);
    if (reservation) return reservation;
  }
  return undefined;
}

/** Whether this thread has ever had a memory. If so a refusal may pass, as other queries end. If not it is final. */
let wasGranted: boolean | undefined;

/** @throws {CfpqError} `unavailable` if there is no memory of any kind. */
export function reserveMemory(limit: number, mayShare: boolean): Reservation {
  const reservation = wasGranted === false ? undefined : (attempt(limit, mayShare) ?? largestGranted(limit, mayShare));
  wasGranted ||= reservation !== undefined;
  if (reservation) return reservation;
  throw new CfpqError(
    "unavailable",
    "WebAssembly's memory cannot be reserved, most likely under a cap on virtual memory, of which it takes 10 GiB a " +
      "thread; raise ulimit -v, or set NODE_OPTIONS=--disable-wasm-trap-handler (Node 20.15 or later), which needs far less",
  );
}
