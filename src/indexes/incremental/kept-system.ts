// A solved system of equations, with every relation kept, so that an edit can be carried through it.
import type { RowTable } from "../../backends/row-table.js";
import { type Definition, strataOf, termsOf } from "../../backends/system.js";
import type { Emitted } from "../../compiler/emit.js";
import type { Named, Origin } from "../../compiler/formula.js";
import type { Edges, IndexedEdges } from "../../graph/edges.js";
import type { Graph } from "../../graph/graph.js";
import type { Monitor } from "../../support/monitor.js";
import type { Edit, EditedGraph } from "../graph/edited-graph.js";
import { Matcher } from "../graph/matcher.js";
import { singleton } from "../rows/bits.js";
import type { Subject } from "../subject.js";
import { Budget, OverBudget } from "./budget.js";
import { Feeds } from "./feeds.js";
import { Stratum } from "./fixpoint.js";
import { KeptRelation } from "./relation.js";
import { ruleOf } from "./rules.js";
import { Side } from "./side.js";

/** Patches may take as much memory as the tables that they patch, and this much more, before all is solved again. */
const FREE_PATCH_BYTES = 2 ** 20;

/** The least solution of a system. */
export interface Tables {
  readonly emitted: Emitted;
  /** Each relation that the output needs. */
  readonly rows: ReadonlyMap<number, RowTable>;
  /** The transposes of the left factors of products, except for any that would take too long to make. */
  readonly columns: ReadonlyMap<number, RowTable>;
}

const originsOf = (edges: Edges): readonly Origin[] | undefined => (edges as Named<Edges>).origins;

function edgesIn(definition: Definition): Edges[] {
  if (definition.kind === "edges") return [definition.edges];
  return termsOf(definition).flatMap((term) => (term.kind === "bracket" ? [term.open, term.close] : []));
}

/** Whether all the system's edges are those of terminals. The edges of a lifted graph (compiler/lift.ts) are not. */
export const canBeKept = ({ system, mask }: Emitted): boolean =>
  system.size > 0 && system.relations.every((definition, at) => at === mask || edgesIn(definition).every(originsOf));

export class KeptSystem {
  readonly output: KeptRelation;
  readonly #relations = new Map<number, KeptRelation>();
  readonly #identities: KeptRelation[] = [];
  readonly #mask: KeptRelation | undefined;
  readonly #strata: Stratum[] = [];
  readonly #budget = new Budget();
  readonly #feeds: Feeds;
  readonly #tableBytes: number;
  #size: number;

  /** `solved` is the graph that the tables were solved for. It has the numbers of `graph`. */
  constructor(
    { emitted, rows, columns }: Tables,
    solved: Graph,
    private readonly graph: EditedGraph,
    { grammar, sets }: Subject,
  ) {
    const { system, outputs, mask } = emitted;
    const relationOf = (relation: number): KeptRelation => this.#relations.get(relation) as KeptRelation;
    for (const [relation, table] of rows)
      this.#relations.set(relation, new KeptRelation(table, columns.get(relation), this.#budget));
    this.output = relationOf(outputs[0]);
    this.#mask = mask === undefined ? undefined : relationOf(mask);
    this.#size = system.size;
    this.#tableBytes = [...rows.values()].reduce((bytes, table) => bytes + table.bytes, 0);
    this.#feeds = new Feeds(graph, new Matcher(solved, grammar, graph), sets, this.#budget);

    const sideOf = (edges: IndexedEdges, isClosing: boolean): Side => this.#connectedSide(edges, isClosing);
    for (const stratum of strataOf(system, outputs)) {
      const equations = stratum.flatMap((relation) => {
        const [head, definition] = [relationOf(relation), system.relations[relation]];
        if (definition.kind === "identity") this.#identities.push(head);
        if (definition.kind === "edges") this.#connectMatrix(definition.edges, head);
        if (definition.kind !== "sum") return [];
        return [{ head, rules: definition.terms.map((term) => ruleOf(term, relationOf, sideOf)) }];
      });
      if (equations.length > 0) this.#strata.push(new Stratum(equations));
    }
  }

  /**
   * Carries an edit through the equations, and leaves what it changed in `output`. False if that would take more than
   * `work`, or if it is time to solve again for another reason. Unless it returns true, this system must be dropped.
   */
  async update(edit: Edit, work: number, monitor: Monitor): Promise<boolean> {
    const size = this.graph.vertices.count;
    const newVertices = Array.from({ length: size - this.#size }, (_, at) => this.#size + at);
    let extraBytes = 0;
    for (const relation of this.#relations.values()) {
      extraBytes += relation.extraBytes;
      relation.pairs.size = size;
      if (relation.gained.size > 0) relation.gained.clear();
      if (relation.lost.size > 0) relation.lost.clear();
    }
    this.#size = size;
    this.#budget.left = work;
    try {
      if (extraBytes > this.#tableBytes + FREE_PATCH_BYTES || !this.#feeds.admit(edit, newVertices)) return false;
      this.#feeds.pour(edit, newVertices);
      for (const identity of this.#identities)
        for (const vertex of newVertices) identity.add(vertex, singleton(vertex));
      for (const stratum of this.#strata) await stratum.update(monitor);
      return true;
    } catch (error) {
      if (error instanceof OverBudget) return false;
      throw error;
    }
  }

  #connectMatrix(edges: Edges, matrix: KeptRelation): void {
    this.#feeds.connect(originsOf(edges) ?? [], {
      isIndexed: false,
      lose: ({ from, to }) => matrix.has(from, to) && matrix.remove(from, singleton(to)),
      gain: ({ from, to }) => matrix.add(from, singleton(to)),
    });
  }

  #connectedSide(edges: IndexedEdges, isClosing: boolean): Side {
    const side = new Side(edges, this.#budget);
    this.#feeds.connect(originsOf(edges) ?? [], {
      isIndexed: true,
      lose: (arc) => side.lost.push(arc),
      gain: (arc) => {
        side.gained.push(arc);
        // The mask only saves work, so it may keep a vertex where no closing edge starts any more.
        if (isClosing) this.#mask?.add(arc.from, singleton(arc.from));
      },
    });
    return side;
  }
}
