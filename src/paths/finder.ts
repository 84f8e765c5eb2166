// Finds paths for one graph and grammar, and keeps what later paths can share.
//
// The parser finds a shortest path, and is quick unless many calls each have many results. In that case it is far
// quicker to solve for all pairs with matrices (stages.ts) and read a witness off them (descent.ts). Which case holds
// is not known beforehand, so the two take turns. Turns are counted in joins and not timed, so a query always gets the
// same witness.
import type { Backend } from "../backends/backend.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Graph } from "../graph/graph.js";
import { CfpqError, isExhaustion } from "../support/errors.js";
import { anchoredIfLinear, type Runnable } from "./anchored.js";
import { Descent } from "./descent.js";
import { NONE } from "./items.js";
import { Machine } from "./machine.js";
import { type Pair, PairSearch } from "./pair-search.js";
import { Parser } from "./parser.js";
import { Path } from "./path.js";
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
  readonly #witnesses: Witnesses;
  readonly #firstTurn: number;
  /** The search from the latest source. A request for another target of that source resumes it. */
  #latest: { source: number; parser: Parser } | undefined;
  /** Null if the matrices cannot help. */
  #guide: Descent | null | undefined;

  constructor(graph: Graph, grammar: Grammar) {
    this.machine = new Machine(graph, grammar, new Recursion(grammar));
    this.#runnable = anchoredIfLinear(this.machine);
    this.#witnesses = new Witnesses(graph, grammar);
    this.#firstTurn = Math.max(FIRST_TURN, JOINS_PER_EDGE * graph.edgeCount);
  }

  async find(request: Request): Promise<Path | undefined> {
    const { source, target, shortest, exists, monitor, memoryLimit } = request;
    const pathOf = async (proofs: Proofs, fact: number): Promise<Path> =>
      new Path(await this.#witnesses.derivationOf(proofs, fact, monitor, memoryLimit));
    // The search is taken out while it runs, so that no other request resumes it meanwhile, or after it has failed.
    const parser = this.#latest?.source === source ? this.#latest.parser : new Parser(this.#runnable, { memoryLimit });
    this.#latest = undefined;
    const search = new PairSearch(this.#runnable, parser, request);
    const guide = shortest && exists ? "unknown" : await this.#takeTurns(request, search);
    if (guide === "unknown" || (shortest && guide !== "none")) await search.run(Infinity);
    this.#latest = { source, parser };
    if (search.found !== NONE) return pathOf(search.parser, search.found);
    return typeof guide === "string" ? undefined : pathOf(guide, guide.factOf(this.machine.root, source, target));
  }

  /**
   * Alternates the parser and the stages until either decides the pair. Gives the descent if a stage has the pair,
   * "none" if the complete stages lack it, and "unknown" if the parser finished first or there are no stages.
   */
  async #takeTurns(request: Request, search: PairSearch): Promise<Descent | "none" | "unknown"> {
    const { source, target, monitor, backend } = request;
    const isStaged = (): boolean => (this.#guide?.stages.stageOf(this.machine.root, source, target) ?? -1) >= 0;
    let turn = this.#firstTurn * LATER_SHARE;
    if (await search.run(isStaged() ? turn : this.#firstTurn)) return "unknown";
    let solving: AsyncGenerator<void> | undefined;
    for (; ; turn *= GROWTH) {
      try {
        if (this.#guide === undefined) {
          const stages = Stages.of(this.machine);
          this.#guide = stages ? new Descent(this.machine, stages) : null;
        }
        if (this.#guide && !isStaged() && !this.#guide.stages.isComplete) {
          solving ??= this.#guide.stages.solve(await backend(), monitor);
          await solving.next();
        }
      } catch (error) {
        // The matrices hold every pair, and may not fit where the search from one source does.
        if (!(error instanceof CfpqError && isExhaustion(error))) throw error;
        this.#guide = null;
      }
      if (!this.#guide) return "unknown";
      if (isStaged()) return this.#guide;
      if (this.#guide.stages.isComplete) return "none";
      if (await search.run(turn)) return "unknown";
    }
  }
}
