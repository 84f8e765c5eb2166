// Rows are laid end to end in a chain of chunks. None is freed alone: collect.ts copies the live ones to a new chain.
import { allocate, release } from "./heap";

/** Fills a size class of the heap exactly. */
const CHUNK_BYTES: u32 = (256 << 10) - 16;
const LINK_BYTES: u32 = 4;

let newestChunk: usize = 0;
let top: usize = 0;
let end: usize = 0;
let chainBytes: u64 = 0;

function addChunk(bytes: u32): void {
  const size = max(CHUNK_BYTES, LINK_BYTES + bytes);
  const chunk = allocate(size);
  store<usize>(chunk, newestChunk);
  newestChunk = chunk;
  top = chunk + LINK_BYTES;
  end = chunk + size;
  chainBytes += size;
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
    return chainBytes;
  }

  /** Starts a new chain, and returns the old one. */
  static detach(): usize {
    const chain = newestChunk;
    newestChunk = top = end = 0;
    chainBytes = 0;
    return chain;
  }

  static release(chain: usize): void {
    for (let chunk = chain; chunk; ) {
      const older = load<usize>(chunk);
      release(chunk);
      chunk = older;
    }
  }
}
