import type { Command } from "commander";
import type { Failure, Finding } from "../json-schema/census.js";
import { CfpqError } from "../support/errors.js";
import { print } from "./output.js";
import { warn } from "./terminal.js";

const SOME_FAILED = 1;

interface Flags {
  readonly json?: boolean;
  readonly each?: boolean;
  readonly charset?: string;
}

async function run(paths: string[], { json, each, charset }: Flags): Promise<void> {
  const { schemasIn } = await import("../formats/read/schema-files.js");
  const { examine, summarise } = await import("../json-schema/census.js");
  const { printSummary } = await import("../json-schema/print-census.js");
  const outcomes: (Finding | Failure)[] = [];
  for await (const entry of schemasIn(paths, { charset, onWarning: warn })) {
    const outcome = examine(entry);
    outcomes.push(outcome);
    if (each) await print([`${JSON.stringify(outcome)}\n`]);
    else if ("error" in outcome) warn(outcome.error);
  }
  const summary = summarise(outcomes);
  if (outcomes.length === 0)
    throw new CfpqError(
      "bad-file",
      "no schemas found; a folder is searched for .json and .jsonl files, gzipped or not",
    );
  if (summary.schemas === 0) throw new CfpqError("bad-grammar", "no schema could be converted");
  if (!each) await print([json ? `${JSON.stringify(summary)}\n` : printSummary(summary)]);
  if (summary.failed > 0) process.exitCode = SOME_FAILED;
}

export function addCommands(program: Command): void {
  program
    .command("census")
    .description("count the grammar classes of JSON Schemas")
    .argument("<schemas...>", "schema files, .jsonl files with one a line, or folders of them; any may be gzipped")
    .option("--json", "print the counts as one JSON object")
    .option("--each", "print a line of JSON for each schema, and no counts")
    .option("--charset <name>", "the encoding of files that have no byte-order mark")
    .action(run);
}
