// Rytter's grid on a graph. Grigorev and Shemetova, "Rytter-style Algorithm for Context-Free Path Querying", section 4.
//
// The facts X are an n × n grid of sets of nonterminals. The vertical implications V are the same in every column, and
// the horizontal ones H in every row, so the grid's own n² × n² matrix V ⊗ I ∪ I ⊗ H is never made. A round is
//   X ← V*·X   then   X ← X·H*
// with V and H brought up to date from the new facts before each. It follows any run of rules down one side of a parse
// tree, and then down the other. A matrix of sets is held as a Boolean one with a row for each nonterminal and vertex.
import type { Matrix } from "../../backends/backend.js";
import { RowTable } from "../../backends/row-table.js";
import { type Edges, NO_EDGES, reversed } from "../../graph/edges.js";
import { remember, Uint32List } from "../../support/collections.js";
import type { Algorithm } from "../algorithm.js";
import { type BinaryRule, type Grounded, ground, START } from "../ground.js";
import { SELF, Workspace } from "../workspace.js";
import { directionsOf, type Facts, givenFacts, implier, joinFacts, mirrored } from "./implications.js";

/** The vertical half of the grid. Given mirrored rules and facts, it is the horizontal half. */
class Direction {
  /** The facts that `close` has yet to take in. */
  readonly pending: Facts[] = [];
  /** Rows are numbered as they come into use: with thousands of indices, nearly all never do. */
  readonly #rows = new Map<number, Map<number, number>>();
  readonly #symbols = new Uint32List();
  readonly #vertices = new Uint32List();
  readonly #imply: (facts: Facts) => Promise<Edges>;
  #implications: Matrix;
  #known: Matrix;

  constructor(
    readonly work: Workspace,
    rules: readonly BinaryRule[],
    empty: Matrix,
  ) {
    this.#imply = implier(rules, (symbol, vertex) => this.#rowOf(symbol, vertex), work.monitor);
    this.#implications = empty;
    this.#known = empty;
  }

  get matrices(): Matrix[] {
    return [this.#implications, this.#known];
  }

  #rowOf(symbol: number, vertex: number): number {
    const rows = remember(this.#rows, symbol, () => new Map<number, number>());
    return remember(rows, vertex, () => {
      this.#symbols.push(symbol);
      this.#vertices.push(vertex);
      return this.#symbols.length - 1;
    });
  }

  async #enlarged(matrix: Matrix, size: number): Promise<Matrix> {
    const { backend } = this.work;
    const { handles, words, count } = await backend.read(matrix);
    const padded = new Uint32Array(size);
    padded.set(handles);
    return this.work.own(await backend.fromRows(new RowTable(padded, words, count)));
  }

  /** X ← V*·X, which returns the new facts. X was closed under the old V, so they all lie in V*·(ΔX ∪ ΔV·X). */
  async close(): Promise<Facts> {
    const { work } = this;
    const facts = joinFacts(this.pending.splice(0));
    const implied = await this.#imply(facts);
    const rows = facts.symbol.map((symbol, fact) => this.#rowOf(symbol, facts.from[fact]));
    if (this.#symbols.length > this.#known.size) {
      this.#implications = await this.#enlarged(this.#implications, 2 * this.#symbols.length);
      this.#known = await this.#enlarged(this.#known, 2 * this.#symbols.length);
    }
    const newImplications = await work.matrix(this.#known.size, implied);
    const newFacts = await work.matrix(this.#known.size, { from: rows, to: facts.to });
    this.#implications = await work.sum(this.#implications, newImplications);
    this.#known = await work.sum(this.#known, newFacts);
    const reached = await work.sum(newFacts, [newImplications, this.#known], [this.#implications, SELF]);
    const { from, to } = await work.added(reached, this.#known);
    const [symbols, vertices] = [this.#symbols.view(), this.#vertices.view()];
    return { symbol: from.map((row) => symbols[row]), from: from.map((row) => vertices[row]), to };
  }

  /** The facts of one nonterminal that have been taken in. */
  async read(symbol: number, vertexCount: number): Promise<RowTable> {
    const known = await this.work.backend.read(this.#known);
    return RowTable.of(vertexCount, (from) => {
      const row = this.#rows.get(symbol)?.get(from);
      return row === undefined ? NO_EDGES.to : known.row(row);
    });
  }
}

/**
 * One direction is enough for a rule to be applied in full. Where just one part has an index, its own facts give the
 * implications: each fact of the other part would give one for every index.
 */
function sparingDirections(grounded: Grounded): BinaryRule[][] {
  const { rules, indexed } = grounded;
  const isMixed = ({ left, right }: BinaryRule): boolean => indexed[left] !== indexed[right];
  const mixed = [rules.filter(isMixed), rules.filter(isMixed).map(mirrored)];
  return directionsOf(grounded).map((own, direction) => [
    ...own.filter((rule) => !isMixed(rule)),
    ...mixed[direction].filter(({ left }) => indexed[left]),
  ]);
}

export const grid: Algorithm = async (problem, context) => {
  const grounded = ground(problem);
  const { vertexCount } = problem.graph;
  const work = await Workspace.open(context);
  const empty = await work.matrix(vertexCount, NO_EDGES);
  const [vertical, horizontal] = sparingDirections(grounded).map((rules) => new Direction(work, rules, empty));

  function learn(facts: Facts): void {
    work.keepOnly(...vertical.matrices, ...horizontal.matrices);
    if (facts.symbol.length === 0) return;
    vertical.pending.push(facts);
    horizontal.pending.push(reversed(facts));
  }

  for (learn(givenFacts(grounded)); vertical.pending.length > 0; context.monitor.rounds++) {
    learn(await vertical.close());
    learn(reversed(await horizontal.close()));
  }
  return { relation: await vertical.read(START, vertexCount), details: { products: work.products } };
};
