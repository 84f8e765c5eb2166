import fc from "fast-check";
import { fraction } from "mathjs";
import { describe, expect, onTestFinished, test } from "vitest";
import { CODES } from "../../src/backends/agmy.js";
import { agmyProduct } from "../../src/backends/webgpu/agmy.js";
import { Monitor } from "../../src/support/monitor.js";
import { runs } from "../support/arbitrary.js";
import { openers } from "../support/backends.js";

// A matrix here is rows of entries, and an entry has the bits 1, 2 and 4 for its edges of cost -1, 0 and +1.
const COSTS = [-1, 0, 1];
const matrixOf = (size, entry) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => entry(i, j)));

/** Bradford's figures 2 and 6 in exact fractions: powers of 3(n+1), and its -4th power to mark a left factor's -1. */
function fractionalProduct(left, right, normalisation) {
  const base = fraction(3 * (left.length + 1));
  const codes = (marked) =>
    Array.from({ length: 8 }, (_, entry) =>
      COSTS.filter((_, plane) => (entry >> plane) & 1)
        .concat(marked && entry & 1 ? [-4] : [])
        .reduce((sum, power) => sum.add(base.pow(power)), fraction(0)),
    );
  const terms = codes(normalisation === "halve-dyck").map((first) => codes(false).map((second) => first.mul(second)));
  return matrixOf(left.length, (i, j) => {
    const sum = left[i].reduce((total, entry, k) => total.add(terms[entry][right[k][j]]), fraction(0));
    const digit = (power) => Number(sum.div(base.pow(power)).floor().mod(base));
    const far = normalisation === "keep" ? 1 : 2;
    // The cubic digit counts the paths of cost 0 that start with -1.
    return (digit(-far) > 0) + 2 * (digit(0) > digit(-3)) + 4 * (digit(far) > 0);
  });
}

const placeOf = (stride, plane, i, j) => (32 * stride * plane + i) * stride + (j >> 5);

async function kernelProduct(multiply, left, right, normalisation) {
  const stride = Math.ceil(left.length / 32);
  const pack = (matrix) => {
    const bits = new Uint32Array(96 * stride * stride);
    for (const [i, row] of matrix.entries())
      for (const [j, entry] of row.entries())
        for (const plane of COSTS.keys()) bits[placeOf(stride, plane, i, j)] |= ((entry >> plane) & 1) << j;
    return bits;
  };
  const task = { left: pack(left), right: pack(right), stride, code: CODES[normalisation] };
  const bits = await multiply(task, new Monitor());
  return matrixOf(left.length, (i, j) =>
    COSTS.reduce((entry, _, plane) => entry | (((bits[placeOf(stride, plane, i, j)] >>> j) & 1) << plane), 0),
  );
}

const factorsOf = (size) => {
  const entries = (empty) => fc.oneof({ arbitrary: fc.constant(0), weight: empty }, fc.noBias(fc.nat(7)));
  const exactly = (item) => fc.array(fc.noBias(item), { minLength: size, maxLength: size });
  return fc.constantFrom(0, 3, 12).chain((empty) => fc.tuple(...[0, 1].map(() => exactly(exactly(entries(empty))))));
};

const samples = [1, 2, 5, 9, 32, 35].flatMap((size) => fc.sample(factorsOf(size), runs(size < 32 ? 4 : 1)));
/** Every digit as large as it gets: in one sum of 17 terms, digits of base 16 would carry. */
const full = [7, 1, 2, 4].flatMap((left) =>
  [7, 1, 4].map((right) => [left, right].map((entry) => matrixOf(17, () => entry))),
);

async function opened(name) {
  const backend = await openers[name]();
  onTestFinished(() => backend.close());
  return backend;
}

describe.each(Object.keys(CODES))("normalised to %s", (normalisation) => {
  const expected = new Map();
  const cases = [...samples, ...full];

  test.each(Object.keys(openers))("the %s kernel agrees with the paper's fractions", async (name) => {
    const backend = await opened(name);
    for (const factors of cases) {
      if (!expected.has(factors)) expected.set(factors, fractionalProduct(...factors, normalisation));
      const product = await kernelProduct(backend.agmyProduct.bind(backend), ...factors, normalisation);
      expect(product.join(";")).toBe(expected.get(factors).join(";"));
    }
  });

  test.each(Object.keys(openers))("no digit of the %s kernel carries in 64 equal terms", async (name) => {
    const backend = await opened(name);
    for (const entries of [
      [7, 7],
      [1, 1],
      [1, 4],
      [2, 2],
      [4, 1],
      [3, 6],
    ]) {
      const [[entry]] = fractionalProduct([[entries[0]]], [[entries[1]]], normalisation);
      const factors = entries.map((each) => matrixOf(64, () => each));
      const product = await kernelProduct(backend.agmyProduct.bind(backend), ...factors, normalisation);
      expect([...new Set(product.flat())]).toEqual([entry]);
    }
  });
});

test.each([
  ["buffers", { maxBytes: 512 }],
  ["dispatches", { maxGroups: 2 }],
])("a device with small %s multiplies in parts", async (_, limits) => {
  const [left, right] = fc.sample(factorsOf(70), 3).at(-1);
  const [reference, { gpu }] = [await opened("js"), await opened("webgpu")];
  Object.assign(gpu, limits);
  const product = await kernelProduct((task, monitor) => agmyProduct(gpu, task, monitor), left, right, "halve");
  expect(product).toEqual(await kernelProduct(reference.agmyProduct.bind(reference), left, right, "halve"));
});
