// A worker engine's calls, as its caller sees them. The thread starts with the first call, and again after an idle spell.
import type { QueryOptions } from "../../engine/options.js";
import { isBytes } from "../../formats/io/bytes.js";
import type { GraphInput } from "../../formats/read/input.js";
import type { Grammar } from "../../grammar/grammar.js";
import type { Graph } from "../../graph/graph.js";
import { isTerm, termName } from "../../graph/terms.js";
import { CfpqError } from "../../support/errors.js";
import type { Watch } from "../../support/monitor.js";
import { tagOf } from "../../support/options.js";
import { readInputs } from "../problem.js";
import { Connection } from "./connection.js";
import type { Method } from "./protocol.js";

/** An option's value as plain data. What no option takes becomes null, which the thread refuses as the caller's would. */
function plain(value: unknown): unknown {
  if (typeof value === "function" || typeof value === "symbol") return null;
  if (typeof value !== "object" || value === null) return value;
  if (isTerm(value)) return termName(value);
  if (tagOf(value) === "Map") return plain(Object.fromEntries(value as Map<string, unknown>));
  if (Symbol.iterator in value) return Array.from(value as Iterable<unknown>, plain);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]));
}

/** Text, or bytes as a plain array, which a Node `Buffer` is not. */
function contentOf(input: GraphInput): string | Uint8Array | undefined {
  if (typeof input === "string") return input;
  if (!isBytes(input)) return undefined;
  return ArrayBuffer.isView(input)
    ? new Uint8Array(input.buffer, input.byteOffset, input.byteLength)
    : new Uint8Array(input);
}

export class Remote {
  #connection: Connection | undefined;
  #closedBy: CfpqError | undefined;

  async run<Value>(method: Method, input: GraphInput, grammar: Grammar | string, all: QueryOptions): Promise<Value> {
    const { signal, onProgress, onWarning, device, ...rest } = all;
    if (device)
      throw new CfpqError(
        "bad-option",
        "a GPUDevice cannot pass to a worker; leave it out, and the worker opens its own",
      );
    const options = plain(rest) as QueryOptions;
    const watch = { signal, onProgress, onWarning };
    const graph = await this.#read(input, grammar, options, watch);
    return this.#open().call(method, graph, { grammar, options }, watch);
  }

  async close(reason: CfpqError): Promise<void> {
    this.#closedBy = reason;
    await this.#connection?.end(reason);
  }

  #open(): Connection {
    if (this.#closedBy) throw this.#closedBy;
    if (!this.#connection || this.#connection.hasEnded) this.#connection = new Connection();
    return this.#connection;
  }

  /**
   * The thread reads text and bytes. It has none of the packages that parse RDF, XML and intricate CSV, so whatever it
   * fails on is read here, as are objects and streams, which cannot be sent for less than it costs to read them.
   */
  async #read(input: GraphInput, grammar: Grammar | string, options: QueryOptions, watch: Watch): Promise<Graph> {
    const { signal = new AbortController().signal, onWarning } = watch;
    const content = contentOf(input);
    const connection = this.#open();
    const graph =
      content === undefined
        ? undefined
        : await connection.call<Graph>("read", undefined, { content, grammar, options }, { signal }).catch((error) => {
            if (signal.aborted || connection.hasEnded) throw error;
          });
    // Under a signal, reading lets the event loop turn.
    if (!graph) return (await readInputs(input, grammar, { ...options, signal, onWarning })).graph;
    for (const warning of graph.parts.warnings ?? []) onWarning?.(warning);
    return graph;
  }
}
