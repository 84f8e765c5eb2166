// Takes out of a system the products that lie outside any recursion, and offers them elsewhere.

import type { Monitor } from "../../support/monitor.js";
import type { Backend, Matrix } from "../backend.js";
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
  wanted: readonly number[],
  monitor: Monitor,
): Promise<Matrix[]> {
  const slots = [...system.slots];
  const staged = { size: system.size, slots };
  const strata = strataOf(system, wanted);
  const made = new Map<number, Matrix>();
  function define(slot: number, matrix: Matrix): number {
    made.set(slot, matrix);
    slots[slot] = { kind: "matrix", matrix };
    return slot;
  }

  /** Solves whatever the strata from `first` on need of the earlier ones, and frees what they do not need. */
  async function solveBefore(first: number): Promise<void> {
    const later = new Set(strata.slice(first).flat());
    const needed = new Set([...wanted, ...[...later].flatMap((slot) => operandsOf(slots[slot]))]);
    const missing = [...needed].filter((slot) => !later.has(slot) && slots[slot].kind !== "matrix");
    for (const [at, matrix] of (await backend.solve(staged, missing, monitor)).entries()) define(missing[at], matrix);
    for (const [slot, matrix] of made) if (!needed.has(slot) && made.delete(slot)) backend.free(matrix);
  }

  async function offered(term: Term): Promise<Term> {
    if (term.kind !== "product") return term;
    const [left, right] = [slots[term.left], slots[term.right]];
    const matrix = left.kind === "matrix" && right.kind === "matrix" && (await offer(left.matrix, right.matrix));
    return matrix ? copy(define(slots.length, matrix)) : term;
  }

  let stages = 0;
  for (const [at, stratum] of strata.entries())
    for (const slot of stratum) {
      const definition = slots[slot];
      if (definition.kind !== "sum" || definition.guard !== undefined) continue;
      const isOutside = (term: Term): boolean =>
        term.kind === "product" && !stratum.includes(term.left) && !stratum.includes(term.right);
      if (maySplit && stages < MAX_STAGES && stratum.length === 1 && definition.terms.some(isOutside)) {
        stages++;
        await solveBefore(at);
      }
      const terms: Term[] = [];
      for (const term of definition.terms) terms.push(await offered(term));
      slots[slot] = { kind: "sum", terms };
    }
  const solution = await backend.solve(staged, wanted, monitor);
  for (const matrix of made.values()) backend.free(matrix);
  return solution;
}
