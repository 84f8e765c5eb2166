// Solves a system one stratum at a time. A matrix is released as soon as its last reader is solved.
import { firstVertices, loopsAt } from "../../graph/edges.js";
import { components } from "../../support/components.js";
import type { Monitor } from "../../support/monitor.js";
import type { Matrix } from "../backend.js";
import type { System, Term } from "../system.js";
import { type Bracket, releaseBracket, uploadBracket } from "./bracket.js";
import type { Equation, Fixpoints } from "./fixpoint.js";
import type { Gpu } from "./gpu.js";
import { type Diagonal, type Lowered, lower, operandsOfLowered } from "./lower.js";
import { TileMatrix } from "./tiles.js";
import { fromWords, wordsOfEdges } from "./transfer.js";

export interface Solver {
  readonly gpu: Gpu;
  readonly fixpoints: Fixpoints;
  tilesOf(matrix: Matrix): TileMatrix;
}

export async function solve(
  { gpu, fixpoints, tilesOf }: Solver,
  system: System,
  outputs: readonly number[],
  monitor: Monitor,
): Promise<TileMatrix[]> {
  const { size } = system;
  const relations = lower(system);
  const operands = relations.map(operandsOfLowered);
  const values = new Map<number, TileMatrix>();
  const valueIn = (relation: number): TileMatrix => values.get(relation) as TileMatrix;

  async function given(definition: Exclude<Lowered, { kind: "sum" }>): Promise<TileMatrix> {
    if (definition.kind === "matrix") return tilesOf(definition.matrix).retain();
    const edges = definition.kind === "edges" ? definition.edges : loopsAt(firstVertices(size));
    return fromWords(gpu, fixpoints, size, wordsOfEdges(edges));
  }

  async function solveSums(stratum: readonly number[]): Promise<void> {
    const read = stratum.flatMap((relation) => operands[relation]);
    const isRecursive = read.some((relation) => !values.has(relation));
    const largest = read.reduce((most, relation) => Math.max(most, values.get(relation)?.tileBound ?? 0), 0);
    for (const relation of stratum) values.set(relation, new TileMatrix(gpu, size, 2 * largest));

    const brackets: Bracket[] = [];
    function deriverOf(term: Term | Diagonal): Equation["derive"] {
      if (term.kind === "copy") return (into) => into.copy(valueIn(term.source));
      if (term.kind === "product") return (into) => into.product(valueIn(term.left), valueIn(term.right));
      if (term.kind === "diagonal") return (into) => into.diagonal(valueIn(term.source), term.of);
      if (term.kind !== "bracket") throw new Error(`the shaders have no ${term.kind}`);
      const bracket = uploadBracket(gpu, term.open, term.close);
      brackets.push(bracket);
      return (into) => into.bracket(bracket, valueIn(term.inner));
    }
    const equations = stratum.map((relation): Equation => {
      const derivers = (relations[relation] as Extract<Lowered, { kind: "sum" }>).terms.map(deriverOf);
      return {
        unknown: valueIn(relation),
        derive(into) {
          for (const derive of derivers) derive(into);
        },
      };
    });
    await fixpoints.settle(equations, isRecursive, monitor);
    if (!isRecursive) monitor.rounds++;
    for (const bracket of brackets) releaseBracket(gpu, bracket);
  }

  const strata = components(outputs, (relation) => operands[relation]);
  const readers = new Uint32Array(relations.length);
  for (const relation of strata.flat().flatMap((reader) => operands[reader])) readers[relation]++;
  for (const relation of outputs) readers[relation]++;
  const finishReading = (relation: number): void => {
    if (--readers[relation] === 0) valueIn(relation).release();
  };

  for (const stratum of strata) {
    const first = relations[stratum[0]];
    if (first.kind === "sum") await solveSums(stratum);
    else values.set(stratum[0], await given(first));
    for (const relation of stratum) operands[relation].forEach(finishReading);
  }
  const solution = outputs.map((relation) => valueIn(relation).retain());
  outputs.forEach(finishReading);
  return solution;
}
