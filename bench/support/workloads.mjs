// Generated queries of the kinds that users bring and the public graphs lack, in the form of suite/families.mjs.
// `size` is about the number of vertices, and `fullSize` is the one that the race takes. A seed changes the graph, not its
// kind. `byHand` is the arguments of baseline/by-hand.c, where it can answer the query.
import { line } from "../../test/support/graphs.js";
import { randomOf, shuffled, times } from "../../test/support/random.js";

const VARIABLES_PER_FUNCTION = 20;
const functionsIn = (size) => Math.ceil(size / VARIABLES_PER_FUNCTION);

function scattered(size, edgeCount, labels, { below, pick }) {
  return times(Math.round(edgeCount), () => {
    const [from, to] = [below(size), below(size)];
    return [from, pick(labels), to];
  });
}

const withReverses = (edges) =>
  edges.flatMap(([from, label, to, ...index]) => [
    [from, label, to, ...index],
    [to, label.replace(/(_i)?$/, "_r$1"), from, ...index],
  ]);

/** `statement(local, global)` makes an edge from choices of a variable: in this function, or mostly in a nearby one. */
const program = (functions, { below }, statement) =>
  times(Math.ceil(functions), (own) => {
    const variableOf = (owner) => owner * VARIABLES_PER_FUNCTION + below(VARIABLES_PER_FUNCTION);
    const global = () => variableOf(below(4) ? Math.max(0, own - 1 - below(30)) : below(Math.ceil(functions)));
    return times(VARIABLES_PER_FUNCTION, () => statement(() => variableOf(own), global));
  }).flat();

function callsAndReturns(size, { below }) {
  return times(functionsIn(size), (own) => {
    const local = () => own * VARIABLES_PER_FUNCTION + below(VARIABLES_PER_FUNCTION);
    function call(site) {
      const first = Math.max(0, own - 1 - below(200)) * VARIABLES_PER_FUNCTION;
      return [
        [local(), "call_i", first + below(3), site],
        [first + VARIABLES_PER_FUNCTION - 1 - below(3), "ret_i", local(), site],
      ];
    }
    return [...times(22, () => [local(), "a", local()]), ...call(2 * own), ...call(2 * own + 1)];
  }).flat();
}

function pointsTo(size, random) {
  const functions = functionsIn(size);
  let objects = functions * VARIABLES_PER_FUNCTION;
  function statement(local, global) {
    const kind = random.below(20);
    if (kind < 4) return [local(), "alloc", objects++];
    if (kind < 17) return [local(), "assign", kind < 10 ? local() : global()];
    return [local(), kind < 19 ? "load_i" : "store_i", local(), random.below(12)];
  }
  return withReverses([...program(functions, random, statement), ...program(0.3 * functions, random, statement)]);
}

/** The tokens of an arithmetic expression. */
function expression(size, random) {
  if (size < 3) return ["x"];
  const left = 1 + random.below(size - 2);
  const tokens = [
    ...expression(left, random),
    random.below(2) ? "plus" : "times",
    ...expression(size - 1 - left, random),
  ];
  return random.below(3) ? tokens : ["open", ...tokens, "close"];
}

function manyRules(count, { below }) {
  const token = () => `t${below(50)}`;
  const bodyOf = (own) =>
    `${token()} N${(own + 1) % count} ${token()} | ${token()} N${below(count)} | ${token()} ${token()}`;
  return times(count, (own) => `N${own} -> ${bodyOf(own)}`).join("\n");
}

const NESTED = { grammar: "S -> a S b | a b", rules: ["S a b", "T S b", "S a T"], byHand: "nest a b" };

