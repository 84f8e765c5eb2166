import type { Problem } from "../algorithms/algorithm.js";
import type { System } from "../backends/system.js";
import { firstVertices, loopsAt } from "../graph/edges.js";
import { eliminate } from "./eliminate.js";
import { emit } from "./emit.js";
import { factoring } from "./factor.js";
import { fansOut } from "./fan-out.js";
import { type Formula, Formulas } from "./formula.js";
import { addLoopless } from "./loopless.js";
import { asSingleBracket } from "./single-bracket.js";
import { Translation } from "./translate.js";

/** Equations, and the relation of their answer. The system's size may pass the number of vertices. */
export interface Compiled {
  readonly system: System;
  readonly root: number;
}

export interface CompiledQuery extends Compiled {
  /** If the query is X = L X R ∪ C, compiles L, R and C. */
  readonly bracketParts?: () => Compiled[];
  /** Whether the query fans out from few edges, as `n e*` does, which makes its mirror far cheaper. */
  readonly fansOut: boolean;
}

export function compile(problem: Problem): CompiledQuery {
  const formulas = new Formulas();
  const translation = new Translation(problem, formulas);
  let root = translation.start(problem.grammar.start);
  const { definitions, size } = translation;
  const { vertexCount } = problem.graph;
  // The empty word must not pair the extra vertices of a lifted graph with themselves.
  if (size > vertexCount) root = formulas.sequence([formulas.edges(loopsAt(firstVertices(vertexCount))), root]);
  if (root.kind !== "variable") {
    const variable = formulas.variable();
    definitions.set(variable, root);
    root = variable;
  }
  eliminate(formulas, definitions, root);
  const factor = factoring(formulas);
  for (const [variable, formula] of definitions) definitions.set(variable, factor(formula));
  const whole = definitions.get(root) as Formula;
  const parts = asSingleBracket(formulas, root, whole);
  const loopless = parts ? undefined : addLoopless(formulas, definitions);
  const emitted = (formula: Formula): Compiled => emit(formulas, definitions, formula, size, loopless);
  return { ...emitted(root), bracketParts: parts && (() => parts.map(emitted)), fansOut: fansOut(whole, size) };
}
