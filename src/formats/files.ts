// Graphs and grammars from the file system. Only the `cfpq/node` entry and the command line import this.
import { closeSync, createReadStream, fstatSync, openSync, readSync } from "node:fs";
import type { Grammar } from "../grammar/grammar.js";
import { type GrammarOptions, parseGrammar } from "../grammar/parse.js";
import type { Graph } from "../graph/graph.js";
import { CfpqError } from "../support/errors.js";
import type { Chunks } from "./bytes.js";
import { parseGraph } from "./input.js";
import type { GraphOptions, TextOptions } from "./options.js";
import { BLOCK_BYTES, decodeText } from "./text.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  EISDIR: "this is a folder",
  EACCES: "permission denied",
};

export function fileError(cause: unknown, file: string): CfpqError {
  const { code = "", message } = cause as NodeJS.ErrnoException;
  return new CfpqError("bad-file", CAUSES[code] ?? message, { file, cause });
}

/** The file is opened when its first chunk is asked for. */
async function* chunksOfFile(file: string): Chunks {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    if (fstatSync(descriptor).isFIFO()) return yield* createReadStream(file, { fd: descriptor, autoClose: false });
    const buffer = new Uint8Array(BLOCK_BYTES);
    for (let length = readSync(descriptor, buffer); length > 0; length = readSync(descriptor, buffer))
      yield buffer.subarray(0, length);
  } catch (cause) {
    throw fileError(cause, file);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export const readText = (file: string, options?: TextOptions): Promise<string> =>
  decodeText(chunksOfFile(file), { file, ...options });

export const readGraph = async (file: string, options?: GraphOptions): Promise<Graph> =>
  parseGraph(chunksOfFile(file), { file, ...options });

export const readGrammar = async (file: string, options?: GrammarOptions): Promise<Grammar> =>
  parseGrammar(await readText(file), { file, ...options });
