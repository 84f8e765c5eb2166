// The compiler's pipeline. Each nonterminal is a Boolean matrix, and each rule A → B C says A ⊇ B·C. The passes rewrite
// these equations for the graph at hand, and none changes their least solution:
//   translate.ts  terminals become edges, and shared indices become brackets
//   eliminate.ts  recursion through one side becomes a closure
//   factor.ts     alternatives share their products
//   loopless.ts   an optional nonterminal loses the pairs that the empty word gives anyway
//   reverse.ts    a closure that follows few edges gets a second form, which is solved backwards
// emit.ts then orders the products of any formulas, as the binary equations that a backend solves.
import type { Grammar } from "../grammar/grammar.js";
import { firstVertices, loopsAt } from "../graph/edges.js";
import type { Graph } from "../graph/graph.js";
import { eliminate } from "./eliminate.js";
import type { Equations } from "./emit.js";
import { factor } from "./factor.js";
import { type Formula, Formulas } from "./formula.js";
import { markLoopless } from "./loopless.js";
import { addReversals } from "./reverse.js";
import { Translation } from "./translate.js";

export interface CompileOptions {
  /** The nonterminals to solve for. By default, the start symbol. */
  readonly outputs?: readonly string[];
  /** Nonterminals that stand for matrices that are given to `emit`, and not for their rules. */
  readonly inputs?: readonly string[];
  /** Whether to look for parts that are cheaper backwards. Only a query for all pairs has any use for them. */
  readonly mayReverse?: boolean;
}

export interface Program extends Equations {
  readonly outputs: readonly Formula[];
  readonly inputs: readonly Formula[];
  /** For each variable that is cheaper backwards, the formula of its transpose. */
  readonly reversals: ReadonlyMap<Formula, Formula>;
}

export function compile(
  { graph, grammar }: { readonly graph: Graph; readonly grammar: Grammar },
  { outputs: names = [grammar.start], inputs = [], mayReverse }: CompileOptions = {},
): Program {
  const formulas = new Formulas();
  const translation = new Translation(graph, grammar, formulas);
  const starts = names.map((name) => translation.free({ kind: "nonterminal", name }));
  translation.defineAll(inputs);
  const { definitions, size } = translation;
  const outputs = starts.map((start, at) => {
    const isLifted = size > graph.vertexCount;
    if (start.kind === "variable" && !isLifted) return start;
    // The empty word must not pair the extra vertices of a lifted graph with themselves.
    const real = isLifted ? [formulas.edges({ ...loopsAt(firstVertices(graph.vertexCount)), name: "<vertex>" })] : [];
    const output = formulas.variable(names[at]);
    definitions.set(output, formulas.sequence([...real, start]));
    return output;
  });

  eliminate(formulas, definitions, outputs);
  factor(formulas, definitions);
  const equations = { formulas, definitions, size };
  markLoopless(equations, outputs);
  const reversals = mayReverse ? addReversals(equations, outputs) : new Map();
  return { ...equations, outputs, inputs: inputs.map((name) => translation.variableOf(name)), reversals };
}
