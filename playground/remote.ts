// Calls into a worker, as promises. Stopping ends the worker, which is prompt whatever it is doing.
import type { Source } from "./draft.js";

/** An error or a warning, in the form that survives the trip from a worker. */
export interface Remark {
  readonly message: string;
  /** The editor that it is about. */
  readonly source?: Source;
  readonly line?: number;
}

type Methods = Record<string, (...args: never[]) => unknown>;
type Request = { id: number; method: string; args: never[] };
type Reply = { id: number; value: unknown } | { id: number; fault: Remark };

/** What a stopped call rejects with. */
export const STOPPED: Remark = { message: "Cancelled" };

/** The worker's side. */
export function expose(methods: Methods, faultOf = (error: unknown): Remark => ({ message: String(error) })): void {
  self.onmessage = async ({ data: { id, method, args } }: MessageEvent<Request>) => {
    try {
      postMessage({ id, value: await methods[method](...args) } satisfies Reply);
    } catch (error) {
      postMessage({ id, fault: faultOf(error) } satisfies Reply);
    }
  };
}

/** The page's side. The worker starts on the first call, and again on the first after a stop. */
export class Remote<Api extends Methods> {
  readonly #start: () => Worker;
  readonly #waiting = new Map<number, { resolve(value: never): void; reject(fault: Remark): void }>();
  #worker: Worker | undefined;
  #calls = 0;

  constructor(start: () => Worker) {
    this.#start = start;
  }

  get isBusy(): boolean {
    return this.#waiting.size > 0;
  }

  /** Rejects with a `Remark`. */
  call<Name extends keyof Api>(method: Name, ...args: Parameters<Api[Name]>): Promise<Awaited<ReturnType<Api[Name]>>> {
    const id = this.#calls++;
    this.#worker ??= this.#connect();
    this.#worker.postMessage({ id, method, args });
    return new Promise((resolve, reject) => this.#waiting.set(id, { resolve, reject }));
  }

  /** Ends the calls in progress. An idle worker is kept, with all that it has compiled. */
  stop(fault = STOPPED): void {
    if (!this.isBusy) return;
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const { reject } of this.#waiting.values()) reject(fault);
    this.#waiting.clear();
  }

  #connect(): Worker {
    const worker = this.#start();
    worker.onerror = ({ message }) => this.stop({ message: `the worker failed (${message ?? "it could not load"})` });
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      const call = this.#waiting.get(data.id);
      this.#waiting.delete(data.id);
      if ("fault" in data) call?.reject(data.fault);
      else call?.resolve(data.value as never);
    };
    return worker;
  }
}
