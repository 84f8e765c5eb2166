// The worker that times the backends. They all run one algorithm, so that only the backend differs.
import { type BackendName, explain, query } from "cfpq";
import { expose } from "../remote.js";
import { faultOf, parse, type Question } from "./inputs.js";

/** The first run pays for compiling, so the best of several counts, as far as patience allows. */
const MAX_RUNS = 5;
const PATIENCE_MS = 2000;

const racer = {
  async time(question: Question, backend: BackendName) {
    const { graph, grammar } = await parse(question);
    const options = { backend, start: question.start, algorithm: "closure" } as const;
    const adapter = backend === "webgpu" ? (await explain(graph, grammar, options)).reasons.gpu : undefined;
    const began = performance.now();
    const timing = { ms: Number.POSITIVE_INFINITY, runs: 0, count: 0, adapter };
    while (timing.runs < MAX_RUNS && performance.now() - began < PATIENCE_MS) {
      const result = await query(graph, grammar, options);
      result.release();
      timing.ms = Math.min(timing.ms, result.solveMs);
      timing.count = result.count;
      timing.runs++;
    }
    return timing;
  },
};

export type Racer = typeof racer;
export type Timing = Awaited<ReturnType<Racer["time"]>>;

expose(racer, faultOf);
