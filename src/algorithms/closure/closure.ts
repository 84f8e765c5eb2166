// The semi-naive matrix fixpoint. Each nonterminal is a Boolean matrix, each rule A → B C says A ⊇ B·C, and the answer
// is the least solution. The rules are first rewritten for the graph at hand:
//   translate.ts  terminals become edges, and shared indices become brackets
//   eliminate.ts  recursion through one side becomes a closure
//   factor.ts     alternatives share their products
//   emit.ts       products are ordered, and become the binary equations that a backend solves
import { onlyCounted } from "../../backends/relation.js";
import { RowTable } from "../../backends/row-table.js";
import type { Algorithm } from "../algorithm.js";
import { compile } from "./compile.js";

export const closure: Algorithm = async (problem, context) => {
  if (problem.sources || problem.targets) return (await import("./demand.js")).onDemand(problem, context);
  const { system, root } = compile(problem);
  const backend = await context.backend();
  const [answer] = await backend.solve(system, [root], context.monitor);
  if (context.countOnly) return { relation: onlyCounted(problem.graph.vertexCount, await backend.count(answer)) };
  const { handles, words, count } = await backend.read(answer);
  return { relation: new RowTable(handles.subarray(0, problem.graph.vertexCount), words, count) };
};
