// Fails early, with a clear error, when an algorithm's estimate of its memory exceeds the limit.
import { CfpqError } from "../support/errors.js";
import { printBytes } from "../support/print-bytes.js";
import type { Context } from "./algorithm.js";

/** All that WebAssembly can address. The other backends are held to it too, unless the user sets a limit. */
const DEFAULT_LIMIT = 2 ** 32;

export type Budget = Pick<Context, "memoryLimit">;

export function requireMemory(bytes: number, what: string, hint: string, { memoryLimit }: Budget): void {
  const limit = memoryLimit ?? DEFAULT_LIMIT;
  if (bytes > limit)
    throw new CfpqError(
      "limit",
      `${what} needs an estimated ${printBytes(bytes)}, and the memory limit is ${printBytes(limit)}; ${hint}`,
    );
}
