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
/** An allowance of rounds is meant for light ones, which take less than this. */
const LIGHT_ROUND_MS = 0.005;
/** Heavy rounds get this many, in which most fixpoints are reached. */
const HEAVY_ROUNDS = 64;
const OUT_OF_ROUNDS = Symbol();

/** A computation's side of a `Watch`. Long loops do `if (monitor.due) await monitor.pause()`. */
export class Monitor {
  /** Counted up by whatever runs the rounds. */
  rounds = 0;
  readonly #watch: Watch;
  readonly #began = Date.now();
  #resumed = this.#began;
  #lastRound = Infinity;
  /** After this round, the allowance also ends at this time. */
  #ifHeavy = { round: Infinity, time: Infinity };
  #interlude: { readonly time: number; act(): Promise<void> } | undefined;

  constructor(watch: Watch = {}) {
    watch.signal?.throwIfAborted();
    this.#watch = watch;
  }

  get due(): boolean {
    return this.rounds > this.#lastRound || Date.now() - this.#resumed >= SLICE_MS;
  }

  /** Reports progress, lets the event loop turn if anyone is waiting for that, and throws once the call is aborted. */
  async pause(mustYield = false): Promise<void> {
    const { round, time } = this.#ifHeavy;
    if (this.rounds > this.#lastRound || (this.rounds > round && Date.now() > time)) throw OUT_OF_ROUNDS;
    const { signal, onProgress } = this.#watch;
    onProgress?.({ rounds: this.rounds, elapsedMs: Date.now() - this.#began });
    if (signal || onProgress || mustYield) await new Promise((resume) => setTimeout(resume));
    signal?.throwIfAborted();
    this.#resumed = Date.now();
    const interlude = this.#interlude;
    if (!interlude || this.#resumed < interlude.time) return;
    this.#interlude = undefined;
    await interlude.act();
  }

  /** What `compute` gives. If that lasts for `ms`, it waits at its next pause for `act`, and fails if `act` does. */
  async withInterlude<T>(ms: number, act: () => Promise<void>, compute: () => Promise<T>): Promise<T> {
    this.#interlude = { time: Date.now() + ms, act };
    try {
      return await compute();
    } finally {
      this.#interlude = undefined;
    }
  }

  /** What `compute` gives, or undefined if it pauses after more than this many rounds, or their worth of time. */
  async withinRounds<T>(rounds: number, compute: () => Promise<T>): Promise<T | undefined> {
    this.#lastRound = this.rounds + rounds;
    this.#ifHeavy = { round: this.rounds + HEAVY_ROUNDS, time: Date.now() + rounds * LIGHT_ROUND_MS };
    try {
      return await compute();
    } catch (error) {
      if (error !== OUT_OF_ROUNDS) throw error;
      return undefined;
    } finally {
      this.#lastRound = this.#ifHeavy.round = Infinity;
    }
  }

  warn(message: string): void {
    this.#watch.onWarning?.(message);
  }
}
