// Solves a system one stratum at a time. A relation is dropped as soon as its last reader is solved.
import { firstVertices, loopsAt, NO_EDGES } from "../../graph/edges.js";
import { components } from "../../support/components.js";
import type { Monitor } from "../../support/monitor.js";
import type { Matrix } from "../backend.js";
import type { System } from "../system.js";
import { solveStratum } from "./fixpoint.js";
import type { Gpu } from "./gpu.js";
import { type Lowered, lower } from "./lower.js";
import { operandsOfOperation, usedPartOf } from "./stratum.js";
import { WordMatrix } from "./words.js";

export interface Context {
  readonly gpu: Gpu;
  readonly monitor: Monitor;
  wordsOf(matrix: Matrix): WordMatrix;
}

/** If the budget runs out, the outputs have the pairs found so far. */
export async function solve(
  { gpu, monitor, wordsOf }: Context,
  system: System,
  outputs: readonly number[],
  budget = Number.POSITIVE_INFINITY,
): Promise<{ values: WordMatrix[]; isFinished: boolean }> {
  const { size } = system;
  const relations = lower(system);
  const terms = relations.map((definition) => (definition.kind === "sum" ? definition.terms : []));
  const operands = terms.map((its) => its.flatMap(operandsOfOperation));
  const strata = components(outputs, (relation) => operands[relation]);
  const readers = new Uint32Array(relations.length);
  for (const relation of [...strata.flat().flatMap((reader) => operands[reader]), ...outputs]) readers[relation]++;

  function given(definition: Exclude<Lowered, { kind: "sum" }>): WordMatrix {
    if (definition.kind === "matrix") return wordsOf(definition.matrix);
    return WordMatrix.fromEdges(size, definition.kind === "edges" ? definition.edges : loopsAt(firstVertices(size)));
  }

  const known = new Map<number, WordMatrix>();
  const present = (): WordMatrix[] => outputs.map((its) => known.get(its) ?? WordMatrix.fromEdges(size, NO_EDGES));
  let work = 0;
  for (const stratum of strata) {
    const first = relations[stratum[0]];
    if (first.kind !== "sum") {
      known.set(stratum[0], given(first));
      continue;
    }
    if (work > budget) return { values: present(), isFinished: false };
    const read = stratum.flatMap((relation) => operands[relation]);
    for (const relation of read) readers[relation]--;
    const wanted = stratum.filter((relation) => readers[relation] > 0);
    const equations = new Map(stratum.map((relation) => [relation, terms[relation]]));
    const outcome = await solveStratum(gpu, usedPartOf({ size, equations, known }), wanted, monitor, budget - work);
    for (const [at, value] of outcome.values.entries()) known.set(wanted[at], value);
    if (!outcome.isSolved) return { values: present(), isFinished: false };
    work += outcome.work;
    for (const relation of read) if (readers[relation] === 0) known.delete(relation);
  }
  return { values: present(), isFinished: true };
}
