// Starts a worker engine's thread. Its script is embedded as text, so that no bundler has a file to find.
import { script } from "../../generated/engine-thread.js";
import { THREAD_LIMITS, threadsThatFit } from "../../support/address-space.js";
import type { Reply, Request } from "./protocol.js";

export interface Thread {
  post(request: Request, transfer?: ArrayBuffer[]): void;
  /** Whether the thread keeps the process alive. */
  setBusy(isBusy: boolean): void;
  stop(): Promise<unknown>;
}

export interface Listener {
  onReply(reply: Reply): void;
  /** The thread did not start, or has ended. */
  onDeath(cause: unknown): void;
}

const sourceWith = (port: string): string => `((port) => {${script}\n})(${port});`;

function spawnOnWeb({ onReply, onDeath }: Listener): Thread {
  const url = URL.createObjectURL(new Blob([sourceWith("self")], { type: "text/javascript" }));
  const worker = new Worker(url, { type: "module" });
  worker.onmessage = ({ data }) => onReply(data);
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(event.message ?? 'it was refused; a Content-Security-Policy must allow "worker-src blob:"');
  };
  return {
    post: (request, transfer = []) => worker.postMessage(request, transfer),
    setBusy() {},
    async stop() {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}

/** The name is a variable so that bundlers for browsers leave it alone. Node has `getBuiltinModule` from 20.16. */
const importBuiltin = async (name: string) =>
  process.getBuiltinModule?.(name) ?? import(/* @vite-ignore */ /* webpackIgnore: true */ name);

async function spawnOnServer({ onReply, onDeath }: Listener): Promise<Thread> {
  const threads = (await importBuiltin("node:worker_threads")) as typeof import("node:worker_threads");
  if (threadsThatFit(1) === 0) throw new Error("the cap on virtual memory leaves no room for it; raise ulimit -v");
  const source = sourceWith('require("node:worker_threads").parentPort');
  const worker = new threads.Worker(source, { eval: true, execArgv: [], resourceLimits: THREAD_LIMITS });
  worker.on("message", onReply).on("error", onDeath);
  worker.on("exit", (code) => onDeath(`it ended with code ${code}`));
  return {
    post: (request, transfer) => worker.postMessage(request, transfer),
    setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
    stop: async () => worker.terminate(),
  };
}

/** Deno and Bun have web workers too, but only Node's kind can let a process end. Electron's pages have only the web's. */
export async function spawn(listener: Listener): Promise<Thread> {
  const isPage = "document" in globalThis && typeof Worker === "function";
  return globalThis.process?.versions?.node && !isPage ? spawnOnServer(listener) : spawnOnWeb(listener);
}
