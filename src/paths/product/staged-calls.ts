// Calls that are answered by the matrices of stages.ts. A call's rank is the first stage that has its pair.
import type { RowTable } from "../../backends/row-table.js";
import { lowestBit } from "../../support/bits.js";
import { getOrInsert, Uint32List } from "../../support/collections.js";
import { NONE } from "../items.js";
import { ANY_INDEX, type Box, type Move } from "../machine.js";
import type { Stages } from "../stages.js";
import type { Product } from "./product.js";
import type { Call, Calls, Search } from "./search.js";

/** A call counts as this many edges. Runs with few calls make short witnesses, and leave less to prove. */
const CALL_LENGTH = 6;

/** Up to this many exits are looked up in a row one by one. */
const FEW_EXITS = 16;

/** A row is read in blocks of 128 columns. */
const BLOCK_BITS = 7;
const WORDS_PER_BLOCK = 4;

/**
 * The exits of one move and index that the latest search has not returned to yet, as bits. The rows of a dense answer overlap,
 * so most of a row is passed over 32 columns at a time.
 */
class OpenExits {
  readonly #all: Int32Array;
  readonly #open: Int32Array;
  /** By block of `#open`, and by row handle: the search that read it last. */
  readonly #blockReaders: Float64Array;
  readonly #rowReaders = new Map<number, number>();
  readonly #taken = new Uint32List();

  constructor(vertexCount: number, exits: Uint32Array | null) {
    this.#blockReaders = new Float64Array((vertexCount >>> BLOCK_BITS) + 1);
    this.#all = new Int32Array(WORDS_PER_BLOCK * this.#blockReaders.length).fill(exits ? 0 : -1);
    this.#open = this.#all.slice();
    for (const exit of exits ?? []) this.#all[exit >>> 5] |= 1 << exit;
  }

  /** Closes those in a row and gives them, ascending, so that a witness does not depend on how the row is stored. */
  take(table: RowTable, vertex: number, search: number): Uint32Array {
    const [all, open, readers, taken] = [this.#all, this.#open, this.#blockReaders, this.#taken];
    const handle = table.handles[vertex];
    taken.length = 0;
    if (this.#rowReaders.get(handle) === search) return taken.view();
    this.#rowReaders.set(handle, search);
    table.forEachBlock(handle, (block, bits, at) => {
      const source = readers[block] === search ? open : all;
      readers[block] = search;
      for (let word = WORDS_PER_BLOCK * block, end = word + WORDS_PER_BLOCK; word < end; word++, at++) {
        for (let fresh = source[word] & bits[at]; fresh !== 0; fresh &= fresh - 1)
          taken.push(32 * word + lowestBit(fresh));
        open[word] = source[word] & ~bits[at];
      }
    });
    return taken.view().sort();
  }
}

export class StagedCalls implements Calls {
  readonly callLength = CALL_LENGTH;
  readonly #openExits = new Map<Uint32Array | Move, OpenExits>();

  constructor(
    readonly product: Product,
    readonly stages: Stages,
  ) {}

  returnFrom(search: Search, site: number, length: number): void {
    if (search.rank === 0) return;
    const vertices = this.#returnsOf(search, site);
    for (let at = 0; at < vertices.length; at++) {
      const node = this.product.returnOf(site, vertices[at]);
      if (node !== NONE) search.reach(node, length, site);
    }
  }

  callOf(site: number, node: number): Call {
    const { product } = this;
    const box = product.moveOf(site).callee as Box;
    const to = product.vertexOf(node);
    return { end: product.nodeAt(box.end, to), rank: this.stages.stageOf(box, product.vertexOf(site), to) };
  }

  /** The vertices that a site returns to, or at least those that are new to the search and lead on. */
  #returnsOf(search: Search, site: number): ArrayLike<number> {
    const { product } = this;
    const move = product.moveOf(site);
    const vertex = product.vertexOf(site);
    const table = this.stages.tableOf(move.callee as Box, search.rank - 1);
    const exits = product.exitsOf(site);
    const isBound = product.indexOf(site) !== ANY_INDEX;
    // Each index has its own exits, so their bits must not take much more room than their list.
    if (exits && exits.length <= Math.max(FEW_EXITS, isBound ? table.size >>> BLOCK_BITS : 0)) {
      const found = [];
      for (let at = 0; at < exits.length; at++) if (table.has(vertex, exits[at])) found.push(exits[at]);
      return found;
    }
    if (isBound && !exits) return table.row(vertex);
    const open = getOrInsert(this.#openExits, exits ?? move, () => new OpenExits(table.size, exits));
    return open.take(table, vertex, search.id);
  }
}
