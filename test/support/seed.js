// Property tests repeat exactly. SEED=n tries other cases, and RUNS=n multiplies their number.
import fc from "fast-check";

fc.configureGlobal({ seed: Number(process.env.SEED ?? 2026) });
