// The edges at each vertex, as linked lists that are built only as far as they are read.
//
// One sequential pass finds the least and greatest vertex in each block of edges. The first look-up in a page of
// vertices then links only the blocks whose range overlaps that page. Vertices are numbered as they first occur, so in
// most graphs that is a small share of the edges. At worst it is all of them, once. A small graph is linked at once.
import { BLOCK, BLOCK_BITS, linkedAtOnce, spansOf } from "./edge-passes.js";

const PAGE_BITS = 12;
const PAGE = 1 << PAGE_BITS;

/** Ends a list. */
export const NO_EDGE = -1;

const EMPTY_PAGE = new Int32Array(PAGE).fill(NO_EDGE);
const known = new WeakMap<Uint32Array, Incidence>();

const inPieces = (whole: Int32Array | undefined, count: number, length: number): Int32Array[] =>
  whole
    ? Array.from({ length: count }, (_, at) => whole.subarray(at * length, (at + 1) * length))
    : Array(count).fill(EMPTY_PAGE);

export class Incidence {
  readonly #endpoints: Uint32Array;
  readonly #size: number;
  /**
   * Each vertex's first edge, by page, and each edge's next, by block. Allocating them whole would trigger a full GC.
   */
  readonly #first: Int32Array[];
  readonly #next: Int32Array[];
  readonly #isPageLinked: Uint8Array;
  /** Each block's lower and upper bound. A linked block has an empty span. */
  readonly #spans: Int32Array;

  private constructor(endpoints: Uint32Array, size: number) {
    const [pages, blocks] = [(size >>> PAGE_BITS) + 1, Math.ceil(endpoints.length / BLOCK)];
    this.#endpoints = endpoints;
    this.#size = size;
    const linked = linkedAtOnce(endpoints, size);
    this.#first = inPieces(linked?.first, pages, PAGE);
    this.#next = inPieces(linked?.next, blocks, BLOCK);
    this.#isPageLinked = new Uint8Array(pages).fill(linked ? 1 : 0);
    this.#spans = linked ? new Int32Array(0) : spansOf(endpoints);
  }

  /** `endpoints` gives one end of each edge, below `size`. The lists are kept for as long as that array is. */
  static of(endpoints: Uint32Array, size: number): Incidence {
    const kept = known.get(endpoints);
    const lists = kept && kept.#size >= size ? kept : new Incidence(endpoints, size);
    known.set(endpoints, lists);
    return lists;
  }

  first(vertex: number): number {
    const page = vertex >>> PAGE_BITS;
    if (this.#isPageLinked[page] === 0) this.#linkPage(page);
    return this.#first[page][vertex & (PAGE - 1)];
  }

  after(edge: number): number {
    return this.#next[edge >>> BLOCK_BITS][edge & (BLOCK - 1)];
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
    const endpoints = this.#endpoints.subarray(block * BLOCK, (block + 1) * BLOCK);
    const pages = this.#first;
    const next = new Int32Array(endpoints.length);
    for (let at = endpoints.length - 1; at >= 0; at--) {
      const page = endpoints[at] >>> PAGE_BITS;
      if (pages[page] === EMPTY_PAGE) pages[page] = EMPTY_PAGE.slice(0, this.#size - page * PAGE);
      next[at] = pages[page][endpoints[at] & (PAGE - 1)];
      pages[page][endpoints[at] & (PAGE - 1)] = block * BLOCK + at;
    }
    this.#next[block] = next;
  }
}
