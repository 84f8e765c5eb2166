// Finds paths for one graph and grammar, and keeps what later paths can share.
import type { Grammar } from "../grammar/grammar.js";
import type { Graph } from "../graph/graph.js";
import type { Monitor } from "../support/monitor.js";
import { NONE } from "./items.js";
import { Machine } from "./machine.js";
import { Parser } from "./parser.js";
import { Path } from "./path.js";
import { Recursion } from "./recursion.js";
import { Witnesses } from "./witnesses.js";

export interface Request {
  readonly source: number;
  readonly target: number;
  readonly shortest?: boolean;
  readonly monitor: Monitor;
  readonly memoryLimit?: number;
}

export class PathFinder {
  readonly machine: Machine;
  readonly #witnesses: Witnesses;
  /** The search from the latest source, which goes on where it stopped. */
  #latest: { source: number; parser: Parser } | undefined;

  constructor(graph: Graph, grammar: Grammar) {
    this.machine = new Machine(graph, grammar, new Recursion(grammar));
    this.#witnesses = new Witnesses(graph, grammar);
  }

  async find({ source, target, monitor, memoryLimit }: Request): Promise<Path | undefined> {
    // A search that fails, or that another request is using, is not there to be taken up.
    const parser = this.#latest?.source === source ? this.#latest.parser : new Parser(this.machine, memoryLimit);
    this.#latest = undefined;
    const call = parser.start(source);
    await parser.run(monitor, () => parser.endAt(call, target) !== NONE);
    this.#latest = { source, parser };
    const end = parser.endAt(call, target);
    return end === NONE ? undefined : new Path(await this.#witnesses.derivationOf(parser, end, monitor));
  }
}
