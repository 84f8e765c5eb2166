// Every algorithm, by the name that users give it. All but the default load on first use.
import type { Algorithm } from "./algorithm.js";
import { closure } from "./closure/closure.js";

interface Entry {
  /** Whether it multiplies matrices. One that does not runs in JavaScript, whatever the platform has. */
  readonly usesMatrices: boolean;
  load(): Promise<Algorithm>;
}

export type AlgorithmName = "closure" | "linear" | "bidirected";

/** @internal */
export const algorithms: Readonly<Record<AlgorithmName, Entry>> = {
  closure: { usesMatrices: true, load: async () => closure },
  linear: { usesMatrices: false, load: async () => (await import("./linear/linear.js")).linear },
  bidirected: { usesMatrices: false, load: async () => (await import("./bidirected/bidirected.js")).bidirected },
};
