/** What went wrong. The codes are stable; the messages are for people. */
export type ErrorCode =
  | "bad-graph"
  | "bad-grammar"
  | "bad-option"
  | "bad-file"
  | "unknown-vertex"
  | "unsuited-algorithm"
  | "released"
  | "out-of-memory"
  | "limit"
  | "unavailable"
  | "device";

/** Where in the user's input a fault lies. Lines count from 1. */
export interface Place {
  readonly file?: string;
  readonly line?: number;
}

/** Every failure that bad input, a limit or a device can cause. */
export class CfpqError extends Error implements Place {
  override readonly name = "CfpqError";
  readonly code: ErrorCode;
  readonly file?: string;
  readonly line?: number;

  constructor(code: ErrorCode, message: string, { file, line, cause }: Place & { cause?: unknown } = {}) {
    super(located(message, { file, line }), cause === undefined ? undefined : { cause });
    this.code = code;
    this.file = file;
    this.line = line;
  }
}

/** @internal */
export function located(message: string, { file, line }: Place): string {
  if (file === undefined) return line === undefined ? message : `line ${line}: ${message}`;
  // An unset variable in a script gives an empty name, which would not show.
  return `${file || '""'}${line === undefined ? "" : `:${line}`}: ${message}`;
}

/** @internal Turns the runtime's allocation failures into a CfpqError, and returns any other error unchanged. */
export function typed(error: unknown): unknown {
  const exhausted =
    error instanceof RangeError && /alloc|memory|array (buffer )?length|maximum size/i.test(error.message);
  return exhausted ? new CfpqError("out-of-memory", `out of memory (${error.message})`, { cause: error }) : error;
}

/** @internal Whether a failure came from a limit or from memory, so that a smaller request might succeed. */
export const isExhaustion = ({ code }: { readonly code: string }): boolean =>
  code === "limit" || code === "out-of-memory";

/** @internal Likewise for whatever was thrown. */
export const isExhausted = (error: unknown): boolean => error instanceof CfpqError && isExhaustion(error);

/** @internal The first `most` items, and how many more there are: "a, b and 3 more". */
export const listFirst = (items: readonly string[], most: number): string =>
  items.slice(0, most).join(", ") + (items.length > most ? ` and ${items.length - most} more` : "");

/** @internal Runs `act`, and makes its errors `typed`. */
export const withTypedErrors = <T>(act: () => Promise<T>): Promise<T> =>
  act().catch((error) => Promise.reject(typed(error)));
