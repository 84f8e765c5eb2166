// `cfpq index` and `cfpq update`, the commands that write an index.
import { statSync } from "node:fs";
import { heldOf, Result } from "../../api/result.js";
import type { GraphInput } from "../../formats/read/input.js";
import type { Grammar } from "../../grammar/grammar.js";
import { indexOf, solveIndex } from "../../indexes/build.js";
import type { ChangedPairs, Changes } from "../../indexes/changes.js";
import { writeIndex } from "../../indexes/file/write.js";
import { type SolverOptions, solverOptionsOf } from "../../indexes/options.js";
import { CfpqError } from "../../support/errors.js";
import { type AnswerFlags, answerOf, formatOf } from "../answer.js";
import { endpointFiles } from "../endpoints.js";
import { type InputFlags, loadGraph, loadInputs, rethrowWithFlags } from "../inputs.js";
import { checkOutput, isStandardOutput, print } from "../output.js";
import { clearProgress, terminalWatch } from "../terminal.js";
import { withLock } from "./lock.js";
import { withIndexFile } from "./open.js";

interface UpdateFlags extends InputFlags, SolverOptions, AnswerFlags {
  readonly insert?: readonly string[];
  readonly delete?: readonly string[];
}

function checkTarget(file: string, inputs: readonly string[]): void {
  if (/\.gz$/i.test(file))
    throw new CfpqError("bad-file", "an index is read a page at a time, so it cannot be gzipped; choose another name", {
      file,
    });
  checkOutput(file, inputs);
}

/** Whether it is neither a file nor a name for a new one. */
const isStream = (file: string): boolean =>
  isStandardOutput(file) || statSync(file, { throwIfNoEntry: false })?.isFile() === false;

export async function index(
  graphFile: string,
  grammarFile: string,
  file: string,
  flags: InputFlags & SolverOptions,
): Promise<void> {
  checkTarget(file, [graphFile, grammarFile, ...endpointFiles(flags)]);
  const { graph, grammar, sets } = await loadInputs(graphFile, grammarFile, flags);
  const { keepVertices, ignoreUnknown } = flags;
  const options = { ...solverOptionsOf(flags), ...terminalWatch(), sets, keepVertices, ignoreUnknown };
  const { snapshot } = await solveIndex(graph, grammar, options);
  clearProgress();
  const write = (): Promise<void> => print([writeIndex(snapshot)], file);
  await (isStream(file) ? write() : withLock(file, write));
}

async function edgesIn(
  files: readonly string[] = [],
  grammar: Grammar,
  flags: InputFlags,
): Promise<GraphInput | undefined> {
  const graphs = [];
  for (const file of files) graphs.push(await loadGraph(file, grammar, flags).catch(rethrowWithFlags));
  return graphs.length > 1 ? graphs.flatMap((graph) => [...graph.edges()]) : graphs[0];
}

/** The changes as the two relations `added` and `removed`, so that they are printed as any relations are. */
function resultOf({ added, removed }: Changes, grammar: Grammar, report: Result, { countBy }: AnswerFlags): Result {
  const [first, second] = [added, removed].map((pairs) => {
    const { graph, relation } = (pairs as ChangedPairs).numbered;
    return new Result(heldOf({ graph, grammar }, relation, countBy), report);
  });
  return new Result(first.held, { ...first, relations: { added: first, removed: second } });
}

export async function update(file: string, flags: UpdateFlags): Promise<void> {
  const began = performance.now();
  const edgeFiles = [...(flags.delete ?? []), ...(flags.insert ?? [])];
  if (edgeFiles.length === 0)
    throw new CfpqError("bad-option", "give --insert, --delete or both, with a file of edges");
  const format = formatOf(flags);
  if (format === "mtx") throw new CfpqError("bad-option", "mtx holds one relation; choose tsv, csv or jsonl");
  checkOutput(flags.output, [file, ...edgeFiles]);
  checkTarget(file, edgeFiles);
  if (isStream(file)) throw new CfpqError("bad-file", "an update replaces its index, so that must be a file", { file });
  // The edges may be slow to come, so they are read before the lock is taken.
  const grammar = await withIndexFile(file, (opened) => opened.grammar());
  const edits = {
    delete: await edgesIn(flags.delete, grammar, flags),
    insert: await edgesIn(flags.insert, grammar, flags),
  };
  const result = await withLock(file, async () => {
    const index = await withIndexFile(file, (opened) => indexOf(opened, flags));
    const changes = await index.update(edits, terminalWatch());
    clearProgress();
    await print([await index.save()], file);
    return resultOf(changes, grammar, index, flags);
  });
  await print(answerOf(result, performance.now() - began - result.solveMs, format, flags), flags.output);
}
