// Takes out of a system the products that lie outside any recursion, and offers them elsewhere.

import type { Monitor } from "../../support/monitor.js";
import type { Backend, Matrix, Solved, SolveOptions } from "../backend.js";
import { copy, operandsOf, type System, strataOf, type Term } from "../system.js";

export interface Staging {
  readonly backend: Backend;
  /** The product as a new matrix of the backend, or undefined to leave it to the backend. */
  offer(left: Matrix, right: Matrix): Promise<Matrix | undefined>;
  /** Whether to solve for a product's operands first. If not, only products of given matrices are offered. */
  readonly maySplit: boolean;
}

/** Each stage looks over the whole system. The products past this many are left to the last. */
const MAX_STAGES = 64;

export async function solveInStages(
  { backend, offer, maySplit }: Staging,
  system: System,
  outputs: readonly number[],
  monitor: Monitor,
  options: SolveOptions = {},
): Promise<Solved> {
  // A solve with a budget is a trial, which stages would carry on without counting their work.
  if (options.budget !== undefined) return backend.solve(system, outputs, monitor, options);
  const relations = [...system.relations];
  const staged = { size: system.size, relations };
  const strata = strataOf(system, outputs);
  const made = new Map<number, Matrix>();
  function define(relation: number, matrix: Matrix): number {
    made.set(relation, matrix);
    relations[relation] = { kind: "matrix", matrix };
    return relation;
  }

  /** Solves whatever the strata from `first` on need of the earlier ones, and frees what they do not need. */
  async function solveBefore(first: number): Promise<void> {
    const later = new Set(strata.slice(first).flat());
    const needed = new Set([...outputs, ...[...later].flatMap((relation) => operandsOf(relations[relation]))]);
    const missing = [...needed].filter((relation) => !later.has(relation) && relations[relation].kind !== "matrix");
    for (const [at, matrix] of (await backend.solve(staged, missing, monitor)).matrices.entries())
      define(missing[at], matrix);
    for (const [relation, matrix] of made) if (!needed.has(relation) && made.delete(relation)) backend.free(matrix);
  }

  async function offered(term: Term): Promise<Term> {
    if (term.kind !== "product") return term;
    const [left, right] = [relations[term.left], relations[term.right]];
    const matrix = left.kind === "matrix" && right.kind === "matrix" && (await offer(left.matrix, right.matrix));
    return matrix ? copy(define(relations.length, matrix)) : term;
  }

  let stages = 0;
  for (const [at, stratum] of strata.entries())
    for (const relation of stratum) {
      const definition = relations[relation];
      if (definition.kind !== "sum" || definition.demand !== undefined) continue;
      const isOutside = (term: Term): boolean =>
        term.kind === "product" && !stratum.includes(term.left) && !stratum.includes(term.right);
      if (maySplit && stages < MAX_STAGES && stratum.length === 1 && definition.terms.some(isOutside)) {
        stages++;
        await solveBefore(at);
      }
      const terms: Term[] = [];
      for (const term of definition.terms) terms.push(await offered(term));
      relations[relation] = { kind: "sum", terms };
    }
  const solution = await backend.solve(staged, outputs, monitor, options);
  for (const matrix of made.values()) backend.free(matrix);
  return solution;
}
