// Rows are laid end to end in a chain of chunks, and each thread fills a chunk of its own. No row is freed alone:
// schedule/collect.ts copies the live ones to a new chain.
import { allocate, CHUNK_BYTES, release } from "./heap";
import { Lock } from "./sync";
import { Work } from "./work";

const LINK_BYTES: u32 = 4;
/** Left free at the end of a chunk, so that a list can be read and written two whole vectors at a time. */
const SPARE_BYTES: u32 = 48;

@unmanaged
class Chain {
  bytes: u64;
  /** A collection is due once it is longer than this. */
  allowance: u64;
  newest: usize;
}

const lock = memory.data(4, 64);
const chain = changetype<Chain>(memory.data(offsetof<Chain>(), 8));
let top: usize = 0;
let end: usize = 0;

function addChunk(bytes: u32): void {
  const size = max(CHUNK_BYTES, LINK_BYTES + bytes + SPARE_BYTES);
  const chunk = allocate(size);
  top = chunk + LINK_BYTES;
  end = chunk + size - SPARE_BYTES;
  Lock.acquire(lock);
  store<usize>(chunk, chain.newest);
  chain.newest = chunk;
  chain.bytes += size;
  Lock.release(lock);
  if (Arena.isFull()) Work.endSlice();
}

export class Arena {
  @inline
  static take(bytes: u32): usize {
    if (end - top <= bytes) addChunk(bytes);
    top += bytes;
    return top - bytes;
  }

  /** Undoes the last `take`. */
  @inline
  static giveBack(address: usize): void {
    top = address;
  }

  @inline
  static bytes(): u64 {
    return chain.bytes;
  }

  /** Whether a collection is due. Rows can still be added. */
  @inline
  static isFull(): bool {
    return chain.bytes > chain.allowance;
  }

  static allow(bytes: u64): void {
    chain.allowance = bytes;
  }

  /** Stops filling this thread's chunk, whose chain is gone. */
  static leaveChunk(): void {
    top = end = 0;
  }

  /** Starts a new chain with no limit, and returns the old one. */
  static detach(): usize {
    const newest = chain.newest;
    chain.newest = 0;
    chain.bytes = 0;
    chain.allowance = u64.MAX_VALUE;
    Arena.leaveChunk();
    return newest;
  }

  static release(newest: usize): void {
    for (let chunk = newest; chunk; ) {
      const older = load<usize>(chunk);
      release(chunk);
      chunk = older;
    }
  }
}
