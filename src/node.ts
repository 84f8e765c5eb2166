// `cfpq/node`: the part of the public interface that needs a file system. It works in Node and Deno.
import { fileURLToPath } from "node:url";
import * as accepted from "./api/accepted.js";
import { type Jobs, type Outcome, outcomesOf } from "./batch/batch.js";
import { openExecutor, type PoolOptions } from "./batch/node/executor.js";
import type { GraphOptions, TextOptions } from "./formats/options.js";
import * as files from "./formats/read/files.js";
import type { Grammar } from "./grammar/grammar.js";
import type { GrammarOptions } from "./grammar/parse.js";
import type { Graph } from "./graph/graph.js";
import { checked, type Kinds, kind, wholeNumber, wrongValue } from "./support/options.js";

export type { PoolOptions as BatchOptions };

const POOL: Kinds<PoolOptions> = {
  ...accepted.BATCH,
  workers: wholeNumber(1),
  redis: kind("a Redis's URL, as a string", (value) => typeof value === "string"),
};

function pathOf(file: string | URL): string {
  if (typeof file === "string") return file;
  if (file instanceof URL && file.protocol === "file:") return fileURLToPath(file);
  throw wrongValue("the file to read", "a path or a file: URL", file);
}

/**
 * Reads a file, a folder with one file for each label, or standard input for `"-"`.
 * @throws {CfpqError} as `parseGraph` does.
 */
export const readGraph = async (file: string | URL, options?: GraphOptions): Promise<Graph> =>
  files.readGraph(pathOf(file), checked(options, accepted.GRAPH, { name: "readGraph" }));

/**
 * Reads a grammar or a JSON Schema from a file, or from standard input for `"-"`.
 * @throws {CfpqError} `bad-file`, `bad-grammar` or `limit`.
 */
export const readGrammar = async (file: string | URL, options?: GrammarOptions & TextOptions): Promise<Grammar> =>
  files.readGrammar(pathOf(file), checked(options, accepted.GRAMMAR_FILE, { name: "readGrammar" }));

/** Runs jobs on a pool of workers, and yields one outcome for each, in their order. */
export async function* batch(jobs: Jobs, options?: PoolOptions): AsyncGenerator<Outcome, void> {
  const settings = checked(options, POOL, { name: "batch" });
  yield* outcomesOf(jobs, () => openExecutor(settings), settings);
}
