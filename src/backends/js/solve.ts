// Semi-naive evaluation. A slot's delta is what its last update added, and each update derives only what has a delta
// among its premises:  Δ(L·R) = ΔL·R ∪ L·ΔR.  Every slot of a stratum is updated once a round, so each delta is seen
// exactly once by each of its readers.
import { firstVertices } from "../../graph/edges.js";
import { remember } from "../../support/collections.js";
import type { Monitor } from "../../support/monitor.js";
import type { Matrix } from "../backend.js";
import { type Step, type System, strataOf, type Term } from "../system.js";
import { Algebra, type Rows } from "./algebra.js";
import type { Meter } from "./meter.js";
import { columnsOf } from "./rows.js";

/** What is new in a slot, to the update that asks. */
type DeltaOf = (slot: number) => Rows;

/** Walks the smaller of the two, so that a round costs what changed. */
function restricted(rows: Rows, guard: Rows): Rows {
  const kept: Rows = new Map();
  for (const vertex of (rows.size < guard.size ? rows : guard).keys()) {
    const row = rows.get(vertex);
    if (row && guard.has(vertex)) kept.set(vertex, row);
  }
  return kept;
}

export async function solve(
  system: System,
  wanted: readonly number[],
  rowsOf: (matrix: Matrix) => Rows,
  meter: Meter,
  monitor: Monitor,
): Promise<Rows[]> {
  const algebra = new Algebra(system.size);
  const values = system.slots.map((): Rows => new Map());
  const deltas = system.slots.map((): Rows => new Map());
  const brackets = new Map<Term, (inner: Rows) => Rows>();
  const whole: DeltaOf = (slot) => values[slot];
  const unionOf = (parts: Rows[]): Rows => parts.reduce((sum, part) => algebra.addTo(sum, part), new Map());

  function newInTerm(term: Term, deltaOf: DeltaOf): Rows {
    if (term.kind === "copy") return deltaOf(term.source);
    if (term.kind === "bracket")
      return remember(brackets, term, () => algebra.bracket(term.open, term.close))(deltaOf(term.inner));
    const { left, right } = term;
    // The term's kind names its operation. The right side of a difference is finished, and so has no delta.
    const fromLeft = algebra[term.kind](deltaOf(left), values[right]);
    if (deltaOf === whole || term.kind === "difference") return fromLeft;
    return algebra.addTo(fromLeft, algebra[term.kind](values[left], deltaOf(right)));
  }

  function newInStep({ from, through }: Step, deltaOf: DeltaOf): Rows {
    if (through === undefined) return algebra.diagonal(deltaOf(from).keys());
    const rows = [
      ...restricted(deltaOf(through), values[from]).values(),
      ...restricted(values[through], deltaOf(from)).values(),
    ];
    return algebra.diagonal(new Set(rows.flatMap((row) => [...columnsOf(row)])));
  }

  function derive(slot: number, deltaOf: DeltaOf): Rows {
    const definition = system.slots[slot];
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
        const { terms, guard } = definition;
        const guardGrew = guard !== undefined && deltaOf(guard).size > 0;
        const sum = unionOf(terms.map((term) => newInTerm(term, guardGrew ? whole : deltaOf)));
        return guard === undefined ? sum : restricted(sum, values[guard]);
      }
    }
  }

  try {
    for (const stratum of strataOf(system, wanted)) {
      const isGiven = !["sum", "reach"].includes(system.slots[stratum[0]].kind);
      let deltaOf = whole;
      do {
        for (const slot of stratum) {
          deltas[slot] = algebra.difference(derive(slot, deltaOf), values[slot]);
          algebra.addTo(values[slot], deltas[slot]);
          meter.hold(values[slot], deltas[slot].keys());
          if (monitor.due) await monitor.pause();
        }
        deltaOf = (slot) => deltas[slot];
        if (!isGiven) monitor.rounds++;
      } while (!isGiven && stratum.some((slot) => deltas[slot].size > 0));
      for (const slot of stratum) deltas[slot] = new Map();
    }
    return wanted.map(whole);
  } finally {
    for (const rows of values) meter.drop(rows);
  }
}
