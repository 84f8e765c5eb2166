// Times sign-closure in both encodings, circuit, grid and dyck-reduction, each beside closure on the same query.
//   node bench/algorithms.mjs [WORD...]     only the rows whose description has every word
import { parseGraph, query } from "../dist/index.js";
import { line, twoCycles } from "../test/support/graphs.js";
import { seeded } from "./support/random.mjs";

const DYCK = "S -> S S | a S b | eps";
const SEMI_DYCK = "S -> S S | a S b | b S a | eps";
const ANBN = "S -> a S b | a b";
const NAMES = { [DYCK]: "Dyck", [SEMI_DYCK]: "semi-Dyck", [ANBN]: "anbn" };
/** A run that passes this is stopped. */
const TIMEOUT_MS = 60_000;

/** Each level is two copies of the last in a pair of brackets: Bradford's worst case. */
const nested = (length) => (length < 6 ? "ab" : `a${nested(length / 2 - 1).repeat(2)}b`);

function random(size, degree) {
  const { below } = seeded(size);
  return Array.from({ length: degree * size }, (_, edge) => [edge % size, "ab"[below(2)], below(size)]);
}

const graphs = {
  cycles: (size) => twoCycles(size / 2 + 1, size / 2),
  equal: (size) => twoCycles(size / 2, size / 2),
  nested: (size) => line(nested(size - 2)),
  sparse: (size) => random(size, 2),
  dense: (size) => random(size, 8),
};

const boolean = { algorithm: "sign-closure", encoding: "boolean" };
const agmy = { algorithm: "sign-closure", encoding: "agmy" };
const anyGrammar = ["grid", "dyck-reduction"].map((algorithm) => ({ algorithm }));
const rows = [
  ...["cycles", "nested", "sparse"].map((shape) => [shape, 1024, DYCK, [boolean, agmy]]),
  ...["cycles", "nested", "sparse"].map((shape) => [shape, 8192, DYCK, [boolean]]),
  ...[256, 512, 1024, 2048].map((size) => ["cycles", size, SEMI_DYCK, [boolean]]),
  ...["equal", "sparse"].map((shape) => [shape, 2048, SEMI_DYCK, [boolean]]),
  ...["cycles", "dense"].map((shape) => [shape, 64, ANBN, [{ algorithm: "circuit" }, ...anyGrammar]]),
];

for (const [shape, size, grammar, variants] of rows) {
  const graph = await parseGraph(graphs[shape](size));
  let expected;
  for (const options of [...variants, { algorithm: "closure" }]) {
    const description = `${shape} ${size} ${NAMES[grammar]} ${Object.values(options).join(" ")}`;
    if (!process.argv.slice(2).every((word) => description.split(" ").includes(word))) continue;
    try {
      const signal = AbortSignal.timeout(TIMEOUT_MS);
      const { count, rounds, details, solveMs } = await query(graph, grammar, { ...options, backend: "wasm", signal });
      expected ??= count;
      if (count !== expected) throw new Error(`${description} found ${count} pairs, not ${expected}`);
      console.log(
        `${description}: ${solveMs.toFixed(0)} ms, ${count} pairs, ${rounds} rounds`,
        JSON.stringify(details ?? {}),
      );
    } catch (error) {
      if (error.name !== "TimeoutError") throw error;
      console.log(`${description}: over ${TIMEOUT_MS} ms`);
    }
  }
}
