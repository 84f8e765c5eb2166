// The work that an update may do before it gives way to a fresh solve, in the units of backends/backend.ts.

/** Finding a row, and allocating what is computed from it. bench/studies/index.mjs shows the effect on the worst update. */
export const ROW_WORK = 8;

/** Thrown from wherever the work runs out. Whatever was being updated is then half done, and must be dropped. */
export class OverBudget extends Error {}

export class Budget {
  left = 0;

  spend(work: number): void {
    this.left -= work;
    if (this.left < 0) throw new OverBudget();
  }
}
