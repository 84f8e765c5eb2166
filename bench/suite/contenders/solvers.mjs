// Whole queries: the built package in this process, and the baseline in a process of its own.
import { spawnSync } from "node:child_process";
import { baselineInputs } from "../../baseline/baseline.mjs";
import { answerOf } from "../answer.mjs";

export const onEngine = (options) => async (problem, tools) => {
  const { query } = await import("../../../dist/index.js");
  const { readGrammar, readGraph } = await import("../../../dist/node.js");
  const grammar = await readGrammar(problem.grammar);
  const graph = await readGraph(problem.graph, { grammar });
  // The oracle knows a generated vertex by the number that is its name. The engine numbers any graph the same each time.
  const idOf = problem.isGenerated ? (vertex) => Number(graph.namesOf([vertex])[0]) : undefined;
  return {
    run: () => query(graph, grammar, { ...options, threads: tools.threads }),
    answer: ({ held, algorithm, backend }) => ({
      ...answerOf(graph.vertexCount, (from) => held.relation.row(from), idOf),
      ran: `${algorithm} on ${backend}`,
    }),
    free: (result) => result.release(),
  };
};

export async function onBaseline({ graph, grammar, baselineGrammar = grammar }, tools) {
  const args = await baselineInputs(await import(tools.internals), graph, baselineGrammar, tools.scratch);
  const env = { ...process.env, ...(tools.threads && { OMP_NUM_THREADS: tools.threads }) };
  return {
    run() {
      const options = { env, encoding: "utf8", timeout: Math.ceil(tools.budgetMs) };
      const { status, signal, stdout, stderr, error } = spawnSync(tools.baseline, args, options);
      if (error) throw error;
      if (status === 0) return JSON.parse(stdout);
      const code = /a rule must|too many/.test(stderr) ? "unsuited-algorithm" : undefined;
      throw Object.assign(new Error(stderr.trim() || `it ended with ${signal ?? status}`), { code });
    },
    answer: ({ count }) => ({ count }),
    ownMs: ({ solveMs }) => solveMs,
  };
}
