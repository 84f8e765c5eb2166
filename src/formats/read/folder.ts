// A folder with one file for each label, which is the file's name without its extension.
import type { EdgeSink } from "../../graph/assemble.js";
import { GraphBuilder } from "../../graph/builder.js";
import { CfpqError, listFirst } from "../../support/errors.js";
import type { Content } from "../io/bytes.js";
import { BINARY_TABLES } from "../io/charset.js";
import { TextReader } from "../io/text.js";
import { warnAt } from "../options.js";
import { isRdf, readEdges } from "./content.js";
import { formatOf } from "./detect.js";
import { columnsByFile } from "./folder/file-columns.js";
import { type FactsSample, warnOfIndexColumns } from "./folder/index-column.js";
import { readNodeList } from "./folder/node-list.js";
import { firstLinesOf, shapeOf } from "./folder/shape.js";
import { extensionOf, labelOfFile, type Reading } from "./reading.js";
import { Loader } from "./table/loader.js";
import { isFactsFile } from "./table/sample.js";

/** A folder's files, by name. */
export interface Folder {
  readonly files: Readonly<Record<string, Content>>;
}

const EDGE_FILE = /^[^.]+$|\.(?:csv|tsv|txt|facts|mtx|edges|edgelist|el|g|jsonl?)$/i;
const ABOUT_THE_FOLDER =
  /^(?:\.|~\$|(?:readme|licen[cs]e|notice|copying)(?:\.(?:md|txt|rst))?$|thumbs\.db$|desktop\.ini$|_SUCCESS$)/i;
const SHOWN_NAMES = 5;

export const isEdgeFile = (name: string): boolean =>
  !name.endsWith("/") && !ABOUT_THE_FOLDER.test(name) && EDGE_FILE.test(name.replace(/\.gz$/i, ""));

function listed(names: readonly string[]): string {
  const binary = names.find((name) => BINARY_TABLES.has(extensionOf(name)));
  const hint = binary === undefined ? "" : `; ${binary} is ${BINARY_TABLES.get(extensionOf(binary))}`;
  return listFirst(names, SHOWN_NAMES) + hint;
}

class FolderReader {
  readonly sink = Loader.open() ?? new GraphBuilder();
  readonly leftOut: string[] = [];
  readCount = 0;
  readonly #facts: FactsSample[] = [];
  /** These stay open until all edges are read. */
  readonly #nodeLists: { readonly text: TextReader; readonly reading: Reading }[] = [];

  async readFile(name: string, content: Content, reading: Reading & { label: string }): Promise<void> {
    const text = new TextReader(content, reading);
    try {
      await this.#read(name, text, reading);
    } catch (error) {
      // Facts hold a program's string constants, in whatever bytes they have.
      const isNotText = error instanceof CfpqError && error.code === "bad-file" && error.line !== undefined;
      if (!isNotText || !isFactsFile(name) || !reading.isUnwalked(reading.label)) throw error;
      reading.onWarning?.(`${error.message}; the grammar does not walk this file, so the rest of it is left out`);
    } finally {
      if (this.#nodeLists.at(-1)?.text !== text) await text.close();
    }
  }

  async finish(): Promise<void> {
    warnOfIndexColumns(this.#facts, this.sink);
    for (const { text, reading } of this.#nodeLists)
      await readNodeList(text, this.sink, reading).catch((error) => {
        if (reading.keepVertices || !(error instanceof CfpqError)) throw error;
        reading.onWarning?.(`${error.message}; the rest of this list of nodes is left out`);
      });
  }

  async close(): Promise<void> {
    for (const { text } of this.#nodeLists) await text.close();
  }

  async #read(name: string, text: TextReader, reading: Reading & { label: string }): Promise<void> {
    const start = await text.peek();
    const format = reading.format ?? formatOf(start, name);
    if (isRdf(format))
      throw new CfpqError("bad-graph", "RDF is not read from a folder; name the file itself", { file: reading.file });
    const lines = format === "table" ? firstLinesOf(start) : [];
    const shape = shapeOf(lines, reading.label, reading);
    if (shape === "other" || (shape === "node table" && !reading.keepVertices)) this.leftOut.push(name);
    else if (shape !== "edges" && reading.needsDeclared()) this.#nodeLists.push({ text, reading });
    if (shape !== "edges") return;
    this.readCount++;
    if (isFactsFile(name)) this.#facts.push({ lines, reading });
    await readEdges(text, format, this.sink, reading);
  }
}

export async function readFolder({ files }: Folder, reading: Reading): Promise<EdgeSink> {
  const { file } = reading;
  const path = file?.replace(/[/\\]?$/, "/") ?? "";
  const names = Object.keys(files).sort();
  const ownColumns = columnsByFile(names.filter(isEdgeFile), reading);
  const folder = new FolderReader();
  try {
    for (const name of names) {
      const label = labelOfFile(name);
      const asked = { ...(ownColumns.get(name) ?? reading.asked), isFileLabel: () => reading.isTerminal(label) };
      const inner = { ...reading, asked, file: path + name, label, isInFolder: true };
      if (isEdgeFile(name)) await folder.readFile(name, files[name], inner);
      else if (!ABOUT_THE_FOLDER.test(name)) folder.leftOut.push(name);
    }
    await folder.finish();
  } finally {
    await folder.close();
  }
  const leftOut = listed(folder.leftOut);
  if (folder.readCount === 0) {
    const message = `the folder holds no file of edges, such as LABEL.csv, LABEL.facts or LABEL.mtx${leftOut && `, only ${leftOut}`}`;
    throw new CfpqError("bad-graph", message, { file });
  }
  if (leftOut) warnAt(reading, `left out, as not files of edges: ${leftOut}`);
  return folder.sink;
}
