// An array of a word for each vertex, which takes memory only where it has been written.
//
// It is a header, and then a directory with the address of a page for each 64 vertices. A page that was never written is
// at address 0, where the module keeps zeros (`memoryBase` in asconfig.json), so reading takes no branch.
import { Words } from "./arrays";
import { wordsFor } from "./bitmap";
import { allocateZeroed, CHUNK_BYTES, release, sharedZeros } from "./heap";
import { Lock } from "./sync";

const HEADER_BYTES: u32 = 16;
const PAGE_BYTES: u32 = 4 * 64;
/** A slab begins with the address of the one before it. */
const LINK_BYTES: u32 = 16;
const FIRST_SLAB_BYTES: u32 = 2048 - 16;

const lock = memory.data(4, 64);

@unmanaged
export class Paged {
  /** Pages are cut from slabs, which double up to the size of a chunk. */
  private slab: usize;
  private slabBytes: u32;
  private slabUsed: u32;

  static empty(size: u32): Paged {
    return changetype<Paged>(allocateZeroed(HEADER_BYTES + 4 * wordsFor(size)));
  }

  /** An array of zeros that takes no memory. It must be neither written nor released. */
  static none(size: u32): Paged {
    return changetype<Paged>(sharedZeros(HEADER_BYTES + 4 * wordsFor(size)));
  }

  /** For reading the entries of the 64 vertices from 64·`word` on. */
  @inline
  page(word: u32): Words {
    return load<Words>(changetype<usize>(this) + (word << 2), HEADER_BYTES);
  }

  @inline
  writablePage(word: u32): Words {
    const page = this.page(word);
    return page ? page : this.addPage(word);
  }

  @inline
  get(vertex: u32): u32 {
    return this.page(vertex >> 6).get(vertex & 63);
  }

  @inline
  set(vertex: u32, value: u32): void {
    this.writablePage(vertex >> 6).set(vertex & 63, value);
  }

  @inline
  addressOf(vertex: u32): usize {
    return changetype<usize>(this.writablePage(vertex >> 6).from(vertex & 63));
  }

  private addSlab(): void {
    this.slabBytes = this.slab ? min(CHUNK_BYTES, 2 * this.slabBytes + 16) : FIRST_SLAB_BYTES;
    const slab = allocateZeroed(this.slabBytes);
    store<usize>(slab, this.slab);
    this.slab = slab;
    this.slabUsed = LINK_BYTES;
  }

  private addPage(word: u32): Words {
    Lock.acquire(lock);
    // Another thread may have added it meanwhile.
    if (!this.page(word)) {
      if (this.slabUsed + PAGE_BYTES > this.slabBytes) this.addSlab();
      // A fresh page of memory that is read before it is written faults twice.
      store<u32>(this.slab + this.slabUsed, 0, PAGE_BYTES - 4);
      const entry = changetype<usize>(this) + HEADER_BYTES + (word << 2);
      if (ASC_FEATURE_THREADS) atomic.store<usize>(entry, this.slab + this.slabUsed);
      else store<usize>(entry, this.slab + this.slabUsed);
      this.slabUsed += PAGE_BYTES;
    }
    Lock.release(lock);
    return this.page(word);
  }

  release(): void {
    for (let slab = this.slab; slab; ) {
      const older = load<usize>(slab);
      release(slab);
      slab = older;
    }
    release(changetype<usize>(this));
  }
}
