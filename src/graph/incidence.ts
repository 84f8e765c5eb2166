// The edges at each vertex, as linked lists that are built only as far as they are read.
//
// One sequential pass notes the least and greatest vertex of each block of edges. The first question about a page of
// vertices then links just the blocks whose span meets that page. Vertices are numbered as they first occur, so in
// most graphs that is a small share of the edges. At worst it is all of them, once.
import { remember } from "../support/collections.js";

const BLOCK_BITS = 10;
const PAGE_BITS = 12;

/** Ends a list. */
export const NO_EDGE = -1;

const known = new WeakMap<Uint32Array, Incidence>();

export class Incidence {
  readonly #ends: Uint32Array;
  /** Both hold edge numbers plus one, so that memory which is never written means "no edge". */
  readonly #first: Int32Array;
  readonly #next: Int32Array;
  readonly #isPageLinked: Uint8Array;
  /** Each block's least and greatest vertex. A linked block has an empty span. */
  readonly #spans: Int32Array;

  private constructor(ends: Uint32Array, size: number) {
    this.#ends = ends;
    this.#first = new Int32Array(size);
    this.#next = new Int32Array(ends.length);
    this.#isPageLinked = new Uint8Array((size >>> PAGE_BITS) + 1);
    this.#spans = new Int32Array(2 * Math.ceil(ends.length / 2 ** BLOCK_BITS));
    const signed = new Int32Array(ends.buffer, ends.byteOffset, ends.length);
    for (let block = 0; 2 * block < this.#spans.length; block++) noteSpan(signed, block, this.#spans);
  }

  /** `ends` gives one end of each edge, below `size`. The lists are kept for as long as that array is. */
  static of(ends: Uint32Array, size: number): Incidence {
    if ((known.get(ends)?.size ?? size) < size) known.delete(ends);
    return remember(known as Map<Uint32Array, Incidence>, ends, () => new Incidence(ends, size));
  }

  get size(): number {
    return this.#first.length;
  }

  first(vertex: number): number {
    if (this.#isPageLinked[vertex >>> PAGE_BITS] === 0) this.#linkPage(vertex >>> PAGE_BITS);
    return this.#first[vertex] - 1;
  }

  after(edge: number): number {
    return this.#next[edge] - 1;
  }

  #linkPage(page: number): void {
    const spans = this.#spans;
    for (let block = 0; 2 * block < spans.length; block++)
      if (spans[2 * block] >> PAGE_BITS <= page && spans[2 * block + 1] >> PAGE_BITS >= page) {
        this.#linkBlock(block);
        spans[2 * block + 1] = -1;
      }
    this.#isPageLinked[page] = 1;
  }

  #linkBlock(block: number): void {
    const ends = this.#ends;
    const first = this.#first;
    const next = this.#next;
    for (let edge = Math.min((block + 1) << BLOCK_BITS, ends.length) - 1; edge >= block << BLOCK_BITS; edge--) {
      next[edge] = first[ends[edge]];
      first[ends[edge]] = edge + 1;
    }
  }
}

function noteSpan(ends: Int32Array, block: number, spans: Int32Array): void {
  let least = ends[block << BLOCK_BITS];
  let greatest = least;
  for (let edge = block << BLOCK_BITS, end = Math.min(edge + (1 << BLOCK_BITS), ends.length); edge < end; edge++) {
    const vertex = ends[edge];
    if (vertex < least) least = vertex;
    if (vertex > greatest) greatest = vertex;
  }
  spans[2 * block] = least;
  spans[2 * block + 1] = greatest;
}
