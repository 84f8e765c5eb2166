// From a grammar and a graph to formulas. Indices end here: whatever chooses one becomes brackets.

import type { Problem } from "../algorithms/algorithm.js";
import { choosesIndex, type Expression, partsOf, type Terminal } from "../grammar/grammar.js";
import type { IndexedEdges } from "../graph/edges.js";
import { edgesOf } from "../graph/match.js";
import { getOrInsert } from "../support/collections.js";
import type { Definitions, Formula, Formulas } from "./formula.js";
import { translateScope } from "./scope.js";

export class Translation {
  readonly definitions: Definitions = new Map();
  /** The side of the matrices. It passes the number of vertices if a scope had to be lifted. */
  size: number;
  readonly #variables = new Map<string, Formula>();
  readonly #edges = new Map<string, IndexedEdges>();

  constructor(
    readonly problem: Problem,
    readonly formulas: Formulas,
  ) {
    this.size = problem.graph.vertexCount;
  }

  /** Translates a nonterminal and all that it needs. */
  start(name: string): Formula {
    const root = this.free({ kind: "nonterminal", name });
    // The map grows while it is walked.
    for (const [head, variable] of this.#variables)
      this.definitions.set(variable, this.formulas.union(this.bodiesOf(head).map((body) => this.free(body))));
    return root;
  }

  bodiesOf(head: string): Expression[] {
    return (this.problem.grammar.rulesOf.get(head) ?? []).map(({ body }) => body);
  }

  /** The same object for each occurrence of a terminal, so that formulas can be shared. */
  edgesOf(terminal: Terminal): IndexedEdges {
    return getOrInsert(this.#edges, `${terminal.reversed} ${terminal.name}`, () =>
      edgesOf(this.problem.graph, terminal),
    );
  }

  /** An expression around which no index has been chosen. */
  free(expression: Expression): Formula {
    if (choosesIndex(expression)) return translateScope(expression, this);
    if (expression.kind === "terminal") return this.formulas.edges(this.edgesOf(expression));
    if (expression.kind === "nonterminal")
      return getOrInsert(this.#variables, expression.name, () => this.formulas.variable());
    return this.combine(expression, (part) => this.free(part));
  }

  /** A sequence, choice or repetition, given how to translate its parts. */
  combine(expression: Expression, translate: (part: Expression) => Formula): Formula {
    const { formulas } = this;
    const items = partsOf(expression).map(translate);
    if (expression.kind !== "repeat")
      return expression.kind === "choice" ? formulas.union(items) : formulas.sequence(items);
    const [item] = items;
    if (expression.operator === "?") return formulas.union([item, formulas.one]);
    return expression.operator === "*" ? formulas.star(item) : formulas.sequence([formulas.star(item), item]);
  }
}
