// What runs on a worker engine's thread. scripts/embed.mjs bundles it into one text, which spawn.ts starts.
import { deviceIdle } from "../../backends/webgpu/device.js";
import type { QueryOptions } from "../../engine/options.js";
import type { GraphInput } from "../../formats/read/input.js";
import type { Grammar } from "../../grammar/grammar.js";
import type { Graph } from "../../graph/graph.js";
import { CfpqError, typed } from "../../support/errors.js";
import { readInputs } from "../problem.js";
import { explain, query } from "../query.js";
import { type Packed, pack, sharedWith, unpack } from "./packing.js";
import type { Call, Method, Reply, Request } from "./protocol.js";

/** The thread's end of the channel, which spawn.ts defines around this script. */
declare const port: Pick<MessagePort, "onmessage" | "postMessage">;

type Run = (graph: GraphInput, grammar: Grammar | string, options: QueryOptions) => Promise<unknown>;

const METHODS: Record<Method, Run> = {
  // The graph carries its warnings, and the caller hears of them only if this reading is the one that counts.
  read: async (content, grammar, options) =>
    (await readInputs(content, grammar, { ...options, onWarning: undefined })).graph,
  query,
  explain,
};

const running = new Map<number, AbortController>();
let kept: Graph | undefined;

const reply = (message: Reply, transfer: ArrayBuffer[] = []): void => port.postMessage(message, transfer);

async function run({ id, method, packed }: Call, signal: AbortSignal): Promise<Packed> {
  const graph = method === "read" ? undefined : kept;
  const given = unpack<{ content: GraphInput; grammar: Grammar | string; options: QueryOptions }>(packed);
  try {
    const value = await METHODS[method](graph ?? given.content, given.grammar, {
      ...given.options,
      // With a signal, a query lets other messages in between its slices.
      signal,
      onProgress: (progress) => reply({ kind: "progress", id, progress }),
      onWarning: (message) => reply({ kind: "warning", id, message }),
    });
    return await pack(value, sharedWith(graph));
  } finally {
    await deviceIdle();
  }
}

/** Every call gets one last reply, even if it was aborted. The thread may be stopped once all have had theirs. */
async function answer(call: Call): Promise<void> {
  const { id } = call;
  const aborter = new AbortController();
  running.set(id, aborter);
  try {
    const { packed, transfer } = await run(call, aborter.signal);
    reply({ kind: "value", id, packed }, transfer);
  } catch (thrown) {
    const error = aborter.signal.aborted ? undefined : typed(thrown);
    if (error instanceof CfpqError) {
      const { code, message, file, line } = error;
      reply({ kind: "refusal", id, refusal: { code, message, file, line } });
    } else reply({ kind: "error", id, error });
  } finally {
    running.delete(id);
  }
}

port.onmessage = ({ data: request }: MessageEvent<Request>) => {
  if (request.kind === "keep") kept = unpack(request.packed);
  else if (request.kind === "abort") running.get(request.id)?.abort();
  else void answer(request);
};
