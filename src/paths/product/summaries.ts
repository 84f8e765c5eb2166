// The shortest length of every call that some sources can make. With these, the distances from a source are one
// search of the product, and nothing has to be kept from one source to the next.
//
//   returns(site) = the lengths to the ends of its callee, in the search from the site's entry
//
// That search reads the returns of the sites that it reaches, so this is a fixpoint over (min, +). It is found
// semi-naively: an entry keeps its lengths between evaluations, and goes on from just the returns that have changed.
import { getOrInsert, Uint32List } from "../../support/collections.js";
import type { Monitor } from "../../support/monitor.js";
import { checkMemory, mostBytes, NONE } from "../items.js";
import type { Box } from "../machine.js";
import type { Product } from "./product.js";
import { BYTES_PER_RETURN, Returns } from "./returns.js";
import { BYTES_PER_NODE, type Call, type Calls, type Saved, Search } from "./search.js";

/** The share of the memory that saved lengths may take. Beyond it, an entry's search starts again each time. */
const SAVED_SHARE = 1 / 8;
const BYTES_PER_SAVED = 12;
const BYTES_PER_READER = 8;
/** The objects of a site and of its entry. */
const BYTES_PER_SITE = 1024;

/** For a node that is only known to be reached. Adding to it changes nothing, so no node is visited twice. */
const UNMEASURED = Number.MAX_VALUE;

/**
 * Restoring and saving lengths is wasted where each evaluation adds little to them, as when brackets nest thousands
 * deep. The work is given up once it has restored this many for each step that the parser would take at least: a node
 * that was searched from, or a pair. Leela's aliases restore 6 for each node.
 */
const MOST_RESTORED_PER_STEP = 16;
const FEW_RESTORED = 2 ** 20;
/** Resuming an entry at all takes as long as restoring this many lengths. */
const RESUMING_COST = 128;

/** Looking up this many exits takes as long as testing what can follow one end. */
const EXITS_PER_END = 8;

/** A callee at a vertex. */
interface Entry {
  readonly node: number;
  readonly sites: Site[];
  isQueued: boolean;
  /** When it was last evaluated. */
  time: number;
  saved: Saved | undefined;
}

interface Site {
  readonly node: number;
  readonly returns: Returns;
  /** The entries whose searches have reached it, while its returns may still change. */
  readonly readers: Entry[];
}

const countOf = (saved: Saved): number => saved.reduce((sum, { nodes }) => sum + nodes.length, 0);

export interface SummaryOptions {
  readonly memoryLimit?: number;
  /** The pairs that the parser would have to find instead. With Infinity, the summaries never give way for speed. */
  readonly pairCount?: number;
}

/** A call's rank is the time at which its length was found. */
export class Summaries implements Calls {
  readonly callLength = 0;
  /** By node. */
  readonly #sites: (Site | undefined)[] = [];
  readonly #entries = new Map<number, Entry>();
  readonly #endsAtExits = new Map<Uint32Array, Uint32Array>();
  readonly #queue: Entry[] = [];
  /** The search of one entry after another, and the search from all sources at once, which finds the calls needed. */
  readonly #inner: Search;
  readonly #outer: Search;
  /** By node: `#mark` if the site that is being published has this end already, at its present length. */
  readonly #marks: number[] = [];
  #mark = 0;
  #time = 0;
  #longest = 0;
  #restored = 0;
  #bytes = 0;
  #savedCount = 0;
  #readerCount = 0;

