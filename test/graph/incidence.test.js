import { expect, test } from "vitest";
import { Incidence, NO_EDGE } from "../../src/graph/incidence.js";

const orders = {
  ascending: (edge, count, size) => Math.floor((edge / count) * size),
  scattered: (edge, _, size) => (edge * 7919) % size,
};

// Less than a block, a graph that is linked at once, and one that is linked as it is read.
const sizes = [
  [700, 5000],
  [10_001, 8192],
  [30_001, 600_000],
];

test.each(sizes.flatMap((size) => Object.keys(orders).map((order) => [...size, order])))(
  "%i edges among %i vertices, %s, are each listed at their own end",
  (count, size, order) => {
    const ends = Uint32Array.from({ length: count }, (_, edge) => orders[order](edge, count, size));
    const lists = Incidence.of(ends, size);
    const found = Array(count).fill("");
    for (let vertex = size - 1; vertex >= 0; vertex--)
      for (let edge = lists.first(vertex); edge !== NO_EDGE; edge = lists.after(edge)) found[edge] += vertex;
    expect(found).toEqual(Array.from(ends, String));
  },
);
