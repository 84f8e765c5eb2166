// X = L X R ∪ C can take n² rounds, one for each level of nesting. Squaring takes O(log n):
//   X₀ = C,   Xₖ₊₁ = Xₖ ∪ Lₖ Xₖ Rₖ,   Lₖ₊₁ = Lₖ²,   Rₖ₊₁ = Rₖ²
// Xₖ holds the levels below 2ᵏ. If a step adds nothing, then level 2ᵏ adds nothing, and Xₖ is the fixpoint.
import type { Backend, Matrix } from "../../backends/backend.js";
import { copy, product } from "../../backends/system.js";
import type { Monitor } from "../../support/monitor.js";

/**
 * Powers of cycles and trees stay as sparse as they began, and one that outgrows its start this much is filling in.
 * On a random graph, going on to 64 takes 1.6 times as long (bench/studies/planner.mjs).
 */
const MAX_FILL = 4;

/** Frees `parts`, which are L, R and C. Undefined if the powers of L or R grow dense, where rounds are the lesser risk. */
export async function bySquaring(parts: Matrix[], backend: Backend, monitor: Monitor): Promise<Matrix | undefined> {
  let matrices = parts;
  const { size } = matrices[0];
  const powersCount = async ([left, right]: Matrix[]): Promise<number> =>
    (await backend.count(left)) + (await backend.count(right));
  const limit = MAX_FILL * (size + (await powersCount(matrices)));
  const [L, R, X, LX] = [0, 1, 2, 3];
  const steps = [[product(L, X)], [product(L, L)], [product(R, R)], [copy(X), product(LX, R)]];

  for (let pairs = await backend.count(matrices[X]); ; ) {
    const relations = [
      ...matrices.map((matrix) => ({ kind: "matrix", matrix }) as const),
      ...steps.map((terms) => ({ kind: "sum", terms }) as const),
    ];
    const { matrices: next } = await backend.solve({ size, relations }, [LX + 1, LX + 2, LX + 3], monitor);
    for (const matrix of matrices) backend.free(matrix);
    matrices = next;
    const before = pairs;
    pairs = await backend.count(matrices[X]);
    if (pairs > before && (await powersCount(matrices)) <= limit) continue;
    const answer = pairs === before ? matrices.pop() : undefined;
    for (const matrix of matrices) backend.free(matrix);
    return answer;
  }
}
