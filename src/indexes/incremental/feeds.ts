// From an edit of the graph to edits of the equations' own edges: the matrices of terminals, and the sides of brackets.
import type { Origin } from "../../compiler/formula.js";
import { type Terminal, terminalKey } from "../../grammar/grammar.js";
import { getOrInsert } from "../../support/collections.js";
import type { Edge, Edit, EditedGraph } from "../graph/edited-graph.js";
import type { Matcher } from "../graph/matcher.js";
import type { Sets } from "../subject.js";
import { type Budget, ROW_WORK } from "./budget.js";
import type { Arc } from "./side.js";

/** A set of arcs in the equations. It may be told of one arc twice. */
export interface Sink {
  /** Whether arcs that differ only in their index are distinct. */
  readonly isIndexed: boolean;
  lose(arc: Arc): void;
  gain(arc: Arc): void;
}

interface Feed {
  readonly sink: Sink;
  /** In place of the edge's own. */
  readonly index?: number;
}

/** An arc that the graph gives a sink. */
interface Fact extends Arc {
  readonly sink: Sink;
}

const factOf = ({ sink, index }: Feed, from: number, to: number, ownIndex = 0): Fact => ({
  sink,
  from,
  to,
  index: sink.isIndexed ? (index ?? ownIndex) : 0,
});

const isSame = (a: Fact, b: Fact): boolean =>
  a.sink === b.sink && a.from === b.from && a.to === b.to && a.index === b.index;

/** Matching a new label builds a small graph, which takes about this much work, and this much more for each terminal. */
const LABEL_WORK = 2000;
const LABEL_WORK_PER_TERMINAL = 200;

export class Feeds {
  /** By the key of a terminal. */
  readonly #feeds = new Map<string, Feed[]>();
  readonly #tests: readonly Terminal[];

  constructor(
    private readonly graph: EditedGraph,
    private readonly matcher: Matcher,
    private readonly sets: Sets,
    private readonly budget: Budget,
  ) {
    this.#tests = matcher.terminals.filter(({ selector }) => selector?.kind === "test");
  }

  connect(origins: readonly Origin[], sink: Sink): void {
    for (const { terminal, index } of origins)
      getOrInsert(this.#feeds, terminalKey(terminal), () => []).push({ sink, index });
  }

  /** False if the edit outdates the equations: see matcher.ts. */
  admit(edit: Edit, newVertices: readonly number[]): boolean {
    const { matcher, budget } = this;
    let { kindCount } = matcher;
    const charge = (): void => {
      const matched = matcher.kindCount - kindCount;
      kindCount += matched;
      budget.spend(4 * ROW_WORK + matched * (LABEL_WORK + LABEL_WORK_PER_TERMINAL * matcher.terminals.length));
    };
    const passesUnmatchedTest = (vertex: number): boolean =>
      this.#testsPassed(vertex).some((test) => matcher.isUnmatched(test));
    return matcher.follow(edit, charge) && !newVertices.some(passesUnmatchedTest);
  }

  /** Tells the sinks of an edit that was admitted: all losses, and then all gains. */
  pour(edit: Edit, newVertices: readonly number[]): void {
    for (const edge of edit.deleted.values()) {
      const remaining = this.#remainingFacts(edge, edit);
      for (const fact of this.#factsOf(edge)) if (!remaining.some((other) => isSame(fact, other))) fact.sink.lose(fact);
    }
    for (const edge of edit.inserted) for (const fact of this.#factsOf(edge)) fact.sink.gain(fact);
    for (const vertex of newVertices) for (const fact of this.#loopsAt(vertex)) fact.sink.gain(fact);
  }

  /** Several edges may give one arc, as under `a | b`. These are the facts that the edge's vertices keep. */
  #remainingFacts({ from, to }: Edge, { deleted }: Edit): Fact[] {
    const facts = from === to ? this.#loopsAt(from) : [];
    for (const [record, edge] of this.graph.between(from, to)) {
      this.budget.spend(ROW_WORK);
      if (!deleted.has(record)) facts.push(...this.#factsOf(edge));
    }
    return facts;
  }

  #factsOf(edge: Edge): Fact[] {
    const { from, to, index } = edge;
    const facts: Fact[] = [];
    for (const { terminal, backwards } of this.matcher.walksOf(edge))
      for (const feed of this.#feeds.get(terminal) ?? [])
        facts.push(backwards ? factOf(feed, to, from, index) : factOf(feed, from, to, index));
    return facts;
  }

  #testsPassed(vertex: number): Terminal[] {
    return this.#tests.filter(
      ({ selector }) =>
        selector?.kind === "test" &&
        Boolean(this.sets.get(selector.set)?.has(this.graph.vertices.nameOf(vertex))) !== selector.isNegated,
    );
  }

  /** A test that a vertex passes is a loop there. */
  #loopsAt(vertex: number): Fact[] {
    const feeds = this.#testsPassed(vertex).flatMap((test) => this.#feeds.get(terminalKey(test)) ?? []);
    return feeds.map((feed) => factOf(feed, vertex, vertex));
  }
}
