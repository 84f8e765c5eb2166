// Graphs whose answers have a closed form.

export const cycle = (length, label, name = (at) => at) =>
  Array.from({ length }, (_, at) => [name(at), label, name((at + 1) % length)]);

/** Cycles of `a` and of `b` edges through vertex 0. If their lengths are coprime, aⁿbⁿ joins `as` times `bs` pairs. */
export const twoCycles = (as, bs) => [...cycle(as, "a"), ...cycle(bs, "b", (at) => (at === 0 ? 0 : as + at - 1))];

/** A path from vertex 0 that spells the labels. */
export const line = (labels) => Array.from(labels, (label, at) => [at, label, at + 1]);

/** aⁿbⁿ on `twoCycles`, in a form that no shortcut applies to: it takes a round for each pair. */
export const SLOW_ON_TWO_CYCLES = "S -> a S b | a b | a a S b b";
