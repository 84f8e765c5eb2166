import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Command } from "commander";
import type { DyckReduction } from "../api/reduction.js";
import { causeOf } from "../formats/read/files.js";
import { tableCell } from "../formats/write/pairs.js";
import { CfpqError } from "../support/errors.js";
import { type EndpointFlags, endpointFiles, endpointOptions, withAvoid } from "./endpoints.js";
import { type InputFlags, loadInputs, withInputs } from "./inputs.js";
import { checkOutput, print } from "./output.js";
import { clearProgress, terminalWatch } from "./terminal.js";

interface Flags extends InputFlags, EndpointFlags {
  readonly manyKinds?: boolean;
}

const FILES: Readonly<Record<string, (reduction: DyckReduction) => Iterable<string>>> = {
  *"dyck-graph.txt"({ edges }) {
    for (const [from, label, to] of edges) yield `${from} ${to} ${label}\n`;
  },
  "dyck-grammar.cfg": ({ grammar }) => [grammar],
  *"dyck-vertices.tsv"({ vertices }) {
    yield "name\tfrom\tto\n";
    for (const [vertex, name] of vertices.entries())
      yield `${tableCell(name)}\t${vertices.length + vertex}\t${vertex}\n`;
  },
};

async function run(graphFile: string, grammarFile: string, folder: string, flags: Flags): Promise<void> {
  const { graph, grammar } = await loadInputs(graphFile, grammarFile, flags);
  try {
    mkdirSync(folder, { recursive: true });
  } catch (cause) {
    throw new CfpqError("bad-file", `cannot make this folder: ${causeOf(cause)}`, { file: folder, cause });
  }
  for (const name of Object.keys(FILES))
    checkOutput(join(folder, name), [graphFile, grammarFile, ...endpointFiles(flags)]);
  const { reduceToDyck } = await import("../api/reduction.js");
  const reduction = await reduceToDyck(graph, grammar, {
    ...(await endpointOptions(flags)),
    manyKinds: flags.manyKinds,
    ...terminalWatch(),
  });
  clearProgress();
  for (const [name, write] of Object.entries(FILES)) await print(write(reduction), join(folder, name));
}

export function addCommands(program: Command): void {
  withAvoid(withInputs(program.command("reduce")))
    .description("turn a query into a Dyck query with two kinds of bracket")
    .argument("<folder>", `where to write ${Object.keys(FILES).join(", ")}`)
    .option("--many-kinds", "keep a kind of bracket for each nonterminal")
    .action(run);
}
