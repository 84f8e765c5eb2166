// Times sign-closure in both encodings, circuit, grid and dyck-reduction, each beside closure on the same query.
//   node bench/studies/algorithms.mjs [Dyck|semi-Dyck|anbn]...     only these tables

import { parseGraph, query } from "../../dist/index.js";
import { line, twoCycles } from "../../test/support/graphs.js";
import { markdownRow, whole } from "../support/figures.mjs";
import { seeded } from "../support/random.mjs";

/** A run that passes this is stopped. */
const TIMEOUT_MS = 60_000;

/** Each level is two copies of the last in a pair of brackets: Bradford's worst case. */
const nested = (length) => (length < 6 ? "ab" : `a${nested(length / 2 - 1).repeat(2)}b`);

function random(size, degree) {
  const { below } = seeded(size);
  return Array.from({ length: degree * size }, (_, edge) => [edge % size, "ab"[below(2)], below(size)]);
}

const shapes = {
  Cycles: (size) => twoCycles(size / 2 + 1, size / 2),
  "Equal cycles": (size) => twoCycles(size / 2, size / 2),
  Nested: (size) => line(nested(size - 2)),
  Sparse: (size) => random(size, 2),
  Dense: (size) => random(size, 8),
};

/** A dense product of more vertices takes minutes. */
const MOST_FOR_AGMY = 1024;
const isEncoding = (column) => column === "boolean" || column === "agmy";
const at = (size, ...names) => names.map((name) => [name, size]);
const tables = {
  Dyck: {
    grammar: "S -> S S | a S b | eps",
    columns: ["boolean", "agmy", "closure"],
    rows: [1024, 8192].flatMap((size) => at(size, "Cycles", "Nested", "Sparse")),
  },
  "semi-Dyck": {
    grammar: "S -> S S | a S b | b S a | eps",
    columns: ["boolean", "closure"],
    rows: [...at(256, "Cycles"), ...at(512, "Cycles"), ...at(2048, "Cycles", "Equal cycles", "Sparse")],
  },
  anbn: {
    grammar: "S -> a S b | a b",
    columns: ["circuit", "grid", "dyck-reduction", "closure"],
    rows: at(64, "Cycles", "Dense"),
  },
};

/** One cell of a table. The count goes into `counts`. */
async function timed(graph, grammar, column, counts) {
  if (column === "agmy" && graph.vertexCount > MOST_FOR_AGMY) return "not run";
  const choice = isEncoding(column) ? { algorithm: "sign-closure", encoding: column } : { algorithm: column };
  try {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const { count, rounds, details, solveMs } = await query(graph, grammar, { ...choice, backend: "wasm", signal });
    counts.add(count);
    return `${whole(Math.ceil(solveMs))} (${whole(isEncoding(column) ? details.products : rounds)})`;
  } catch (error) {
    if (error.name !== "TimeoutError") throw error;
    return `over ${whole(TIMEOUT_MS)}`;
  }
}

const printRow = (...cells) => console.log(markdownRow(cells));

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(tables)) {
  const { grammar, columns, rows } = tables[name];
  console.log(`\n\`${grammar}\`:\n`);
  printRow("Graph", "Vertices", "Pairs", ...columns.map((column) => `\`${column}\``));
  printRow("---", "---:", "---:", ...columns.map(() => "---:"));
  for (const [shape, size] of rows) {
    const graph = await parseGraph(shapes[shape](size));
    const [counts, cells] = [new Set(), []];
    for (const column of columns) cells.push(await timed(graph, grammar, column, counts));
    if (counts.size > 1) throw new Error(`${name} on ${shape} ${size}: the counts differ: ${[...counts].join(", ")}`);
    printRow(shape, whole(graph.vertexCount), [...counts].map(whole).join(), ...cells);
  }
}
