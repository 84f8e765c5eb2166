// Solves a system one stratum at a time. A relation is dropped as soon as its last reader is solved.
import { firstVertices, loopsAt, NO_EDGES } from "../../graph/edges.js";
import { components } from "../../support/components.js";
import type { Monitor } from "../../support/monitor.js";
import type { Matrix } from "../backend.js";
import type { System } from "../system.js";
import { type Allowance, Fixpoint, isSpent } from "./fixpoint.js";
import type { Gpu } from "./gpu.js";
import { type Lowered, lower } from "./lower.js";
import { operandsOfOperation, usedPartOf } from "./stratum.js";
import { WordMatrix } from "./words.js";

export interface Context {
  readonly gpu: Gpu;
  readonly monitor: Monitor;
  wordsOf(matrix: Matrix): WordMatrix;
}

/** If the allowance runs out, the outputs have the pairs found so far. */
export async function solve(
  { gpu, monitor, wordsOf }: Context,
  system: System,
  outputs: readonly number[],
  allowance: Allowance,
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
  for (const stratum of strata) {
    const first = relations[stratum[0]];
    if (first.kind !== "sum") {
      known.set(stratum[0], given(first));
      continue;
    }
    if (isSpent(allowance)) return { values: present(), isFinished: false };
    const read = stratum.flatMap((relation) => operands[relation]);
    for (const relation of read) readers[relation]--;
    const readLater = stratum.filter((relation) => readers[relation] > 0);
    const equations = new Map(stratum.map((relation) => [relation, terms[relation]]));
    const fixpoint = new Fixpoint(gpu, usedPartOf({ size, equations, known }), monitor, allowance);
    for (const [at, value] of (await fixpoint.solve(readLater)).entries()) known.set(readLater[at], value);
    if (!fixpoint.isSolved) return { values: present(), isFinished: false };
    for (const relation of read) if (readers[relation] === 0) known.delete(relation);
  }
  return { values: present(), isFinished: true };
}