export const workloads = {
  "four-hops": {
    about: "A chain of products in a random graph",
    grammar: "S -> a b c d",
    rules: ["X a b", "Y X c", "S Y d"],
    byHand: "chain a b c d",
    fullSize: 300_000,
    edges: (size, random) => scattered(size, 8 * size, "abcd", random),
  },
  "regular-path": {
    about: "A regular path query in a random graph",
    grammar: "S -> a (b | c)* d",
    rules: ["X a", "X X b", "X X c", "S X d"],
    fullSize: 500_000,
    edges: (size, random) => scattered(size, 1.8 * size, "abcd", random),
  },
  dependencies: {
    about: "Transitive dependencies of packages",
    grammar: "S -> needs+",
    rules: ["S needs", "S needs S"],
    fullSize: 200_000,
    edges(size, random) {
      const { below } = random;
      const needsOf = (own) => times(own ? below(4) : 0, () => [own, "needs", below(1 + below(own))]);
      return shuffled(times(size, needsOf).flat(), random);
    },
  },
  grid: {
    about: "Steps right and then down in a square grid",
    ...NESTED,
    fullSize: 40_000,
    edges(size) {
      const width = Math.round(Math.sqrt(size));
      return times(width * width, (at) => [
        ...((at + 1) % width ? [[at, "a", at + 1]] : []),
        ...(at + width < width * width ? [[at, "b", at + width]] : []),
      ]).flat();
    },
  },
  "sparse-anbn": {
    about: "Brackets in a sparse random graph",
    ...NESTED,
    fullSize: 300_000,
    edges: (size, random) => scattered(size, (28 / 15) * size, "ab", random),
  },
  pedigree: {
    about: "Cousins in four generations",
    grammar: "S -> parent S? ^parent",
    rules: ["S parent parent_r", "T S parent_r", "S parent T"],
    byHand: "nest parent parent_r",
    fullSize: 100_000,
    edges(size, random) {
      const width = size >> 2;
      const parentsOf = (at) => times(2, () => [width + at, "parent", at - (at % width) + random.below(width)]);
      return withReverses(shuffled(times(3 * width, parentsOf).flat(), random));
    },
  },
  taxonomy: {
    about: "Same generation in a class hierarchy",
    grammar: "S -> ^subClassOf S? subClassOf | ^type S? type",
    rules: [
      "S subClassOf_r subClassOf",
      "T S subClassOf",
      "S subClassOf_r T",
      "S type_r type",
      "U S type",
      "S type_r U",
    ],
    byHand: "nest subClassOf_r subClassOf type_r type",
    fullSize: 400_000,
    edges(size, random) {
      const { below } = random;
      const parentsOf = (own) =>
        times(own && (below(3) ? 1 : 2), () => {
          const parent = below(own);
          return [own, below(5) ? "subClassOf" : "type", parent];
        });
      return withReverses(shuffled(times(size, parentsOf).flat(), random));
    },
  },
  "calls-and-returns": {
    about: "Value flow through calls",
    grammar: "S -> (a | call_i S ret_i)*",
    rules: ["S", "S T S", "S a S", "T C_i ret_i", "C_i call_i S"],
    fullSize: 240_000,
    edges: callsAndReturns,
  },
  "points-to": {
    about: "Field-sensitive points-to analysis",
    grammar: [
      "S -> (assign | load_i Alias store_i)* alloc",
      "Alias -> S FT",
      "FT -> alloc_r (assign_r | store_r_i Alias load_r_i)*",
    ].join("\n"),
    rules: [
      ...["S alloc", "S Hop S", "S assign S", "Hop Load_i Store_i", "Load_i load_i S", "Store_i FT store_i"],
      ...["FT alloc_r", "FT FT Back", "FT FT assign_r", "Back Unstore_i Unload_i"],
      ...["Unstore_i store_r_i S", "Unload_i FT load_r_i"],
    ],
    fullSize: 30_000,
    edges: pointsTo,
  },
  "null-flow": {
    about: "Where null values flow",
    grammar: "S -> n e*",
    rules: ["S n", "S S e"],
    fullSize: 2_000_000,
    edges: (size, random) =>
      program(functionsIn(size), random, (local, global) => {
        const [from, to] = [local(), random.below(8) ? local() : global()];
        return [from, random.below(30) ? "e" : "n", to];
      }),
  },
  "token-line": {
    about: "Parsing a line of tokens",
    grammar: "S -> S plus T | T\nT -> T times F | F\nF -> open S close | x",
    rules: ["S S PT", "PT plus T", "S T", "T T TF", "TF times F", "T F", "F open SC", "SC S close", "F x"],
    fullSize: 300_000,
    edges: (size, random) => line(expression(size, random)),
  },
  // It has too many symbols for the baseline, and is here for its memory.
  "many-rules": {
    about: "A thousand nonterminals on a line of tokens",
    grammar: manyRules(1000, randomOf(7)),
    fullSize: 100_000,
    edges: (size, { below }) => line(times(size, () => `t${below(50)}`)),
  },
};
