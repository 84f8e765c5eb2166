// The public interface. Every export is a promise to users for good.

export type { BidirectedIndex } from "./algorithms/bidirected/dynamic.js";
export type {
  FindPathOptions,
  FindPathsOptions,
  ForestOptions,
  PathOptions,
  RefineOptions,
  SubgraphOptions,
} from "./api/path-options.js";
export type { DyckReduction, ReductionOptions } from "./api/reduction.js";
export type { Result } from "./api/result.js";
export type { Refinement, Subgraph } from "./api/subgraph.js";
export type { BackendName } from "./backends/backend.js";
export type { Outcome } from "./batch/batch.js";
export type { IndexJob, Job } from "./batch/job.js";
export type { Explanation } from "./engine/explanation.js";
export type { BatchOptions, EngineOptions, QueryOptions } from "./engine/options.js";
export type { AlgorithmName } from "./engine/registry.js";
export type { GraphInput, GraphOptions, Vertex } from "./formats/read/input.js";
export type { Grammar } from "./grammar/grammar.js";
export { normalForm } from "./grammar/normal-form.js";
export type { GrammarOptions } from "./grammar/parse.js";
export type { Graph } from "./graph/graph.js";
export type { Changes, Pairs } from "./indexes/changes.js";
export type { Edits, IndexOptions, OpenIndexOptions, UpdateOptions } from "./indexes/options.js";
export type { Index } from "./indexes/reachability-index.js";
export type { JsonSchemaOptions } from "./json-schema/parse.js";
export {
  batch,
  bidirectedIndex,
  buildIndex,
  Engine,
  explain,
  findForest,
  findPath,
  findPaths,
  findSubgraph,
  openIndex,
  parseGrammar,
  parseGraph,
  parseJsonSchema,
  printGrammar,
  query,
  queryEach,
  reduceToDyck,
  refine,
  toSarif,
} from "./library.js";
export type { PathEdge } from "./paths/edge-names.js";
export type { ForestJson } from "./paths/forest/export.js";
export type { Forest, Span } from "./paths/forest/forest.js";
export type { Derivation, Path, StraightLineProgram } from "./paths/path.js";
export type { SarifLog, SarifOptions } from "./paths/sarif.js";
export { CfpqError, type ErrorCode } from "./support/errors.js";
export type { Progress } from "./support/monitor.js";