  constructor(
    readonly product: Product,
    private readonly options: SummaryOptions = {},
  ) {
    [this.#inner, this.#outer] = [new Search(this), new Search(this)];
  }

  returnFrom(search: Search, site: number, length: number): void {
    const { returns } = this.#siteAt(site);
    returns.relax(search, site, length, 0, returns.countBefore(search.rank));
  }

  callOf(site: number, node: number, rank: number): Call {
    return this.#siteAt(site).returns.callTo(node, rank);
  }

  /**
   * Makes searches from these sources exact. Resolves to false, and is then of no more use, if the parser suits the
   * input better. Calls must not overlap.
   */
  async solveFrom(sources: Iterable<number>, monitor: Monitor): Promise<boolean> {
    const { product } = this;
    const outer = this.#outer;
    for (const source of sources) outer.reach(product.nodeAt(product.machine.root.start, source), UNMEASURED);
    for (outer.run(); this.#queue.length > 0; outer.run()) {
      const evaluated = new Set<Entry>();
      while (this.#queue.length > 0) {
        // The latest entry first, since callees are met after their callers.
        for (const entry of this.#queue.splice(0).reverse()) {
          this.#evaluate(entry);
          evaluated.add(entry);
          if (!this.#isSuited()) return false;
          if (monitor.due) await monitor.pause();
        }
        monitor.rounds++;
      }
      this.#finish(evaluated);
    }
    this.#checkMemory();
    return this.#isSuited();
  }

  /** With an empty queue, all returns are final. What served to update them can go, and the outer search goes on. */
  #finish(evaluated: ReadonlySet<Entry>): void {
    const outer = this.#outer;
    for (const entry of evaluated) {
      for (const site of entry.saved?.[0].nodes ?? []) this.#siteAt(site).readers.length = 0;
      entry.saved = undefined;
      for (const { node } of entry.sites) if (outer.lengths[node] < Infinity) this.returnFrom(outer, node, UNMEASURED);
    }
    this.#savedCount = this.#readerCount = 0;
  }

  /** No shortest run passes a node twice, so below this bound every sum is exact. */
  #isSuited(): boolean {
    const isExact = (this.#longest + 1) * this.product.size <= Number.MAX_SAFE_INTEGER;
    const steps = this.#inner.work + (this.options.pairCount ?? 0);
    return isExact && this.#restored <= FEW_RESTORED + MOST_RESTORED_PER_STEP * steps;
  }

  #checkMemory(): void {
    const { bytes, size } = this.product;
    const passing = this.#savedCount * BYTES_PER_SAVED + this.#readerCount * BYTES_PER_READER;
    checkMemory(bytes + 3 * size * BYTES_PER_NODE + this.#bytes + passing, this.options.memoryLimit);
  }

  #siteAt(node: number): Site {
    while (this.#sites.length <= node) this.#sites.push(undefined);
    return this.#sites[node] ?? this.#newSite(node);
  }

  #newSite(node: number): Site {
    const site = { node, returns: new Returns(), readers: [] };
    const start = this.product.entryOf(node);
    const entry = getOrInsert(this.#entries, start, () => ({
      node: start,
      sites: [],
      isQueued: false,
      time: 0,
      saved: undefined,
    }));
    entry.sites.push(site);
    this.#sites[node] = site;
    this.#bytes += BYTES_PER_SITE;
    this.#enqueue(entry);
    return site;
  }

  #enqueue(entry: Entry): void {
    if (!entry.isQueued) this.#queue.push(entry);
    entry.isQueued = true;
  }

  /** Brings an entry's lengths up to date, and queues the readers of the returns that this changes. */
  #evaluate(entry: Entry): void {
    const search = this.#inner;
    entry.isQueued = false;
    this.#resume(entry);
    const known = search.sites.length;
    search.reach(entry.node, 0);
    search.run();
    entry.time = ++this.#time;

    for (const site of search.sites.view().subarray(known)) this.#siteAt(site).readers.push(entry);
    this.#readerCount += search.sites.length - known;
    for (const site of entry.sites)
      if (this.#publish(site, search.ends.view())) for (const reader of site.readers) this.#enqueue(reader);
    this.#suspend(entry);
    this.#checkMemory();
  }

  /** An entry that makes no call is final at once. One that does not fit keeps only which sites it is a reader of. */
  #suspend(entry: Entry): void {
    if (this.#inner.sites.length === 0) return;
    const saved = this.#inner.save();
    const fits =
      (this.#savedCount + countOf(saved)) * BYTES_PER_SAVED <= SAVED_SHARE * mostBytes(this.options.memoryLimit);
    const [sites] = saved;
    if (!fits) sites.lengths.fill(UNMEASURED);
    entry.saved = fits ? saved : [sites];
    this.#savedCount += countOf(entry.saved);
  }

  /** Puts the inner search back as the entry left it, and offers it the returns that have been found since. */
  #resume({ saved = [], time }: Entry): void {
    const search = this.#inner;
    search.restore(saved);
    this.#savedCount -= countOf(saved);
    if (saved.length > 0) this.#restored += RESUMING_COST + countOf(saved);
    for (const site of search.sites.view()) {
      const { returns } = this.#siteAt(site);
      const length = search.lengths[site];
      if (length !== UNMEASURED) returns.relax(search, site, length, returns.countBefore(time));
    }
  }

  /** Copies the lengths of the ends that the inner search has reached to a site, and says whether any is news. */
  #publish({ node: site, returns }: Site, reached: Uint32Array): boolean {
    const { product } = this;
    const exits = product.exitsOf(site);
    const candidates = exits && exits.length <= EXITS_PER_END * reached.length ? this.#endsAt(exits, site) : reached;
    this.#inner.fit();
    const { lengths } = this.#inner;
    const marks = this.#marks;
    const mark = ++this.#mark;
    while (marks.length < product.size) marks.push(0);
    for (let at = 0; at < returns.ends.length; at++)
      if (returns.lengths[at] === lengths[returns.ends[at]]) marks[returns.ends[at]] = mark;

    const [ends, nodes] = [new Uint32List(), new Uint32List()];
    for (let at = 0; at < candidates.length; at++) {
      const end = candidates[at];
      if (lengths[end] === Infinity || marks[end] === mark) continue;
      const node = product.returnOf(site, product.vertexOf(end), product.indexOf(end));
      if (node === NONE) continue;
      ends.push(end);
      nodes.push(node);
      this.#longest = Math.max(this.#longest, lengths[end]);
    }
    if (ends.length === 0) return false;
    this.#bytes -= returns.ends.length * BYTES_PER_RETURN;
    returns.update(ends.view(), nodes.view(), lengths, this.#time);
    this.#bytes += returns.ends.length * BYTES_PER_RETURN;
    return true;
  }

  #endsAt(exits: Uint32Array, site: number): Uint32Array {
    const { end } = this.product.moveOf(site).callee as Box;
    return getOrInsert(this.#endsAtExits, exits, () => exits.map((vertex) => this.product.nodeAt(end, vertex)));
  }
}
