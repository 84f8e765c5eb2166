import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { CfpqError, type ErrorCode, typed } from "../support/errors.js";
import { claimProcess } from "../support/own-process.js";
import { tuneV8 } from "../support/v8-tuning.js";
import { FAILED, openStandardOutput } from "./standard-output.js";
import { clearProgress } from "./terminal.js";
import { checkValues } from "./usage.js";

/** In the order of the help. A run loads only the command that it names, since loading the others would slow every start. */
const COMMANDS: readonly [names: readonly string[], load: () => Promise<{ addCommands(program: Command): void }>][] = [
  [["query"], () => import("./query.js")],
  [["path", "paths", "distances", "forest"], () => import("./paths.js")],
  [["subgraph", "refine"], () => import("./subgraph.js")],
  [["explain"], () => import("./explain.js")],
  [["index", "ask", "update"], () => import("./indexes/commands.js")],
  [["batch"], () => import("./batch.js")],
  [["worker"], () => import("./worker.js")],
  [["reduce"], () => import("./reduce.js")],
  [["census"], () => import("./census.js")],
  [["doctor"], () => import("./doctor.js")],
];

const BAD_INPUT = 2;
const FAILURES: readonly ErrorCode[] = ["out-of-memory", "limit", "unavailable", "device"];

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
  .configureOutput({
    writeOut: (text) => openStandardOutput().write(text),
    outputError: (message, write) => write(message.replace(/^error:/, "cfpq:")),
  })
  .hook("preAction", (_, command) => checkValues(command, process.argv))
  .hook("preAction", tuneV8)
  .exitOverride();

async function main(): Promise<void> {
  claimProcess();
  const named = COMMANDS.filter(([names]) => names.includes(process.argv[2]));
  for (const [, load] of named.length > 0 ? named : COMMANDS) (await load()).addCommands(program);
  await program.parseAsync();
}

main().catch((thrown: unknown) => {
  clearProgress();
  const error = typed(thrown);
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : BAD_INPUT;
  else if (error instanceof CfpqError) {
    process.stderr.write(`cfpq: ${error.message}\n`);
    process.exitCode = FAILURES.includes(error.code) ? FAILED : BAD_INPUT;
  } else failInternally(error);
});
