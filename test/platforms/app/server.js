// What a server does with both entries. It runs as it is and from bundles, so it has no await at its top level.
import { CfpqError, query } from "cfpq";
import { batch, readGrammar, readGraph } from "cfpq/node";
import { checks } from "./checks.js";

async function main() {
  const outcomes = { warnings: [] };
  for (const name of process.argv.slice(2)) outcomes[name] = await checks[name]();
  outcomes.pairs = [...(await query(await readGraph("graph.txt"), await readGrammar("grammar.cfg")))];
  const jobs = [{ id: 1, graph: { file: "graph.txt" }, grammar: { file: "grammar.cfg" }, count: true }];
  const onWarning = (warning) => outcomes.warnings.push(warning);
  for await (const { count } of batch(jobs, { workers: 2, onWarning })) outcomes.batch = count;
  // The project has no BullMQ, so no connection is ever tried.
  const fault = await batch(jobs, { redis: "redis://cache.invalid" })
    .next()
    .catch((error) => error);
  outcomes.redis = fault instanceof CfpqError && fault.message;
  console.log(JSON.stringify(outcomes));
}

main();
