// Generated queries. `edges` gives `[from, label, to, index?]` over the vertices 0 to size − 1. `rules` is the grammar
// again in the binary form, as one would write it for the baseline; the oracle takes it too.
import { cycle, twoCycles } from "../../test/support/graphs.js";
import { times } from "../../test/support/random.js";

/** Barabási and Albert: each new vertex points to this many others, chosen in proportion to their degrees. */
const ATTACHMENTS = 2;
const FIELD_KINDS = 4;

function scaleFree(size, { below }) {
  const ends = [0];
  const edges = [];
  for (let from = 1; from < size; from++)
    for (const to of times(ATTACHMENTS, () => ends[below(ends.length)])) {
      edges.push([from, "ab"[below(2)], to]);
      ends.push(from, to);
    }
  return edges;
}

export const families = {
  "two-cycles": {
    about: "Two cycles of coprime lengths",
    grammar: "S -> a S b | a b",
    rules: ["S a b", "S a T", "T S b"],
    edges: (size) => twoCycles((size >> 1) + 1, size >> 1),
  },
  cycle: {
    about: "One cycle",
    grammar: "S -> S S | a",
    rules: ["S a", "S a S"],
    edges: (size) => cycle(size, "a"),
  },
  "scale-free": {
    about: "Same generation in a scale-free graph",
    grammar: "S -> a S? ^a | b S? ^b",
    rules: ["S a ^a", "S a A", "A S ^a", "S b ^b", "S b B", "B S ^b"],
    edges: scaleFree,
  },
  dyck: {
    about: "Random Dyck",
    grammar: "S -> S S | a S b | eps",
    rules: ["S", "S B S", "B A b", "A a S"],
    edges: (size, { below }) => times(2 * size, (edge) => [edge % size, "ab"[below(2)], below(size)]),
  },
  "bidirected-dyck": {
    about: "Random bidirected Dyck",
    grammar: "S -> S S | f_i S ^f_i | eps",
    rules: ["S", "S B S", "B A_i ^f_i", "A_i f_i S"],
    edges: (size, { below }) => times(size, (from) => [from, "f_i", below(size), below(FIELD_KINDS)]),
  },
};
