// The public interface. Every export is a promise to users for good.

export type { AlgorithmName } from "./algorithms/registry.js";
export type { BackendName } from "./backends/backend.js";
export { Engine, query } from "./engine/engine.js";
export type { EngineOptions, QueryOptions } from "./engine/options.js";
export type { Result } from "./engine/result.js";
export { type GraphInput, type GraphOptions, parseGraph, type Vertex } from "./formats/input.js";
export type { Grammar } from "./grammar/grammar.js";
export { normalForm } from "./grammar/normal-form.js";
export { type GrammarOptions, parseGrammar } from "./grammar/parse.js";
export { printGrammar } from "./grammar/print.js";
export type { Graph } from "./graph/graph.js";
export { CfpqError, type ErrorCode } from "./support/errors.js";
export type { Progress } from "./support/monitor.js";
