import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { CfpqError, type ErrorCode, typed } from "../support/errors.js";
import { tuneV8 } from "../support/v8-tuning.js";
import { addBatch } from "./batch.js";
import { addCensus } from "./census.js";
import { addDoctor } from "./doctor.js";
import { addExplain } from "./explain.js";
import { addIndexes } from "./indexes/commands.js";
import { addPaths } from "./paths.js";
import { addQuery } from "./query.js";
import { addReduce } from "./reduce.js";
import { guardStandardOutput } from "./standard-output.js";
import { addSubgraph } from "./subgraph.js";
import { clearProgress } from "./terminal.js";
import { checkValues } from "./usage.js";
import { addWorker } from "./worker.js";

const BAD_INPUT = 2;
const FAILED = 3;
const FAILURES: readonly ErrorCode[] = ["out-of-memory", "limit", "unavailable", "device"];

guardStandardOutput((error) => {
  // A reader such as `head` may leave before the output ends.
  if (error.code !== "EPIPE") process.stderr.write(`cfpq: cannot write the output: ${error.message}\n`);
  process.exit(error.code === "EPIPE" ? 0 : FAILED);
});

function failInternally(error: unknown): void {
  console.error("cfpq: internal error; please report it\n", error);
  process.exitCode = FAILED;
}

// Node would exit with 1, which means "no such path". A failed write to standard error ends here too.
process.on("uncaughtException", (error) => {
  failInternally(error);
  process.exit();
});

const program = new Command("cfpq")
  .description("Which vertices of a labelled graph are joined by a path that spells a word of a grammar?")
  .version(manifest.version)
  .enablePositionalOptions()
  .configureOutput({ outputError: (message, write) => write(message.replace(/^error:/, "cfpq:")) })
  .hook("preAction", (_, command) => checkValues(command, process.argv))
  .hook("preAction", tuneV8)
  .exitOverride();
addQuery(program);
addPaths(program);
addSubgraph(program);
addExplain(program);
addIndexes(program);
addBatch(program);
addWorker(program);
addReduce(program);
addCensus(program);
addDoctor(program);

program.parseAsync().catch((thrown: unknown) => {
  clearProgress();
  const error = typed(thrown);
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  else if (error instanceof CfpqError) {
    process.stderr.write(`cfpq: ${error.message}\n`);
    process.exitCode = FAILURES.includes(error.code) ? FAILED : BAD_INPUT;
  } else failInternally(error);
});
