// Compiled, never run.
import { CfpqError, type Derivation, Engine, type Explanation, parseGraph, type Result } from "cfpq";
import { readGrammar, readGraph } from "cfpq/node";

export async function use(): Promise<[number, string[], Explanation, Derivation | undefined]> {
  const engine = new Engine({ backend: "wasm", threads: 2 });
  const result: Result = await engine.query(await readGraph("graph.txt"), await readGrammar("grammar.cfg"));
  const plan = await engine.explain(await parseGraph([["x", "a", "y"]]), "S -> a");
  // @ts-expect-error: there is no such backend.
  await engine.query("x a y", "S -> a", { backend: "cuda" });
  // @ts-expect-error: internal members are not declared.
  result.held;
  return [result.count, [...result].map(([from]) => from), plan, (await result.path("x", "y"))?.derivation];
}

export const lineOf = (error: unknown): number | undefined => (error instanceof CfpqError ? error.line : undefined);
