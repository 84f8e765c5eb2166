// From a grammar and a graph to formulas. Indices end here: whatever chooses one becomes brackets.

import {
  type Compound,
  choosesIndex,
  type Expression,
  type Grammar,
  partsOf,
  type Terminal,
  terminalKey,
} from "../grammar/grammar.js";
import { printExpression } from "../grammar/print.js";
import type { IndexedEdges } from "../graph/edges.js";
import type { Graph } from "../graph/graph.js";
import { edgesOf } from "../graph/match.js";
import { getOrInsert } from "../support/collections.js";
import type { Definitions, Formula, Formulas, Named } from "./formula.js";
import type { Translator } from "./lift.js";
import { translateScope } from "./scope.js";

export class Translation implements Translator {
  readonly definitions: Definitions = new Map();
  size: number;
  readonly #variables = new Map<string, Formula>();
  readonly #edges = new Map<string, Named<IndexedEdges>>();

  constructor(
    readonly graph: Graph,
    private readonly grammar: Grammar,
    readonly formulas: Formulas,
  ) {
    this.size = graph.vertexCount;
  }

  /** Defines the nonterminals that were met, and all that they need, except for the inputs. */
  defineAll(inputs: readonly string[]): void {
    // The map grows while it is walked.
    for (const [head, variable] of this.#variables)
      if (!inputs.includes(head))
        this.definitions.set(variable, this.formulas.union(this.bodiesOf(head).map((body) => this.free(body))));
  }

  variableOf(name: string): Formula {
    return getOrInsert(this.#variables, name, () => this.formulas.variable(name));
  }

  bodiesOf(head: string): Expression[] {
    return (this.grammar.rulesOf.get(head) ?? []).map(({ body }) => body);
  }

  edgesOf(terminal: Terminal): Named<IndexedEdges> {
    return getOrInsert(this.#edges, terminalKey(terminal), () => ({
      ...edgesOf(this.graph, terminal),
      name: printExpression(terminal, this.grammar.rulesOf),
      origins: [{ terminal }],
    }));
  }

  free(expression: Expression): Formula {
    if (choosesIndex(expression)) return translateScope(expression, this);
    if (expression.kind === "terminal") return this.formulas.edges(this.edgesOf(expression));
    if (expression.kind === "nonterminal") return this.variableOf(expression.name);
    return this.combine(expression, (part) => this.free(part));
  }

  combine(expression: Compound, translate: (part: Expression) => Formula): Formula {
    const { formulas } = this;
    const items = partsOf(expression).map(translate);
    if (expression.kind !== "repeat") return formulas[expression.kind === "choice" ? "union" : expression.kind](items);
    const [item] = items;
    if (expression.operator === "?") return formulas.union([item, formulas.one]);
    return expression.operator === "*" ? formulas.star(item) : formulas.sequence([formulas.star(item), item]);
  }
}
