// Semi-naive evaluation. A relation's delta is what its last update added, and each update derives only what has a
// delta among its premises:  Δ(L·R) = ΔL·R ∪ L·ΔR.  Every relation of a stratum is updated once a round, so each delta
// is seen exactly once by each of its readers.
import { firstVertices } from "../../graph/edges.js";
import { getOrInsert } from "../../support/collections.js";
import type { Monitor } from "../../support/monitor.js";
import type { Matrix } from "../backend.js";
import { type Step, type System, strataOf, type Term } from "../system.js";
import { Algebra, type Rows } from "./algebra.js";
import type { Meter } from "./meter.js";
import { columnsOf } from "./rows.js";

/** What is new in a relation, to the update that asks. */
type DeltaOf = (relation: number) => Rows;

/** The rows that are in a demand set. It walks the smaller of the two, so that a round costs what changed. */
function restricted(rows: Rows, demand: Rows): Rows {
  const kept: Rows = new Map();
  for (const vertex of (rows.size < demand.size ? rows : demand).keys()) {
    const row = rows.get(vertex);
    if (row && demand.has(vertex)) kept.set(vertex, row);
  }
  return kept;
}

export async function solve(
  system: System,
  outputs: readonly number[],
  rowsOf: (matrix: Matrix) => Rows,
  meter: Meter,
  monitor: Monitor,
  budget = Infinity,
): Promise<{ answers: Rows[]; isFinished: boolean }> {
  const algebra = new Algebra(system.size);
  const values = system.relations.map((): Rows => new Map());
  const deltas = system.relations.map((): Rows => new Map());
  const brackets = new Map<Term, (inner: Rows) => Rows>();
  const whole: DeltaOf = (relation) => values[relation];
  const unionOf = (parts: Rows[]): Rows => parts.reduce((sum, part) => algebra.addTo(sum, part), new Map());

  function newInTerm(term: Term, deltaOf: DeltaOf): Rows {
    switch (term.kind) {
      case "copy":
        return deltaOf(term.source);
      case "bracket":
        return getOrInsert(brackets, term, () => algebra.bracket(term.open, term.close))(deltaOf(term.inner));
      case "difference":
        // The right side is of an earlier stratum, and so has no delta.
        return algebra.difference(deltaOf(term.left), values[term.right]);
      case "product":
      case "intersection": {
        const { kind, left, right } = term;
        const fromLeft = algebra[kind](deltaOf(left), values[right]);
        return deltaOf === whole ? fromLeft : algebra.addTo(fromLeft, algebra[kind](values[left], deltaOf(right)));
      }
    }
  }

  function newInStep({ from, through }: Step, deltaOf: DeltaOf): Rows {
    if (through === undefined) return algebra.diagonal(deltaOf(from).keys());
    const rows = [
      ...restricted(deltaOf(through), values[from]).values(),
      ...restricted(values[through], deltaOf(from)).values(),
    ];
    return algebra.diagonal(new Set(rows.flatMap((row) => [...columnsOf(row)])));
  }

  function derive(relation: number, deltaOf: DeltaOf): Rows {
    const definition = system.relations[relation];
    switch (definition.kind) {
      case "edges":
        return algebra.fromEdges(definition.edges);
      case "identity":
        return algebra.diagonal(firstVertices(system.size));
      case "matrix":
        return rowsOf(definition.matrix);
      case "reach":
        return unionOf(definition.steps.map((step) => newInStep(step, deltaOf)));
      case "sum": {
        const { terms, demand } = definition;
        const sum = unionOf(terms.map((term) => newInTerm(term, deltaOf)));
        return demand === undefined ? sum : restricted(sum, values[demand]);
      }
    }
  }

  try {
    for (const stratum of strataOf(system, outputs)) {
      const isGiven = !["sum", "reach"].includes(system.relations[stratum[0]].kind);
      let deltaOf = whole;
      do {
        if (algebra.work > budget) return { answers: outputs.map(whole), isFinished: false };
        for (const relation of stratum) {
          deltas[relation] = algebra.difference(derive(relation, deltaOf), values[relation]);
          algebra.addTo(values[relation], deltas[relation]);
          meter.hold(values[relation], deltas[relation].keys());
          if (monitor.due) await monitor.pause();
        }
        deltaOf = (relation) => deltas[relation];
        if (!isGiven) monitor.rounds++;
      } while (!isGiven && stratum.some((relation) => deltas[relation].size > 0));
      for (const relation of stratum) deltas[relation] = new Map();
    }
    return { answers: outputs.map(whole), isFinished: true };
  } finally {
    monitor.work += algebra.work;
    for (const rows of values) meter.drop(rows);
  }
}
