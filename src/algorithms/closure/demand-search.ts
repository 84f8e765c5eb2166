// Finds each relation's demand set: the rows that a query from chosen sources can come to read. Row v of X demands
//   for X ⊇ Y                 row v of Y
//   for X ⊇ Y ∩ Z or Y ∖ Z    row v of Y and of Z
//   for X ⊇ L·R               row v of L, and row w of R for each column w of that row
//   for X ⊇ openᵢ·Y·closeᵢ    row w of Y for each opening edge (v, w)
// The columns are not known before the system is solved, so they are bounded from above: a row is grouped with the rows
// whose columns it copies, and a group has one list of columns. That is exact where searches do not meet, as in chains,
// trees and separate procedures, and names a few rows too many elsewhere.
//
// Exact demand would have to alternate with the solver, a round for each bracket of a chain, and every such round
// would run the closures again.
import { type System, type Term, termsOf } from "../../backends/system.js";
import type { Edges } from "../../graph/edges.js";
import { Incidence, NO_EDGE } from "../../graph/incidence.js";
import { getOrInsert, Uint32List } from "../../support/collections.js";
import type { Monitor } from "../../support/monitor.js";
import { Group, Groups, type Listener } from "./row-groups.js";

/** How many steps are taken between checks for progress and abort. Only a bound, not tuned. */
const STEPS_AT_ONCE = 1024;
/** With this share of the vertices as columns, a group is so large that nearly every row is needed. Not tuned. */
const WIDE_SHARE = 1 / 16;

/** The demand set of one relation so far, with each row's group. */
class Rows {
  readonly vertices = new Uint32List();
  readonly #owners: Group[] = [];
  readonly #places: Int32Array;
  /** Each is called once for each row, when that is first demanded. */
  readonly steps: Listener[] = [];

  constructor(
    size: number,
    private readonly groups: Groups,
  ) {
    this.#places = new Int32Array(size);
  }

