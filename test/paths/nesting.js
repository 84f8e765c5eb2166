// Inputs on which calls follow and contain one another, which few wholly random ones do.
import fc from "fast-check";

const inside = fc.constantFrom("B", "A", ["*", "c"], ["?", "A"], ["seq", "A", "B"], ["|", "A", ["seq", "c", "c"]]);
const bracket = fc.oneof(
  inside.map((part) => ["seq", "a", part, "b"]),
  inside.map((part) => ["seq", "x_i", part, "y_i"]),
);
const part = fc.oneof(bracket, fc.constantFrom("c", "A", "B"));
const sequence = fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => ["seq", ...parts]);
const rules = fc.tuple(bracket, sequence, fc.constantFrom("c", ["seq"]));

export const nestingGrammars = fc.record({
  S: fc.constantFrom("B", ["seq", ["*", "^c"], "B"]),
  B: rules.map((options) => ["*", ["|", ...options]]),
  A: rules.map((options) => ["|", ...options]),
});

/** A line of this many steps, each of one or two edges, and a few edges across it. Few vertices are reached in two ways. */
export function ladders(length) {
  const label = fc.constantFrom(["a"], ["b"], ["c"], ["x_i", 0], ["y_i", 0], ["x_i", 1], ["y_i", 1]);
  const steps = fc.array(fc.array(label, { minLength: 1, maxLength: 2 }), { minLength: length, maxLength: length });
  const across = fc.array(fc.tuple(fc.nat(length), label, fc.nat(length)), { maxLength: length / 2 });
  return fc
    .noBias(fc.tuple(steps, across))
    .map(([labels, others]) =>
      [...labels.flatMap((its, at) => its.map((each) => [at, each, at + 1])), ...others].map(
        ([from, [name, ...index], to]) => [from, name, to, ...index],
      ),
    );
}
