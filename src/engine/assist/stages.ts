// Solves a system in stages, so that the products outside any recursion become calls of `product`, which a GPU can take.
import type { Backend, Matrix } from "../../backends/backend.js";
import { copy, type Definition, operandsOf, type System, strataOf, type Term } from "../../backends/system.js";
import type { Monitor } from "../../support/monitor.js";

/** Each stage looks over the whole system. The products past this many are left to the last. */
const MAX_STAGES = 64;

export async function solveInStages(
  backend: Backend,
  product: Backend["product"],
  system: System,
  wanted: readonly number[],
  monitor: Monitor,
): Promise<Matrix[]> {
  const slots = [...system.slots];
  const staged = { size: system.size, slots };
  const strata = strataOf(system, wanted);
  const made = new Map<number, Matrix>();
  const define = (slot: number, matrix: Matrix): number => {
    made.set(slot, matrix);
    slots[slot] = { kind: "matrix", matrix };
    return slot;
  };
  const matrixIn = (slot: number): Matrix => (slots[slot] as Extract<Definition, { kind: "matrix" }>).matrix;

  /** Solves whatever the strata from `first` on need of the earlier ones, and frees what they do not need. */
  async function solveBefore(first: number): Promise<void> {
    const later = new Set(strata.slice(first).flat());
    const needed = new Set([...wanted, ...[...later].flatMap((slot) => operandsOf(slots[slot]))]);
    const missing = [...needed].filter((slot) => !later.has(slot) && slots[slot].kind !== "matrix");
    for (const [at, matrix] of (await backend.solve(staged, missing, monitor)).entries()) define(missing[at], matrix);
    for (const [slot, matrix] of made) if (!needed.has(slot) && made.delete(slot)) backend.free(matrix);
  }

  let stages = 0;
  for (const [at, [slot, ...others]] of strata.entries()) {
    const definition = slots[slot];
    if (definition.kind !== "sum" || definition.guard !== undefined || others.length > 0) continue;
    if (operandsOf(definition).includes(slot) || !definition.terms.some(({ kind }) => kind === "product")) continue;
    if (++stages > MAX_STAGES) break;
    await solveBefore(at);
    const terms: Term[] = [];
    for (const term of definition.terms) {
      const matrix = term.kind === "product" && (await product(matrixIn(term.left), matrixIn(term.right)));
      terms.push(matrix ? copy(define(slots.length, matrix)) : term);
    }
    slots[slot] = { kind: "sum", terms };
  }
  const solution = await backend.solve(staged, wanted, monitor);
  for (const matrix of made.values()) backend.free(matrix);
  return solution;
}