  /** Makes the row part of a group. */
  readonly join: Listener = (group, vertex) => {
    if (this.#places[vertex] !== 0) return this.groups.merge(this.#owners[this.#places[vertex] - 1], group);
    this.#places[vertex] = this.#owners.push(group);
    this.vertices.push(vertex);
    for (const step of this.steps) this.groups.later(step, group, vertex);
  };

  groupOf(vertex: number): Group {
    if (this.#places[vertex] === 0) this.join(new Group(), vertex);
    return this.#owners[this.#places[vertex] - 1];
  }
}

/** Queues the search's first steps on `groups`, and returns each sum's demand set, which grows as they run. */
function begin({ size, relations }: System, outputs: readonly number[], sources: Uint32Array, groups: Groups) {
  const sums = new Map<number, Rows>();
  const rowsOf = (relation: number): Rows => getOrInsert(sums, relation, () => new Rows(size, groups));
  const addColumn: Listener = (group, column) => groups.addColumn(group, column);
  /** Counts the places in the system that read a relation. Rows that read one group at the same place are merged. */
  let ways = 0;

  /** The step, but taken only once for each vertex. Groups that come to the same vertex are merged. */
  function once(step: Listener): Listener {
    const rows = new Rows(size, groups);
    rows.steps.push(step);
    return rows.join;
  }

  function along({ from, to }: Edges, next: Listener): Listener {
    const lists = Incidence.of(from, size);
    return (group, vertex) => {
      for (let edge = lists.first(vertex); edge !== NO_EDGE; edge = lists.after(edge)) next(group, to[edge]);
    };
  }

  /** Reads a row of a relation, and goes on from each column. With `isGrouped`, in the reader's group. */
  function through(relation: number, next: Listener, isGrouped = true): Listener {
    const definition = relations[relation];
    if (definition.kind === "edges") return along(definition.edges, next);
    if (definition.kind === "identity") return next;
    const rows = rowsOf(relation);
    const way = ways++;
    const listener: Listener = isGrouped ? (read, column) => next(groups.reader(read, way), column) : next;
    return (group, vertex) => {
      if (isGrouped) groups.reader(rows.groupOf(vertex), way, group);
      groups.listen(rows.groupOf(vertex), listener);
    };
  }

  /** Copies the columns of a row of a relation. */
  const ending = (relation: number): Listener =>
    relations[relation].kind === "sum" ? rowsOf(relation).join : once(through(relation, addColumn));

  /** Each index is a way of its own to read the inner rows. */
  function bracket({ open, inner, close }: Term & { kind: "bracket" }): Listener {
    const first = ways++;
    // `ways` is final by the time this is called, so no two pairs of a place and an index get one number.
    const wayOf = (index: number): number => first + index * ways;
    const [opening, closing] = [open, close].map(({ from }) => Incidence.of(from, size));
    const inside = new Rows(size, groups);
    inside.steps.push(ending(inner));
    const leave = once((read, vertex) => {
      for (let edge = closing.first(vertex); edge !== NO_EDGE; edge = closing.after(edge))
        groups.addColumn(groups.reader(read, wayOf(close.index[edge])), close.to[edge]);
    });
    return (group, vertex) => {
      for (let edge = opening.first(vertex); edge !== NO_EDGE; edge = opening.after(edge)) {
        groups.reader(inside.groupOf(open.to[edge]), wayOf(open.index[edge]), group);
        groups.listen(inside.groupOf(open.to[edge]), leave);
      }
    };
  }

  function stepsOf(term: Term): Listener[] {
    switch (term.kind) {
      case "copy":
        return [ending(term.source)];
      case "product":
        return [through(term.left, ending(term.right))];
      case "bracket":
        return [bracket(term)];
      case "intersection":
      case "difference":
        return [ending(term.left), ending(term.right)];
    }
  }

  // All sets of vertices are in one group, which has no columns. The maps grow while they are walked.
  const ofSets = new Group();
  const sets = new Map<number, Rows>();
  const setOf = (relation: number): Rows => getOrInsert(sets, relation, () => new Rows(size, groups));
  const starts = outputs.map((relation) => (relations[relation].kind === "reach" ? setOf(relation) : rowsOf(relation)));
  for (const [relation, set] of sets) {
    const definition = relations[relation];
    const add: Listener = (_, vertex) => set.join(ofSets, vertex);
    if (definition.kind === "edges") for (const vertex of definition.edges.from) groups.later(add, ofSets, vertex);
    for (const step of definition.kind === "reach" ? definition.steps : [])
      setOf(step.from).steps.push(step.through === undefined ? add : through(step.through, add, false));
  }
  for (const [relation, { steps }] of sums)
    for (const term of termsOf(relations[relation])) steps.push(...stepsOf(term));

  for (const [at, relation] of outputs.entries())
    if (sums.has(relation)) for (const source of sources) starts[at].groupOf(source);
  return sums;
}

/** A search for the rows that the outputs may depend on. demand-sets.ts says what an output can be. */
export class DemandSearch {
  readonly #groups = new Groups();
  readonly #sums: Map<number, Rows>;
  readonly #size: number;

  constructor(system: System, outputs: readonly number[], sources: Uint32Array) {
    this.#sums = begin(system, outputs, sources, this.#groups);
    this.#size = system.size;
  }

  /** Takes up to this many steps, and returns whether the search is over. */
  run(steps: number): boolean {
    return this.#groups.run(steps);
  }

  /** Runs to the end and returns true, unless the rows turn out too wide for demand sets to be of much use. */
  async finish(monitor: Monitor): Promise<boolean> {
    while (!this.run(STEPS_AT_ONCE)) {
      if (this.#groups.widest > WIDE_SHARE * this.#size) return false;
      if (monitor.due) await monitor.pause();
    }
    return true;
  }

  /** Once the search is over. */
  rowsOf(sum: number): Uint32Array {
    return (this.#sums.get(sum) as Rows).vertices.view();
  }
}
