import type { Backend, Matrix } from "../../backends/backend.js";
import type { CompiledQuery } from "../../compiler/compile.js";
import type { Monitor } from "../../support/monitor.js";

/** What `byRounds` gives, but a single bracket that takes more than so many rounds is squared, if that suits it. */
export async function byRoundsOrSquaring(
  { bracketParts }: CompiledQuery,
  rounds: number,
  byRounds: () => Promise<Matrix>,
  backend: Backend,
  monitor: Monitor,
): Promise<Matrix> {
  if (!bracketParts) return byRounds();
  return (
    (await monitor.withinRounds(rounds, byRounds)) ??
    (await (await import("./squaring.js")).bySquaring(bracketParts(), backend, monitor)) ??
    byRounds()
  );
}
