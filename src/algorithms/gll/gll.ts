// The pairs of a query by GLL graph parsing, top-down from each source. src/paths/parser.ts has the parser.
import { RowTable } from "../../backends/row-table.js";
import { firstVertices } from "../../graph/edges.js";
import { anchoredIfLinear } from "../../paths/anchored.js";
import { Machine } from "../../paths/machine.js";
import { Parser } from "../../paths/parser.js";
import { Recursion } from "../../paths/recursion.js";
import type { Algorithm } from "../algorithm.js";
import { mirroredIfCheaper } from "../mirrored.js";

const NO_COLUMNS = new Uint32Array(0);

export const gll: Algorithm = async (asked, { monitor, memoryLimit }) => {
  const mirrored = mirroredIfCheaper(asked);
  const { graph, grammar, sources = firstVertices(graph.vertexCount) } = mirrored ?? asked;
  const parser = new Parser(anchoredIfLinear(new Machine(graph, grammar, new Recursion(grammar))), { memoryLimit });
  const calls = Array.from(sources, (source) => parser.start(source));
  await parser.run(monitor);
  const rows: number[][] = [];
  for (const [at, call] of calls.entries())
    for (const end of parser.endsOf(call)) {
      const [from, to] = mirrored ? [parser.vertexOf(end), sources[at]] : [sources[at], parser.vertexOf(end)];
      rows[from] ??= [];
      rows[from].push(to);
    }
  return {
    relation: RowTable.of(graph.vertexCount, (from) => (rows[from] ? Uint32Array.from(rows[from]) : NO_COLUMNS)),
    details: { descriptors: parser.items.lengths.length },
  };
};
