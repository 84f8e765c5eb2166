// Graphs and grammars from the file system. Only the `cfpq/node` entry and the command line import this.
import { closeSync, createReadStream, fstatSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import type { Grammar } from "../../grammar/grammar.js";
import type { GrammarOptions } from "../../grammar/parse.js";
import type { Graph } from "../../graph/graph.js";
import { joined } from "../../support/collections.js";
import { CfpqError } from "../../support/errors.js";
import type { Chunks } from "../io/bytes.js";
import { BLOCK_BYTES } from "../io/lines.js";
import { decodeText } from "../io/text.js";
import type { GraphOptions, TextOptions } from "../options.js";
import { isEdgeFile } from "./folder.js";
import { decodeGrammar } from "./grammar-text.js";
import { parseGraph } from "./input.js";

/** In place of a path. */
export const STANDARD_INPUT = "-";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "this is a folder",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
};

export const causeOf = (error: unknown): string =>
  CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? (error as Error).message;

/** A path as messages give it. */
const shown = (path: string): string => (path === STANDARD_INPUT ? "stdin" : path);

export const fileError = (cause: unknown, path: string): CfpqError =>
  new CfpqError("bad-file", causeOf(cause), { file: shown(path), cause });

let isStandardInputTaken = false;

/** A second reader would find it empty, and say nothing. */
function takeStandardInput(): AsyncIterable<Uint8Array> {
  if (isStandardInputTaken)
    throw new Error("standard input can give one of the inputs, but not both; name a file for the other");
  isStandardInputTaken = true;
  return process.stdin;
}

/** The file is opened when its first chunk is asked for. */
export async function* chunksOfFile(path: string): Chunks {
  let descriptor: number | undefined;
  try {
    if (path === STANDARD_INPUT) return yield* takeStandardInput();
    // A pipe may keep its reader waiting, so it must not block the thread.
    if (statSync(path).isFIFO()) return yield* createReadStream(path);
    descriptor = openSync(path, "r");
    const buffer = new Uint8Array(Math.min(fstatSync(descriptor).size || BLOCK_BYTES, BLOCK_BYTES));
    for (let length = readSync(descriptor, buffer); length > 0; length = readSync(descriptor, buffer))
      yield buffer.subarray(0, length);
  } catch (cause) {
    throw fileError(cause, path);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The names in a folder, with a slash after each inner folder's. Undefined for anything but a folder. */
function namesIn(path: string): string[] | undefined {
  try {
    if (path === STANDARD_INPUT || !statSync(path).isDirectory()) return undefined;
    return readdirSync(path, { withFileTypes: true }).map((entry) => entry.name + (entry.isDirectory() ? "/" : ""));
  } catch (cause) {
    throw fileError(cause, path);
  }
}

export async function readBytes(path: string): Promise<Uint8Array> {
  const parts: Uint8Array[] = [];
  for await (const chunk of chunksOfFile(path)) parts.push(new Uint8Array(chunk));
  return joined(parts, Uint8Array);
}

/** A graph's file or folder as plain data, which `parseGraph` reads anywhere, given the same name as `file`. */
export async function readGraphContent(path: string): Promise<Uint8Array | { files: Record<string, Uint8Array> }> {
  const names = namesIn(path);
  if (!names) return readBytes(path);
  const files: [string, Uint8Array][] = [];
  for (const name of names)
    files.push([name, isEdgeFile(name) ? await readBytes(`${path}/${name}`) : new Uint8Array()]);
  return { files: Object.fromEntries(files) };
}

/** A file's text, in whatever encoding, and unpacked if it is gzip. */
export const readText = (path: string, options?: TextOptions): Promise<string> =>
  decodeText(chunksOfFile(path), { file: shown(path), ...options });

/**
 * Reads a file, a folder with one file for each label, or standard input for `"-"`.
 * @throws {CfpqError} as `parseGraph` does.
 */
export async function readGraph(path: string, options?: GraphOptions): Promise<Graph> {
  const files = namesIn(path)?.map((name) => [name, chunksOfFile(`${path}/${name}`)]);
  return parseGraph(files ? { files: Object.fromEntries(files) } : chunksOfFile(path), {
    file: shown(path),
    ...options,
  });
}

/** @throws {CfpqError} `bad-file`, `bad-grammar` or `limit`. */
export const readGrammar = (path: string, options?: GrammarOptions & TextOptions): Promise<Grammar> =>
  decodeGrammar(chunksOfFile(path), { file: shown(path), ...options });
