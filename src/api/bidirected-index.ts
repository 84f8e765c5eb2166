import type { BidirectedIndex } from "../algorithms/bidirected/dynamic.js";
import type { ProblemOptions } from "../engine/options.js";
import { warnAbout } from "../engine/warnings.js";
import type { GraphInput } from "../formats/read/input.js";
import type { Grammar } from "../grammar/grammar.js";
import { Monitor } from "../support/monitor.js";
import { problemOf } from "./problem.js";

/**
 * Answers a bidirected Dyck query with an index that takes insertions and deletions.
 * @throws {CfpqError} `unsuited-algorithm`, with the rule or the edge that keeps the query from being bidirected.
 */
export async function bidirectedIndex(
  graph: GraphInput,
  grammar: Grammar | string,
  options: ProblemOptions = {},
): Promise<BidirectedIndex> {
  const monitor = new Monitor(options);
  const problem = await problemOf(graph, grammar, options);
  warnAbout(problem, options);
  const { BidirectedIndex } = await import("../algorithms/bidirected/dynamic.js");
  return BidirectedIndex.of(problem, monitor);
}
