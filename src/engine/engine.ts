import type { Problem } from "../algorithms/algorithm.js";
import { algorithms } from "../algorithms/registry.js";
import type { Backend } from "../backends/backend.js";
import { JsBackend } from "../backends/js/backend.js";
import { WasmBackend } from "../backends/wasm/backend.js";
import { type GraphInput, parseGraph } from "../formats/input.js";
import { Grammar } from "../grammar/grammar.js";
import { parseGrammar } from "../grammar/parse.js";
import { typed } from "../support/errors.js";
import { Monitor } from "../support/monitor.js";
import { checkOptions, type EngineOptions, type QueryOptions } from "./options.js";
import { Result } from "./result.js";
import { warningsFor } from "./warnings.js";

async function problemOf(
  graph: GraphInput,
  written: Grammar | string,
  { start, columns }: QueryOptions,
): Promise<Problem> {
  const grammar =
    written instanceof Grammar ? written.startingAt(start ?? written.start) : parseGrammar(written, { start });
  return { graph: await parseGraph(graph, { grammar, columns }), grammar };
}

/** Runs queries under one set of options. Queries may overlap. */
export class Engine {
  readonly #options: EngineOptions;

  constructor(options: EngineOptions = {}) {
    checkOptions(options);
    this.#options = options;
  }

  /** The pairs of vertices joined by a path that spells a word of the grammar. */
  async query(graph: GraphInput, grammar: Grammar | string, overrides: QueryOptions = {}): Promise<Result> {
    const options = {
      ...this.#options,
      ...Object.fromEntries(Object.entries(overrides).filter(([, value]) => value !== undefined)),
    };
    checkOptions(options);
    let backend: Backend | undefined;
    try {
      const problem = await problemOf(graph, grammar, options);
      const began = performance.now();
      const monitor = new Monitor(options);
      if (options.onWarning) for (const warning of warningsFor(problem)) monitor.warn(warning);
      const open = async (): Promise<Backend> =>
        (backend ??= options.backend === "js" ? new JsBackend() : await WasmBackend.open(options));
      const { algorithm: asked = "auto", encoding, memoryLimit } = options;
      const algorithm = asked === "auto" ? "closure" : asked;
      const run = await algorithms[algorithm].load();
      const { relation, details } = await run(problem, { backend: open, monitor, encoding, memoryLimit });
      const solveMs = performance.now() - began;
      return new Result(problem, relation, {
        algorithm,
        details,
        backend: backend?.name ?? "js",
        rounds: monitor.rounds,
        solveMs,
      });
    } catch (error) {
      throw typed(error);
    } finally {
      backend?.close();
    }
  }
}

/** One query, on an engine of its own. */
export const query = (graph: GraphInput, grammar: Grammar | string, options?: QueryOptions): Promise<Result> =>
  new Engine().query(graph, grammar, options);
