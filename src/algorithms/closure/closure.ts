// The semi-naive matrix fixpoint. Each nonterminal is a Boolean matrix, each rule A → B C says A ⊇ B·C, and the answer
// is the least solution. The rules are first rewritten for the graph at hand:
//   translate.ts  terminals become edges, and shared indices become brackets
//   eliminate.ts  recursion through one side becomes a closure
//   factor.ts     alternatives share their products
//   loopless.ts   an optional nonterminal loses the pairs that the empty word gives anyway
//   emit.ts       products are ordered, and become the binary equations that a backend solves

import type { Backend, Matrix } from "../../backends/backend.js";
import { onlyCounted } from "../../backends/relation.js";
import { RowTable } from "../../backends/row-table.js";
import { type CompiledQuery, compile } from "../../compiler/compile.js";
import type { Monitor } from "../../support/monitor.js";
import type { Algorithm, Context, Problem } from "../algorithm.js";
import { byRoundsOrSquaring } from "./rounds.js";

/** Below this many rounds, nothing is worth starting again for. */
const FEW_ROUNDS = 64;
/** Transposing goes pair by pair. An answer with more pairs a vertex than this is likely to have shared rows instead. */
const TRANSPOSED_PER_VERTEX = 1024;

function solve(compiled: CompiledQuery, backend: Backend, monitor: Monitor): Promise<Matrix> {
  const { system, root } = compiled;
  const byRounds = async (): Promise<Matrix> => (await backend.solve(system, [root], monitor)).matrices[0];
  // Each step of squaring costs about as much as a round for each vertex, so that many plain rounds are tried first.
  return byRoundsOrSquaring(compiled, Math.max(FEW_ROUNDS, system.size), byRounds, backend, monitor);
}

/** The answer by way of the mirrored query, unless it is too large to turn round. A count needs no turning. */
async function byMirror(problem: Problem, backend: Backend, context: Context): Promise<Matrix | undefined> {
  const { mirrorOf } = await import("../mirrored.js");
  const mirrored = await solve(compile(mirrorOf(problem)), backend, context.monitor);
  if (context.countOnly) return mirrored;
  const isSmall = (await backend.count(mirrored)) <= TRANSPOSED_PER_VERTEX * mirrored.size;
  const answer = isSmall ? await backend.transpose(mirrored) : undefined;
  backend.free(mirrored);
  return answer;
}

export const closure: Algorithm = async (problem, context) => {
  if (problem.sources || problem.targets) return (await import("./demand.js")).onDemand(problem, context);
  const compiled = compile(problem);
  const backend = await context.backend();
  const answer =
    (compiled.fansOut && (await byMirror(problem, backend, context))) ||
    (await solve(compiled, backend, context.monitor));
  if (context.countOnly) return { relation: onlyCounted(problem.graph.vertexCount, await backend.count(answer)) };
  const { handles, words, count } = await backend.read(answer);
  return { relation: new RowTable(handles.subarray(0, problem.graph.vertexCount), words, count) };
};
