// The schemas in files and folders: one to a .json file, or one to a line of a .jsonl file, gzipped or not.
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Entry } from "../../json-schema/census.js";
import { isObject } from "../../json-schema/document.js";
import { parseSchemaText } from "../../json-schema/parse.js";
import { CfpqError } from "../../support/errors.js";
import { filledLines, TextReader } from "../io/text.js";
import type { TextOptions } from "../options.js";
import { causeOf, chunksOfFile, readText, STANDARD_INPUT } from "./files.js";

const SCHEMA_FILE = /\.(json|jsonl|ndjson)(\.gz)?$/i;
const LINES_FILE = /\.(jsonl|ndjson)(\.gz)?$/i;

/** Links to folders are not followed, because they can form cycles. */
function filesUnder(path: string): string[] {
  try {
    if (path === STANDARD_INPUT || !statSync(path).isDirectory()) return [path];
    const [folders, files] = [[path], [] as string[]];
    for (const folder of folders)
      for (const entry of readdirSync(folder, { withFileTypes: true }))
        if (entry.isDirectory()) folders.push(join(folder, entry.name));
        else if (SCHEMA_FILE.test(entry.name)) files.push(join(folder, entry.name));
    return files.sort();
  } catch (cause) {
    throw new CfpqError("bad-file", causeOf(cause), { file: path, cause });
  }
}

function asEntry(error: unknown, set: string, name: string): Entry {
  if (error instanceof CfpqError) return { set, name, schema: error };
  throw error;
}

/** A line is a schema, or a record that holds one under `schema`. */
function entryOfLine(text: string, set: string, file: string, line: number): Entry {
  const name = `${file}:${line}`;
  try {
    const record = parseSchemaText(text, { file, line });
    if (!isObject(record) || record.schema === undefined || record.$schema || record.type || record.properties)
      return { set, name, schema: record };
    return {
      set: typeof record.set === "string" ? record.set : set,
      name: typeof record.name === "string" ? record.name : name,
      schema: typeof record.schema === "string" ? parseSchemaText(record.schema, { file, line }) : record.schema,
    };
  } catch (error) {
    return asEntry(error, set, name);
  }
}

async function* entriesOfLines(file: string, set: string, options: TextOptions): AsyncIterable<Entry> {
  const reader = new TextReader(chunksOfFile(file), { ...options, file });
  try {
    for (let block = await reader.read(); block; block = await reader.read())
      for (const { text, line } of filledLines(block.text, reader.line)) yield entryOfLine(text, set, file, line);
  } finally {
    await reader.close();
  }
}

/** A damaged file or line is an entry too, so that it does not hide the others. */
export async function* schemasIn(paths: readonly string[], options: TextOptions): AsyncIterable<Entry> {
  const found = paths.map((path) => ({ path, files: filesUnder(path) }));
  for (const { path, files } of found)
    for (const file of files) {
      const set = file === path && !LINES_FILE.test(file) ? "files" : path;
      try {
        if (LINES_FILE.test(file)) yield* entriesOfLines(file, set, options);
        else yield { set, name: file, schema: parseSchemaText(await readText(file, options), { file }) };
      } catch (error) {
        yield asEntry(error, set, file);
      }
    }
}
