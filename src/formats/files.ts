// Graphs and grammars from the file system. Only the `cfpq/node` entry and the command line import this.
import { readFile } from "node:fs/promises";
import type { Grammar } from "../grammar/grammar.js";
import { type GrammarOptions, parseGrammar } from "../grammar/parse.js";
import type { Graph } from "../graph/graph.js";
import { CfpqError } from "../support/errors.js";
import { type GraphOptions, parseGraph } from "./input.js";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  EISDIR: "this is a folder",
  EACCES: "permission denied",
};

export async function readText(file: string): Promise<string> {
  try {
    return await readFile(file, "utf8");
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new CfpqError("bad-file", CAUSES[code] ?? message, { file, cause });
  }
}

export const readGraph = async (file: string, options?: GraphOptions): Promise<Graph> =>
  parseGraph(await readText(file), { file, ...options });

export const readGrammar = async (file: string, options?: GrammarOptions): Promise<Grammar> =>
  parseGrammar(await readText(file), { file, ...options });
