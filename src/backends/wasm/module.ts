// The kernels, compiled once for each thread that opens a backend.
import { base64 } from "../../generated/wasm-shared.js";
import { fromBase64 } from "../../support/base64.js";
import { CfpqError } from "../../support/errors.js";

/** Browsers share memory between threads only on cross-origin isolated pages. */
export const canShareMemory = (): boolean =>
  typeof SharedArrayBuffer === "function" && globalThis.crossOriginIsolated !== false;

async function compile(isShared: boolean): Promise<WebAssembly.Module> {
  const bytes = fromBase64(isShared ? base64 : (await import("../../generated/wasm-plain.js")).base64);
  try {
    // Functions are compiled on first use, so this is quicker than a trip to another thread. Some browsers forbid it.
    return typeof document === "undefined" ? new WebAssembly.Module(bytes) : await WebAssembly.compile(bytes);
  } catch (cause) {
    throw new CfpqError("unavailable", `WebAssembly with SIMD does not work here (${cause}); use the js backend`, {
      cause,
    });
  }
}

const modules: Promise<WebAssembly.Module>[] = [];

export const kernelModule = (isShared: boolean): Promise<WebAssembly.Module> =>
  (modules[Number(isShared)] ??= compile(isShared));
