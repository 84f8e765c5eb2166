// Times each form of the extended syntax beside a plain grammar, on one random graph. The plain grammar has the same pairs,
// by labels that the graph holds for the purpose. For "&" and "-", which have no such twin, it is the union of the sides.
//   node bench/studies/extended.mjs [VERTICES]

import { parseGrammar, parseGraph, query } from "../../dist/index.js";
import { markdownRow, whole } from "../support/figures.mjs";
import { seeded } from "../support/random.mjs";

const RUNS = 5;
const size = Number(process.argv[2] ?? 200_000);
const { below } = seeded(1);

const lines = [];
const clean = [];
for (let vertex = 0; vertex < size; vertex++) {
  const [target, index] = [below(size), below(2)];
  lines.push(`${vertex} ${below(size)} a`, `${vertex} ${below(size)} b`, `${vertex} ${target} f_${index}`);
  if (below(2) === 0) continue;
  clean.push(vertex);
  lines.push(`${vertex} ${vertex} clean`);
}
const graph = await parseGraph(lines.join("\n"), { columns: "from,to,label" });

const CASES = [
  ["a/b/^a", "a b ^a"],
  [". .", "(a | b | f_i | clean) (a | b | f_i | clean)"],
  ["!(f_i|clean) !(f_i|clean)", "(a | b) (a | b)"],
  ["(a|b){2,4}", "(a|b) (a|b) ((a|b) (a|b)?)?"],
  ["a f_i=1 b", "a f_1 b"],
  ["(a|b) [Clean] (a|b)", "(a|b) clean (a|b)"],
  ["(a|b) ^(a|b) & a ^a", "(a|b) ^(a|b) | a ^a"],
  ["(a|b) ^(a|b) - eps", "(a|b) ^(a|b) | eps"],
];

async function fastest(text, options) {
  const grammar = parseGrammar(text);
  let best;
  for (let run = 0; run < RUNS; run++) {
    const result = await query(graph, grammar, options);
    if (!best || result.solveMs < best.solveMs) best = result;
  }
  return best;
}

console.log("| Expression | Pairs | Solve, ms | Plain, ms | Ratio |\n|---|---|---|---|---|");
for (const [expression, body] of CASES) {
  const plain = await fastest(`S -> ${body}`);
  const extended = await fastest(
    `%extended\n${expression}`,
    expression.includes("[") ? { sets: { Clean: clean } } : {},
  );
  if (!/ [&-] /.test(expression) && extended.count !== plain.count) throw new Error(`${expression} has other pairs`);
  const [own, twin] = [extended.solveMs, plain.solveMs];
  const shown = `\`${expression.replaceAll("|", "\\|")}\``;
  console.log(markdownRow([shown, whole(extended.count), own.toFixed(1), twin.toFixed(1), (own / twin).toFixed(2)]));
}
