// Runs equations to their least fixpoint on the device. A round updates every shard once, so each shard's changes are
// seen exactly once by each of its readers. The host records several rounds at a time, and reads back only the shards'
// headers, to learn whether the last round changed anything and whether a shard ran out of room.
import type { Monitor } from "../../support/monitor.js";
import { Derivation } from "./derivation.js";
import type { Gpu } from "./gpu.js";
import { inboxBytes, releaseShards, SHARD_HEADER_WORDS, type Shard, type TileMatrix } from "./tiles.js";

export interface Equation {
  /** Starts empty. */
  readonly unknown: TileMatrix;
  derive(into: Derivation): void;
}

/** The rounds between readbacks start few, since those past the fixpoint are wasted, and double while they are quick. */
const MIN_ROUNDS = 4;
const MAX_ROUNDS = 64;
const QUICK_MS = 100;

export class Fixpoints {
  /** Shared by all updates, each of which leaves it empty. */
  #inbox: GPUBuffer | undefined;

  constructor(private readonly gpu: Gpu) {}

  #inboxFor({ capacity }: Shard): GPUBuffer {
    if (this.#inbox && this.#inbox.size >= inboxBytes(capacity)) return this.#inbox;
    if (this.#inbox) this.gpu.release(this.#inbox);
    this.#inbox = this.gpu.allocate(inboxBytes(capacity));
    return this.#inbox;
  }

  /** Equations that are not recursive take one round, and the monitor counts the rounds of those that are. */
  async settle(equations: readonly Equation[], isRecursive: boolean, monitor?: Monitor): Promise<void> {
    const { gpu } = this;
    const unknowns = new Set(equations.map(({ unknown }) => unknown));
    /** The matrices to derive from whole operands next, each with the shards that it has outgrown. */
    const restarts = new Map<TileMatrix, readonly Shard[]>([...unknowns].map((unknown) => [unknown, []]));
    const earlierRounds = monitor?.rounds ?? 0;
    let round = 0;

    const recordRound = (): void => {
      round++;
      for (const { unknown, derive } of equations) {
        const outgrown = restarts.get(unknown);
        for (const shard of unknown.shards) {
          const derivation = new Derivation(gpu, this.#inboxFor(shard), shard, outgrown ? undefined : unknowns);
          if (outgrown) derivation.copyShards(outgrown);
          derive(derivation);
          derivation.commit(round);
        }
        if (outgrown) releaseShards(gpu, outgrown);
      }
      restarts.clear();
    };

    for (let batch = isRecursive ? MIN_ROUNDS : 1; ; ) {
      const began = performance.now();
      for (let left = batch; left > 0; left--) {
        recordRound();
        await gpu.flush(monitor);
      }

      const statuses = await this.#statusesOf([...unknowns], monitor);
      const lastChange = statuses.reduce((last, status) => Math.max(last, status.lastChangedRound), 0);
      if (monitor && isRecursive) monitor.rounds = earlierRounds + Math.min(round, lastChange + 1);
      for (const { matrix, hasOverflowed } of statuses)
        if (hasOverflowed && !restarts.has(matrix)) restarts.set(matrix, matrix.grow());
      if (restarts.size === 0 && (!isRecursive || lastChange < round)) {
        for (const { shard, tileCount } of statuses) shard.tileBound = tileCount;
        return;
      }
      const isQuick = restarts.size === 0 && performance.now() - began < QUICK_MS;
      if (isRecursive) batch = isQuick ? Math.min(MAX_ROUNDS, 2 * batch) : Math.max(MIN_ROUNDS, batch / 2);
    }
  }

  async #statusesOf(matrices: readonly TileMatrix[], monitor?: Monitor) {
    const all = matrices.flatMap((matrix) => matrix.shards.map((shard) => ({ matrix, shard })));
    const prefixes = all.map(({ shard }) => ({ buffer: shard.tiles, words: SHARD_HEADER_WORDS }));
    const headers = await this.gpu.read(prefixes, monitor);
    return headers.map(([tileCount, , lastChangedRound, overflow], at) => ({
      ...all[at],
      tileCount,
      lastChangedRound,
      hasOverflowed: overflow !== 0,
    }));
  }
}
