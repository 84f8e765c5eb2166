// Products run from the right, so `n e*` computes a row of e* for every vertex that it reaches, however few n edges
// there are. Its transpose `^e* ^n` has at most a column for each n edge. This pass gives each such run of factors a
// variable of its own, and the formula of its transpose, so that the planner can solve it in either direction.
import { reverseName } from "../grammar/grammar.js";
import { type Edges, reversed } from "../graph/edges.js";
import { getOrInsert } from "../support/collections.js";
import type { Equations } from "./emit.js";
import { type Formula, mentionsAny, type Named, variableStrata } from "./formula.js";

/** Below this many vertices, even a full closure takes only milliseconds. It is a judgement, and is not tuned. */
const MIN_SIZE = 4096;
/**
 * A row of the transpose has up to a column for each first edge. With one such edge to 10 vertices, solving backwards
 * takes over 10 times as long as forwards (bench/studies/planner.mjs).
 */
const VERTICES_PER_FIRST_EDGE = 64;

/** The function from a formula to that of its transpose. It adds a definition for the transpose of each variable. */
function transposing({ formulas, definitions }: Equations): (formula: Formula) => Formula {
  const done = new Map<Formula, Formula>();
  /** Variables wait here for their definitions, so that a long chain of them takes no recursion. */
  const pending: Formula[] = [];
  const turned = <E extends Named<Edges>>(edges: E): E => ({
    ...reversed(edges),
    name: reverseName(edges.name),
    origins: edges.origins?.map(({ terminal, index }) => ({
      terminal: { ...terminal, reversed: !terminal.reversed },
      index,
    })),
  });
  const transpose = (formula: Formula): Formula =>
    getOrInsert(done, formula, () => {
      const items = formula.items.map(transpose);
      switch (formula.kind) {
        case "edges":
          return formulas.edges(turned(formula.edges));
        case "variable":
          pending.push(formula);
          return formulas.variable(reverseName(formula.name));
        case "sequence":
          return formulas.sequence(items.reverse());
        case "bracket":
          return formulas.bracket(turned(formula.close), items[0], turned(formula.open));
        case "union":
        case "intersection":
        case "difference":
        case "star":
        case "loopless":
          return formulas.rebuilt(formula, items);
      }
    });
  return (formula) => {
    const transposed = transpose(formula);
    for (let variable = pending.pop(); variable; variable = pending.pop())
      definitions.set(transpose(variable), transpose(definitions.get(variable) as Formula));
    return transposed;
  };
}

/** Rewrites the definitions in place, and returns each new variable with the formula of its transpose. */
export function addReversals(equations: Equations, outputs: readonly Formula[]): Map<Formula, Formula> {
  const { formulas, definitions, size } = equations;
  if (size < MIN_SIZE) return new Map();
  const isFew = (item: Formula): boolean =>
    item.kind === "edges" && item.edges.from.length * VERTICES_PER_FIRST_EDGE <= size;
  const variables = new Map<Formula, Formula>();

  /** A run starts at few edges, and stops before any factor that reads the stratum being defined. */
  function withRunNamed(sequence: Formula, stratum: ReadonlySet<Formula>): Formula {
    const { items } = sequence;
    const start = items.findIndex(isFew);
    if (start < 0) return sequence;
    const end = items.findIndex((item, at) => at > start && mentionsAny(item, stratum));
    const run = items.slice(start, end < 0 ? undefined : end);
    const lastStar = run.findLastIndex((item) => item.kind === "star");
    // Few edges after the closure already keep its rows short.
    if (lastStar < 0 || run.slice(lastStar).some(isFew)) return sequence;
    const variable = getOrInsert(variables, formulas.sequence(run), () =>
      formulas.variable(`<part ${variables.size + 1}>`),
    );
    return formulas.sequence(items.toSpliced(start, run.length, variable));
  }

  for (const stratum of variableStrata(outputs, definitions)) {
    const members = new Set(stratum);
    const rewrite = formulas.rewriter((part) => (part.kind === "sequence" ? withRunNamed(part, members) : part));
    for (const variable of stratum) definitions.set(variable, rewrite(definitions.get(variable) as Formula));
  }
  for (const [run, variable] of variables) definitions.set(variable, run);
  const transpose = transposing(equations);
  return new Map(Array.from(variables, ([run, variable]) => [variable, transpose(run)]));
}
