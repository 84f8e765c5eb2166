// Finds paths for one graph and grammar, and keeps what later paths can share.
//
// The parser finds a shortest path, and is quick unless many calls each have many results. In that case it is far
// quicker to solve for all pairs with matrices (stages.ts) and read a witness off them (product/descent.ts). Which case holds
// is not known beforehand, so the two take turns. Turns are counted in joins and not timed, so a query always gets the
// same witness.
//
// The matrices know no lengths, and do not suit every grammar. Where the parser is left to work alone on many pairs, it
// finds the lengths of the same calls again and again, so in time they are found once (product/summaries.ts).
import type { Backend } from "../backends/backend.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Graph } from "../graph/graph.js";
import { getOrInsert } from "../support/collections.js";
import { isExhausted } from "../support/errors.js";
import { anchoredIfLinear, type Runnable } from "./anchored.js";
import { mostBytes, NONE } from "./items.js";
import { Machine } from "./machine.js";
import { type Pair, PairSearch } from "./pair-search.js";
import { Parser } from "./parser.js";
import { Path } from "./path.js";
import { Descent } from "./product/descent.js";
import { Product } from "./product/product.js";
import type { Calls } from "./product/search.js";
import { StagedCalls } from "./product/staged-calls.js";
import { Summaries } from "./product/summaries.js";
import { Recursion } from "./recursion.js";
import { Stages } from "./stages.js";
import { type Proofs, Witnesses } from "./witnesses.js";

/** The parser's first turn is the larger of these two numbers of joins, which take about as long as one stage. */
const FIRST_TURN = 1024;
const JOINS_PER_EDGE = 1 / 16;
/**
 * Its second turn is this share of the first. Later ones grow, so a deep witness costs only logarithmically many
 * stages.
 */
const LATER_SHARE = 1 / 4;
const GROWTH = 1.25;
/** The joins that the parser may make alone, over all requests, before summaries take over. */
const JOINS_ALONE = 2 ** 19;

/** The share of the memory for derivations that later paths may share. A long list of paths outgrows any. */
const SHARED_SHARE = 1 / 64;

export interface Request extends Pair {
  readonly shortest?: boolean;
  /** A path is known to exist. */
  readonly exists?: boolean;
  /** The caller closes it. */
  backend(): Promise<Backend>;
}

export class PathFinder {
  readonly machine: Machine;
  readonly #runnable: Runnable;
  #witnesses: Witnesses;
  #descents = new WeakMap<Calls, Descent>();
  readonly #firstTurn: number;
  /** The search from the latest source. A request for another target of that source resumes it. */
  #latest: { source: number; parser: Parser } | undefined;
  /** Null if the matrices cannot help. */
  #guide: StagedCalls | null | undefined;
  /** Null if summaries cannot help. */
  #summaries: Summaries | null | undefined;
  #joinsAlone = 0;

  constructor(graph: Graph, grammar: Grammar) {
    this.machine = new Machine(graph, grammar, new Recursion(grammar));
    this.#runnable = anchoredIfLinear(this.machine);
    this.#witnesses = new Witnesses(graph, grammar);
    this.#firstTurn = Math.max(FIRST_TURN, JOINS_PER_EDGE * graph.edgeCount);
  }

  async find(request: Request): Promise<Path | undefined> {
    const { source, shortest, exists, memoryLimit } = request;
    if (!shortest && this.#guide && this.#stageOf(request) >= 0) return this.#stagedPath(this.#guide, request);
    const isAlone = exists && (shortest || this.#guide === null);
    const summaries = isAlone && this.#joinsAlone > JOINS_ALONE && (await this.#summariesFrom(request));
    if (summaries) return this.#descend(summaries, Infinity, request);

    // The search is taken out while it runs, so that no other request resumes it meanwhile, or after it has failed.
    const parser = this.#latest?.source === source ? this.#latest.parser : new Parser(this.#runnable, { memoryLimit });
    this.#latest = undefined;
    const search = new PairSearch(this.#runnable, parser, request);
    const verdict = isAlone ? "unknown" : await this.#takeTurns(request, search);
    if (verdict === "unknown" || (shortest && verdict !== "none")) await search.run(Infinity);
    this.#latest = { source, parser };
    if (isAlone) this.#joinsAlone += search.joins;
    if (search.found !== NONE) return this.#pathOf(search.parser, search.found, request);
    return typeof verdict === "string" ? undefined : this.#stagedPath(verdict, request);
  }

  async #pathOf(proofs: Proofs, fact: number, { monitor, memoryLimit }: Request): Promise<Path> {
    const path = new Path(await this.#witnesses.derivationOf(proofs, fact, monitor, memoryLimit));
    if (this.#witnesses.bytes > SHARED_SHARE * mostBytes(memoryLimit)) {
      this.#witnesses = new Witnesses(this.machine.graph, this.machine.grammar);
      this.#descents = new WeakMap();
    }
    return path;
  }

  #descend(calls: Calls, rank: number, request: Request): Promise<Path> {
    const descent = getOrInsert(this.#descents, calls, () => new Descent(calls));
    return this.#pathOf(descent, descent.factOf(request.source, request.target, rank), request);
  }

  /** The first stage so far that has the pair, or -1. */
  #stageOf({ source, target }: Pair, guide = this.#guide): number {
    return guide?.stages.stageOf(this.machine.root, source, target) ?? -1;
  }

  #stagedPath(guide: StagedCalls, request: Request): Promise<Path> {
    return this.#descend(guide, this.#stageOf(request, guide), request);
  }

  /** Summaries that serve the request's source, or null. They too are taken out while they are worked on. */
  async #summariesFrom({ source, monitor, memoryLimit }: Request): Promise<Summaries | null> {
    if (this.#summaries === null) return null;
    const summaries = this.#summaries ?? new Summaries(new Product(this.machine, memoryLimit), { memoryLimit });
    this.#summaries = undefined;
    try {
      this.#summaries = (await summaries.solveFrom([source], monitor)) ? summaries : null;
    } catch (error) {
      // They hold every call that the source can make, and may not fit where the search for one target does.
      if (!isExhausted(error)) throw error;
      this.#summaries = null;
    }
    return this.#summaries;
  }

  /**
   * Alternates the parser and the stages until either decides the pair. Gives the guide if a stage has the pair, "none"
   * if the complete stages lack it, and "unknown" if the parser finished first or there are no stages.
   */
  async #takeTurns(request: Request, search: PairSearch): Promise<StagedCalls | "none" | "unknown"> {
    const { monitor, backend } = request;
    const isStaged = (): boolean => this.#stageOf(request) >= 0;
    let turn = this.#firstTurn * LATER_SHARE;
    if (await search.run(this.#firstTurn)) return "unknown";
    let solving: AsyncGenerator<void> | undefined;
    for (; ; turn *= GROWTH) {
      try {
        if (this.#guide === undefined) {
          const stages = Stages.of(this.machine);
          this.#guide = stages ? new StagedCalls(new Product(this.machine), stages) : null;
        }
        if (this.#guide && !isStaged() && !this.#guide.stages.isComplete) {
          solving ??= this.#guide.stages.solve(await backend(), monitor);
          await solving.next();
        }
      } catch (error) {
        // The matrices hold every pair, and may not fit where the search from one source does.
        if (!isExhausted(error)) throw error;
        this.#guide = null;
      }
      if (!this.#guide) return "unknown";
      if (isStaged()) return this.#guide;
      if (this.#guide.stages.isComplete) return "none";
      if (await search.run(turn)) return "unknown";
    }
  }
}
