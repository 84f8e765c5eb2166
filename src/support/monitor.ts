/** How far a long call has come. */
export interface Progress {
  /** Rounds of the fixpoint so far. */
  readonly rounds: number;
  readonly elapsedMs: number;
}

/** How a caller watches and stops a long call. */
export interface Watch {
  /** Stops the call, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called a few times a second while the call lasts. */
  readonly onProgress?: (progress: Progress) => void;
  /** Told of what is allowed but suspect, such as a terminal that matches no edge. */
  readonly onWarning?: (message: string) => void;
}

/** The longest that a computation keeps the event loop waiting, short enough to feel prompt. */
const SLICE_MS = 50;

/** A computation's side of a `Watch`. Long loops do `if (monitor.due) await monitor.pause()`. */
export class Monitor {
  /** Counted up by whatever runs the rounds. */
  rounds = 0;
  /** Likewise the units of work, by a backend that can tell them: see backend.ts. */
  work = 0;
  readonly #watch: Watch;
  readonly #began = Date.now();
  #resumed = this.#began;

  constructor(watch: Watch = {}) {
    watch.signal?.throwIfAborted();
    this.#watch = watch;
  }

  get due(): boolean {
    return Date.now() - this.#resumed >= SLICE_MS;
  }

  /** Reports progress, lets the event loop turn if anyone is waiting for that, and throws once the call is aborted. */
  async pause(mustYield = false): Promise<void> {
    const { signal, onProgress } = this.#watch;
    onProgress?.({ rounds: this.rounds, elapsedMs: Date.now() - this.#began });
    if (signal || onProgress || mustYield) await new Promise((resume) => setTimeout(resume));
    signal?.throwIfAborted();
    this.#resumed = Date.now();
  }

  warn(message: string): void {
    this.#watch.onWarning?.(message);
  }
}
