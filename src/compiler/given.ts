// The equations of a grammar in which some nonterminals have no rules, and stand for matrices that are given later.

import type { Problem } from "../algorithms/algorithm.js";
import type { Matrix } from "../backends/backend.js";
import type { Definition, System } from "../backends/system.js";
import { loopsAt, NO_EDGES } from "../graph/edges.js";
import { eliminate } from "./eliminate.js";
import { emit } from "./emit.js";
import { factoring } from "./factor.js";
import { Formulas } from "./formula.js";
import { Translation } from "./translate.js";

export interface OpenSystem {
  readonly root: number;
  /** The matrices are in the order of the names. A missing one is empty. */
  given(matrices: readonly Matrix[]): System;
}

/** Undefined if the grammar needs a lifted graph, whose matrices have another size. */
export function compileOpen(problem: Problem, names: readonly string[]): OpenSystem | undefined {
  const formulas = new Formulas();
  const translation = new Translation(problem, formulas);
  const variables = names.map((name) => translation.free({ kind: "nonterminal", name }));
  const start = translation.start(problem.grammar.start);
  const { definitions, size } = translation;
  if (size > problem.graph.vertexCount) return undefined;

  // Each is rewritten as a variable that no rewrite can see into, and emitted as edges that mark its relation.
  const marks: Uint32Array[] = names.map(() => Uint32Array.of(0));
  const marked = marks.map((mark) => formulas.edges(loopsAt(mark)));
  for (const [at, variable] of variables.entries())
    definitions.set(variable, formulas.sequence([marked[at], variable, marked[at]]));
  eliminate(formulas, definitions, start);
  const factor = factoring(formulas);
  for (const [variable, formula] of definitions)
    definitions.set(variable, marked[variables.indexOf(variable)] ?? factor(formula));
  const { system, root } = emit(formulas, definitions, start, size);

  const filled = (definition: Definition, matrices: readonly Matrix[]): Definition => {
    const at = definition.kind === "edges" ? marks.indexOf(definition.edges.from) : -1;
    if (at < 0) return definition;
    return at < matrices.length ? { kind: "matrix", matrix: matrices[at] } : { kind: "edges", edges: NO_EDGES };
  };
  return {
    root,
    given: (matrices) => ({ ...system, relations: system.relations.map((relation) => filled(relation, matrices)) }),
  };
}
