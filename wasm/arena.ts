// Rows are laid end to end in a chain of chunks, and each thread fills a chunk of its own. No row is freed alone:
// collect.ts copies the live ones to a new chain.
import { allocate, release } from "./heap";
import { LOOSE_LIMIT } from "./row";
import { Lock } from "./sync";

/** Fills a size class of the heap exactly. */
const CHUNK_BYTES: u32 = (256 << 10) - 16;
const LINK_BYTES: u32 = 4;
/** Left free at the end of a chunk, so that its last list can be read as if it were full. */
const SPARE_BYTES: u32 = 4 * LOOSE_LIMIT;

@unmanaged
class Chain {
  bytes: u64;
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
}

export class Arena {
  @inline
  static take(bytes: u32): usize {
    if (end - top < bytes) addChunk(bytes);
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

  /** Stops filling this thread's chunk, whose chain is gone. */
  static leaveChunk(): void {
    top = end = 0;
  }

  /** Starts a new chain, and returns the old one. */
  static detach(): usize {
    const newest = chain.newest;
    chain.newest = 0;
    chain.bytes = 0;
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
