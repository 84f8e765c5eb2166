// Runs the commands that subgraph.ts declares.
import { resolve } from "node:path";
import { findSubgraph, refine, type Subgraph } from "../api/subgraph.js";
import { extensionOf } from "../formats/read/reading.js";
import { EDGE_FORMATS, type EdgeFormat, edgeObject, graphLines } from "../formats/write/edges.js";
import { CfpqError } from "../support/errors.js";
import { type AnswerFlags, answerOf, formatOf } from "./answer.js";
import { loadQuery, type QueryFlags } from "./inputs.js";
import { isStandardOutput, print } from "./output.js";
import { jsonWithList, mapped } from "./path-text.js";
import { clearProgress } from "./terminal.js";

interface EdgeFlags extends Pick<AnswerFlags, "count" | "json" | "output"> {
  readonly format?: EdgeFormat;
}

const SYNONYMS: Readonly<Record<string, string>> = { gv: "dot", ndjson: "jsonl" };

function* written(subgraph: Subgraph, loadMs: number, flags: EdgeFlags): Iterable<string> {
  const { count, backend, rounds, solveMs } = subgraph;
  const extension = extensionOf(flags.output);
  const format = flags.format ?? EDGE_FORMATS.find((name) => name === extension || name === SYNONYMS[extension]);
  if (flags.json || (!format && extension === "json")) {
    const times = { loadMs: +loadMs.toFixed(3), solveMs: +solveMs.toFixed(3) };
    const report = { count, algorithm: "closure", backend, rounds, ...times };
    yield* flags.count ? [JSON.stringify(report)] : jsonWithList(report, "edges", mapped(subgraph, edgeObject));
    yield "\n";
  } else yield* flags.count ? [`${count}\n`] : graphLines(subgraph.graph, format ?? "tsv");
}

export async function runSubgraph(
  graphFile: string,
  grammarFile: string,
  flags: QueryFlags & EdgeFlags,
): Promise<void> {
  const { graph, grammar, loadMs, options } = await loadQuery(graphFile, [grammarFile], flags);
  const subgraph = await findSubgraph(graph, grammar, options);
  clearProgress();
  await print(written(subgraph, loadMs, flags), flags.output);
}

const placeOf = (output?: string): string => (isStandardOutput(output) ? "-" : resolve(output));

export async function runRefine(
  graphFile: string,
  grammarFiles: readonly string[],
  flags: QueryFlags & AnswerFlags & { readonly subgraph?: string },
): Promise<void> {
  const { output, subgraph } = flags;
  const format = formatOf(flags);
  if (subgraph !== undefined && placeOf(subgraph) === placeOf(output))
    throw new CfpqError(
      "bad-option",
      "the pairs and the edges would go to one place; give --subgraph a file of its own",
    );
  const { graph, grammar, others, loadMs, options } = await loadQuery(graphFile, grammarFiles, flags, [
    output,
    subgraph,
  ]);
  const result = await refine(graph, [grammar, ...others], { ...options, countBy: flags.countBy });
  clearProgress();
  if (subgraph !== undefined) await print(written(result.subgraph, loadMs, { output: subgraph }), subgraph);
  await print(answerOf(result, loadMs, format, flags), output);
}
