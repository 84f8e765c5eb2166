// The messages between a worker engine and its thread.
import type { ErrorCode } from "../../support/errors.js";
import type { Progress } from "../../support/monitor.js";

/** `read` parses a graph. The others run on the graph that the thread was last told to keep. */
export type Method = "read" | "query" | "explain";

export interface Call {
  readonly kind: "call";
  readonly id: number;
  readonly method: Method;
  /** A packed `{ grammar, options }`, with the `content` for `read`. */
  readonly packed: unknown;
}

export type Request =
  Call | { readonly kind: "keep"; readonly packed: unknown } | { readonly kind: "abort"; readonly id: number };

/** A `CfpqError`, of which a structured clone would keep only the message. */
export interface Refusal {
  readonly code: ErrorCode;
  readonly message: string;
  readonly file?: string;
  readonly line?: number;
}

export type Reply = { readonly id: number } & (
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "warning"; readonly message: string }
  | { readonly kind: "value"; readonly packed: unknown }
  | { readonly kind: "refusal"; readonly refusal: Refusal }
  | { readonly kind: "error"; readonly error: unknown }
);
