import type { BidirectedIndex } from "../algorithms/bidirected/dynamic.js";
import { type GraphInput, parseGraph } from "../formats/input.js";
import { Grammar } from "../grammar/grammar.js";
import { parseGrammar } from "../grammar/parse.js";
import { Monitor, type Watch } from "../support/monitor.js";

/**
 * Answers a bidirected Dyck query with an index that takes insertions and deletions.
 * @throws {CfpqError} `unsuited-algorithm`, with the rule or the edge that keeps the query from being bidirected.
 */
export async function bidirectedIndex(
  graph: GraphInput,
  written: Grammar | string,
  watch: Watch = {},
): Promise<BidirectedIndex> {
  const grammar = written instanceof Grammar ? written : parseGrammar(written);
  const { BidirectedIndex } = await import("../algorithms/bidirected/dynamic.js");
  return BidirectedIndex.of({ graph: await parseGraph(graph, { ...watch, grammar }), grammar }, new Monitor(watch));
}
