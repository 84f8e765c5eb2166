// Every algorithm, by the name that users give it. All but the default load on first use.
import type { Algorithm } from "../algorithms/algorithm.js";
import { closure } from "../algorithms/closure/closure.js";

interface Entry {
  /** Whether it multiplies matrices. One that does not runs in JavaScript, whatever the platform has. */
  readonly usesMatrices: boolean;
  load(): Promise<Algorithm>;
}

export type AlgorithmName =
  "closure" | "sign-closure" | "circuit" | "grid" | "dyck-reduction" | "linear" | "bidirected" | "gll";

/** @internal */
export const algorithms: Readonly<Record<AlgorithmName, Entry>> = {
  closure: { usesMatrices: true, load: async () => closure },
  linear: { usesMatrices: false, load: async () => (await import("../algorithms/linear/linear.js")).linear },
  bidirected: {
    usesMatrices: false,
    load: async () => (await import("../algorithms/bidirected/bidirected.js")).bidirected,
  },
  "sign-closure": {
    usesMatrices: true,
    load: async () => (await import("../algorithms/sign-closure/sign-closure.js")).signClosure,
  },
  circuit: { usesMatrices: true, load: async () => (await import("../algorithms/implications/circuit.js")).circuit },
  grid: { usesMatrices: true, load: async () => (await import("../algorithms/implications/grid.js")).grid },
  "dyck-reduction": {
    usesMatrices: true,
    load: async () => (await import("../algorithms/dyck-reduction/dyck-reduction.js")).dyckReduction,
  },
  gll: { usesMatrices: false, load: async () => (await import("./gll.js")).gll },
};
