// What the device is given to solve: the equations of one stratum, in the terms that the shaders know.
import type { Edges } from "../../graph/edges.js";
import { operandsOfTerm, type Term } from "../system.js";
import type { WordMatrix } from "./words.js";

export type Operation =
  | Term
  | { readonly kind: "transpose"; readonly source: number }
  /** (v, v) for each row v of the source that is not empty, or each such column. */
  | { readonly kind: "diagonal"; readonly source: number; readonly of: "rows" | "columns" };

export interface Stratum {
  readonly size: number;
  /** Each unknown relation is the union of some operations. */
  readonly equations: ReadonlyMap<number, readonly Operation[]>;
  /** The value of every other relation that they read, and a lower bound for any of the unknowns. */
  readonly known: ReadonlyMap<number, WordMatrix>;
}

/** What one submit did. */
export interface Batch {
  readonly isSolved: boolean;
  readonly rounds: number;
  /** In steps, each of which reads or writes about one word. */
  readonly work: number;
}

/** A stratum's relations on the device, on their way to the least solution. */
export interface Solver {
  /** Runs at most so many rounds in one submit, and fewer once they have taken about so much work. */
  advance(rounds: number, work: number): Promise<Batch>;
  /** The present values of some unknowns. */
  read(relations: readonly number[]): Promise<WordMatrix[]>;
  release(): void;
}

export const operandsOfOperation = (operation: Operation): number[] =>
  "source" in operation ? [operation.source] : operandsOfTerm(operation);

export const isRecursive = ({ equations }: Stratum): boolean =>
  [...equations.values()].flat().some((operation) => operandsOfOperation(operation).some((its) => equations.has(its)));

/** The host lists the pairs of a known relation only if it has at most this many for each vertex. */
const FEW_EDGES_PER_VERTEX = 64;

/** The pairs of a relation that does not change, if they are few. */
export function fewEdgesOf({ size, equations, known }: Stratum, relation: number): Edges | undefined {
  const value = equations.has(relation) ? undefined : known.get(relation);
  return value && value.count <= FEW_EDGES_PER_VERTEX * size ? value.edges() : undefined;
}

/** The stratum without the known relations that it does not mention. */
export function usedPartOf({ size, equations, known }: Stratum): Stratum {
  const mentioned = [...equations].flatMap(([relation, its]) => [relation, ...its.flatMap(operandsOfOperation)]);
  const used = mentioned.filter((relation) => known.has(relation));
  return { size, equations, known: new Map(used.map((relation) => [relation, known.get(relation) as WordMatrix])) };
}
