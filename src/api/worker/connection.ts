// The caller's side of one thread: the calls that it has under way, and the graph that it keeps.
import type { Graph } from "../../graph/graph.js";
import { CfpqError } from "../../support/errors.js";
import type { Watch } from "../../support/monitor.js";
import { pack, sharedWith, unpack } from "./packing.js";
import type { Method, Refusal, Reply } from "./protocol.js";
import { spawn, type Thread } from "./spawn.js";

/** A thread that has had no call for this long is stopped, which frees its memory even if nobody closes its engine. */
const IDLE_MS = 10_000;
/** A thread must not be stopped while a GPU works for it, so aborted calls get this long to reach their next pause. */
const GRACE_MS = 5000;

interface Pending extends Watch {
  readonly graph: Graph | undefined;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

/** The message has its place in it already. */
const errorOf = ({ code, message, file, line }: Refusal): CfpqError =>
  Object.assign(new CfpqError(code, message), { file, line });

function deathOf(cause: unknown): CfpqError {
  const code = (cause as { code?: string })?.code === "ERR_WORKER_OUT_OF_MEMORY" ? "out-of-memory" : "unavailable";
  return new CfpqError(code, `the engine's worker failed (${cause}); without the worker option, none is needed`, {
    cause,
  });
}

export class Connection {
  readonly #thread: Promise<Thread | undefined>;
  readonly #pending = new Map<number, Pending>();
  /** The calls that the thread is still working on, though their callers may have stopped waiting. */
  readonly #running = new Set<number>();
  #onIdle: (() => void) | undefined;
  #ending: Promise<void> | undefined;
  #lastId = 0;
  #kept: Graph | undefined;
  #idleTimer: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    const onDeath = (cause: unknown): undefined => {
      this.#running.clear();
      this.#onIdle?.();
      void this.end(deathOf(cause));
    };
    this.#thread = spawn({ onReply: (reply) => this.#take(reply), onDeath }).catch(onDeath);
    this.#noteLoad();
  }

  /** A connection that has ended takes no more calls. */
  get hasEnded(): boolean {
    return this.#ending !== undefined;
  }

  call<Value>(method: Method, graph: Graph | undefined, given: object, watch: Watch): Promise<Value> {
    const { signal } = watch;
    signal?.throwIfAborted();
    const id = ++this.#lastId;
    const onAbort = (): void => this.#abandon(id, signal?.reason);
    signal?.addEventListener("abort", onAbort);
    return new Promise<Value>((resolve, reject) => {
      this.#pending.set(id, { ...watch, graph, resolve, reject });
      this.#noteLoad();
      this.#send(id, method, graph, given).catch((error) => this.#abandon(id, error));
    }).finally(() => signal?.removeEventListener("abort", onAbort));
  }

  /** Stops the thread. The calls under way reject with `reason`. */
  end(reason?: unknown): Promise<void> {
    for (const id of this.#pending.keys()) this.#abandon(id, reason);
    this.#ending ??= this.#stop();
    return this.#ending;
  }

  async #stop(): Promise<void> {
    this.#kept = undefined;
    clearTimeout(this.#idleTimer);
    if (this.#running.size > 0) {
      const timer = setTimeout(() => this.#onIdle?.(), GRACE_MS);
      await new Promise<void>((resolve) => {
        this.#onIdle = resolve;
      });
      clearTimeout(timer);
    }
    await (await this.#thread)?.stop();
  }

  async #send(id: number, method: Method, graph: Graph | undefined, given: object): Promise<void> {
    const call = await pack(given);
    const thread = await this.#thread;
    const copy = graph && graph !== this.#kept ? await pack(graph) : undefined;
    if (!thread || !this.#pending.has(id)) return;
    // Nothing is awaited from here on, so no other call's graph can come between this one's and its call.
    if (copy) {
      thread.post({ kind: "keep", packed: copy.packed }, copy.transfer);
      this.#kept = graph;
    }
    thread.post({ kind: "call", id, method, packed: call.packed }, call.transfer);
    this.#running.add(id);
  }

  #take(reply: Reply): void {
    const call = this.#pending.get(reply.id);
    if (call) this.#handOver(reply, call);
    if (reply.kind === "progress" || reply.kind === "warning") return;
    this.#running.delete(reply.id);
    this.#pending.delete(reply.id);
    this.#noteLoad();
  }

  #handOver(reply: Reply, call: Pending): void {
    try {
      if (reply.kind === "progress") call.onProgress?.(reply.progress);
      else if (reply.kind === "warning") call.onWarning?.(reply.message);
      else if (reply.kind === "value") call.resolve(unpack(reply.packed, sharedWith(call.graph)));
      else call.reject(reply.kind === "error" ? reply.error : errorOf(reply.refusal));
    } catch (error) {
      // A callback that throws fails its query, as it would on the calling thread.
      this.#abandon(reply.id, error);
    }
  }

  /** The caller does not wait for the thread, which stops at the end of its slice. */
  #abandon(id: number, reason: unknown): void {
    this.#pending.get(id)?.reject(reason);
    if (!this.#pending.delete(id)) return;
    void this.#thread.then((thread) => thread?.post({ kind: "abort", id }));
    this.#noteLoad();
  }

  #noteLoad(): void {
    const isBusy = this.#pending.size > 0 || this.#running.size > 0;
    if (!isBusy) this.#onIdle?.();
    void this.#thread.then((thread) => this.hasEnded || thread?.setBusy(isBusy));
    clearTimeout(this.#idleTimer);
    if (isBusy || this.hasEnded) return;
    this.#idleTimer = setTimeout(() => this.end(), IDLE_MS);
    // A browser's timer is a number, and holds nothing alive. An older Deno has such timers too, but waits for them.
    if (typeof this.#idleTimer === "object") this.#idleTimer.unref();
    else (globalThis as { Deno?: { unrefTimer(id: number): void } }).Deno?.unrefTimer(this.#idleTimer);
  }
}
