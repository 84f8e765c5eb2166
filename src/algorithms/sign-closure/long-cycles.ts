// Where sign-closure beats closure (bench/studies/algorithms.mjs). Brackets that go round a long cycle nest at least as
// deep as it is long, and closure takes a round for each level. If an opening and a closing cycle meet, and their
// lengths have no large common factor, then those rounds also fill whole rows.
import { commonDivisor, strongComponentAt, vertexOnCycle } from "../../graph/classes/cycles.js";
import { joinedEdgesOf } from "../../graph/match.js";
import type { Problem } from "../algorithm.js";
import { recogniseCounter } from "./counter.js";

/** sign-closure multiplies whole matrices, so the cycle must not be a small part of the graph. Not tuned. */
const MOST_VERTICES_PER_LEVEL = 8;
/**
 * A common factor divides the pairs that the cycles join, and so closure's work. bench/studies/algorithms.mjs has the
 * two extremes, coprime and equal cycles. The value between them is not tuned.
 */
const MOST_COMMON_FACTOR = 16;
/**
 * Where brackets cancel in one order only, closure's rounds are lighter: it is as fast on two cycles of 1,024. On two
 * of about 2,000, sign-closure was over twice as fast.
 */
const LONG_DYCK_CYCLE = 1536;

export function nestsRoundLongCycles({ graph, grammar }: Problem, leastLength: number): boolean {
  const counter = recogniseCounter(grammar);
  if ("reason" in counter) return false;
  const size = graph.vertexCount;
  const [open, close] = [counter.open, counter.close].map((terminals) => joinedEdgesOf(graph, terminals));
  const start = vertexOnCycle(open, size);
  if (start === undefined) return false;
  const opening = strongComponentAt(start, open, size);
  const meeting = close.from.find(opening.has);
  if (meeting === undefined) return false;
  const closing = strongComponentAt(meeting, close, size);
  return (
    closing.period > 0 &&
    (counter.eitherOrder || Math.min(opening.depth, closing.depth) >= LONG_DYCK_CYCLE) &&
    commonDivisor(opening.period, closing.period) <= MOST_COMMON_FACTOR &&
    Math.max(opening.depth, closing.depth) >= Math.max(leastLength, size / MOST_VERTICES_PER_LEVEL)
  );
}
