// Compiled, never run.
import { type Graph, query } from "cfpq";
import { readGraph } from "cfpq/node";

export async function count(): Promise<number> {
  // The classes that `import` declares are those that `require` does.
  const graph: Graph = await (await import("cfpq")).parseGraph("x a y");
  return (await query(graph, "S -> a")).count + (await query(await readGraph("graph.txt"), "S -> a")).count;
}
