import type { System } from "../../backends/system.js";
import { firstVertices, loopsAt } from "../../graph/edges.js";
import type { Problem } from "../algorithm.js";
import { eliminate } from "./eliminate.js";
import { emit } from "./emit.js";
import { factoring } from "./factor.js";
import { Formulas } from "./formula.js";
import { Translation } from "./translate.js";

/** The equations of a query, and the slot of its answer. The system's size may pass the number of vertices. */
export function compile(problem: Problem): { system: System; root: number } {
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
  return emit(formulas, definitions, root, size);
}
