// What an algorithm is given, and what it answers.
import type { Backend } from "../backends/backend.js";
import type { Relation } from "../backends/relation.js";
import type { Grammar } from "../grammar/grammar.js";
import type { Graph } from "../graph/graph.js";
import type { Monitor } from "../support/monitor.js";

export interface Problem {
  readonly graph: Graph;
  /** Its `start` is the symbol asked for. */
  readonly grammar: Grammar;
  /** Only pairs that start at these vertices are wanted. An algorithm may answer with other true pairs as well. */
  readonly sources?: Uint32Array;
  /** Likewise, only pairs that end at these. */
  readonly targets?: Uint32Array;
  /** No path may touch these vertices. The engine removes them from the graph, so an algorithm never sees this. */
  readonly avoided?: Uint32Array;
}

export interface Context {
  /** Opens the planned backend on first use. The engine closes it, which frees every matrix. */
  backend(): Promise<Backend>;
  /** Takes the algorithm's rounds and warnings. */
  readonly monitor: Monitor;
  /** Only the relation's `count` will be read, so the pairs need not be copied out of the backend. */
  readonly countOnly?: boolean;
  readonly encoding?: "boolean" | "agmy";
  /** In bytes, if the user set one. */
  readonly memoryLimit?: number;
}

export interface Solution {
  readonly relation: Relation;
  /** Figures of the algorithm's own, such as a circuit's depth. */
  readonly details?: Readonly<Record<string, number>>;
}

export type Algorithm = (problem: Problem, context: Context) => Promise<Solution>;
