// Products run from the right, so `n e*` computes all of e*, however few n edges there are. Its mirror does not.
import type { Formula } from "./formula.js";

/** Below this size, even a full closure takes milliseconds. */
const FAN_SIZE = 4096;
/** A row of a closure has a block for each 128 vertices, and one of its mirror at most a block for each first edge. */
const VERTICES_PER_FIRST_EDGE = 64;

export function fansOut({ kind, items }: Formula, size: number): boolean {
  const isFew = (item: Formula): boolean =>
    item.kind === "edges" && item.edges.from.length * VERTICES_PER_FIRST_EDGE <= size;
  if (size < FAN_SIZE || kind !== "sequence") return false;
  const lastStar = items.findLastIndex((item) => item.kind === "star");
  return lastStar > 0 && isFew(items[0]) && !items.slice(lastStar).some(isFew);
}
