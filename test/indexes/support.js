import { expect } from "vitest";
import { pairsOf } from "../support/oracle.js";

const keyOf = (edge) => JSON.stringify(edge.map(String));

/** The edges after a batch, by the definition: all copies of the deleted ones go, and then the inserted ones come. */
export function edited(edges, { insert = [], delete: deleted = [] }) {
  const gone = new Set(deleted.map(keyOf));
  return [...edges.filter((edge) => !gone.has(keyOf(edge))), ...insert];
}

const without = (pairs, others) => {
  const excluded = new Set(others);
  return pairs.filter((pair) => !excluded.has(pair));
};

/** Updates the index, and checks its pairs and its changes against `after`, the sorted pairs that it should then have. */
export async function checkUpdate(index, edits, after) {
  const before = pairsOf(index);
  const changes = await index.update(edits);
  const [added, removed] = [without(after, before), without(before, after)];
  const counted = (pairs) => [pairs.count ?? pairs.length, (pairs.count === undefined ? pairs : pairsOf(pairs)).join()];
  expect([index, changes.added, changes.removed].map(counted)).toEqual([after, added, removed].map(counted));
  return changes;
}
