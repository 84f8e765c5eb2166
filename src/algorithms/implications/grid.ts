// Rytter's grid on a graph. Grigorev and Shemetova, "Rytter-style Algorithm for Context-Free Path Querying", section 4.
//
// The facts X are an n × n grid of sets of nonterminals. The vertical implications V are the same in every column, and
// the horizontal ones H in every row, so the grid's own n² × n² matrix V ⊗ I ∪ I ⊗ H is never made. A round is
//   X ← V*·X   then   X ← X·H*
// with V and H brought up to date from the new facts before each. It follows any run of rules down one side of a parse
// tree, and then down the other. A matrix of sets is held as a Boolean one with a row for each nonterminal and vertex.
import type { Matrix } from "../../backends/backend.js";
import type { RowTable } from "../../backends/row-table.js";
import { NO_EDGES, reversed } from "../../graph/edges.js";
import { gather } from "../../support/sort.js";
import type { Algorithm, Context } from "../algorithm.js";
import { type BinaryRule, type Grounded, ground, START } from "../ground.js";
import { requireMemory } from "../memory.js";
import { SELF, type Summand, Workspace } from "../workspace.js";
import {
  directionsOf,
  type Facts,
  givenFacts,
  type Implier,
  implier,
  joinFacts,
  NO_FACTS,
  reverseRule,
} from "./implications.js";
import { RowNumbers } from "./row-numbers.js";

/** For the memory estimate: a fact's row and nonterminal, in both directions, here and in the backend. Not tuned. */
const BYTES_PER_NEW_FACT = 64;

/** The vertical half of the grid. Given reversed rules and facts, it is the horizontal half. */
class Direction {
  readonly #imply: Implier;
  #implications: Matrix;
  #known: Matrix;
  /** The facts that the last `close` found. They are known, but have yet to give their implications. */
  #found = NO_FACTS;

  constructor(
    private readonly work: Workspace,
    private readonly context: Context,
    private readonly rows: RowNumbers,
    rules: readonly BinaryRule[],
    empty: Matrix,
  ) {
    this.#imply = implier(rules, rows.rowOf, context);
    this.#implications = empty;
    this.#known = empty;
  }

  get matrices(): Matrix[] {
    return [this.#implications, this.#known];
  }

  async #enlarged(matrix: Matrix, size: number): Promise<Matrix> {
    const { backend } = this.work;
    return this.work.own(await backend.fromRows((await backend.read(matrix)).resized(size)));
  }

  /**
   * Takes in facts from elsewhere, and returns those that X ← V*·X then adds. X was closed under the old V, so they all
   * lie in V*·(ΔX ∪ ΔV·X).
   */
  async close(facts: Facts): Promise<Facts> {
    const { work, rows } = this;
    const implied = await this.#imply(this.#found, facts);
    const given = { from: new Uint32Array(facts.to.length), to: facts.to };
    for (let at = 0; at < given.from.length; at++) given.from[at] = rows.rowOf(facts.symbol[at], facts.from[at]);
    if (rows.symbols.length > this.#known.size) {
      this.#implications = await this.#enlarged(this.#implications, 2 * rows.symbols.length);
      this.#known = await this.#enlarged(this.#known, 2 * rows.symbols.length);
    }

    const newFacts = await work.matrix(this.#known.size, given);
    const known = await work.sum(this.#known, newFacts);
    const seeds: Summand[] = [newFacts];
    if (implied.from.length > 0) {
      const newImplications = await work.matrix(known.size, implied);
      this.#implications = await work.sum(this.#implications, newImplications);
      seeds.push([newImplications, known]);
    }
    const found = await work.difference(await work.sum(...seeds, [this.#implications, SELF]), known);
    this.#known = await work.sum(known, found);
    this.#found = await this.#listed(found);
    return this.#found;
  }

  async #listed(matrix: Matrix): Promise<Facts> {
    const table = await this.work.backend.read(matrix);
    const what = `a round of grid, with ${table.count} new facts,`;
    requireMemory(table.count * BYTES_PER_NEW_FACT, what, "closure lists no facts", this.context);
    const { from, to } = table.edges();
    return { symbol: gather(this.rows.symbols.view(), from), from: gather(this.rows.vertices.view(), from), to };
  }

  /** The known facts of one nonterminal. */
  async read(symbol: number, vertexCount: number): Promise<RowTable> {
    const table = await this.work.backend.read(this.#known);
    const own = new Uint32Array(vertexCount).map((_, from) => table.handles[this.rows.find(symbol, from)] ?? 0);
    return table.withHandles(own);
  }
}

/**
 * One direction is enough for a rule to be applied in full. Where just one part has an index, its own facts give the
 * implications: each fact of the other part would give one for every index.
 */
function sparingDirections(grounded: Grounded): BinaryRule[][] {
  const { rules, indexed } = grounded;
  const isMixed = ({ left, right }: BinaryRule): boolean => indexed[left] !== indexed[right];
  const mixed = [rules.filter(isMixed), rules.filter(isMixed).map(reverseRule)];
  return directionsOf(grounded).map((own, direction) => [
    ...own.filter((rule) => !isMixed(rule)),
    ...mixed[direction].filter(({ left }) => indexed[left]),
  ]);
}

export const grid: Algorithm = async (problem, context) => {
  const grounded = ground(problem, context);
  const { vertexCount } = problem.graph;
  const work = await Workspace.open(context);
  const empty = await work.matrix(vertexCount, NO_EDGES);
  const [vertical, horizontal] = sparingDirections(grounded).map(
    (rules) => new Direction(work, context, new RowNumbers(grounded.facts.length, vertexCount), rules, empty),
  );

  // Each direction takes in what it has not seen: what the other found, and at first the given facts.
  let given = givenFacts(grounded);
  let across = given;
  for (let isClosed = false; !isClosed; context.monitor.rounds++) {
    const down = await vertical.close(across);
    across = reversed(await horizontal.close(reversed(joinFacts([given, down]))));
    given = NO_FACTS;
    work.keepOnly(...vertical.matrices, ...horizontal.matrices);
    isClosed = down.to.length + across.to.length === 0;
  }
  return { relation: await vertical.read(START, vertexCount), details: { products: work.products } };
};
