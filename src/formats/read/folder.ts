// A folder with one file for each label, which is the file's name without its extension.
import { hasArrow } from "../../grammar/tokens.js";
import type { EdgeSink } from "../../graph/assemble.js";
import { GraphBuilder } from "../../graph/builder.js";
import { CfpqError, located } from "../../support/errors.js";
import type { Content } from "../io/bytes.js";
import { filledLines, withText } from "../io/text.js";
import { isRdf, readEdges } from "./content.js";
import { formatOf } from "./detect.js";
import { labelOfFile, type Reading } from "./reading.js";
import { namedColumns } from "./table/column-names.js";
import { Loader } from "./table/loader.js";
import { isFactsFile } from "./table/sample.js";

/** A folder's files, by name. */
export interface Folder {
  readonly files: Readonly<Record<string, Content>>;
}

const EDGE_FILE = /^[^.]+$|\.(?:csv|tsv|txt|facts|mtx|edges|edgelist|el|g|jsonl?)$/i;
const ABOUT_THE_FOLDER =
  /^(?:\.|~\$|(?:readme|licen[cs]e|notice|copying)(?:\.(?:md|txt|rst))?$|thumbs\.db$|desktop\.ini$)/i;
const NODE_LIST = /^(?:all_?)?(?:nodes?|vertices|vertex)(?:_?(?:list|map|mapping|names|ids))?$/i;
/** The first name in the header of a table of nodes. */
const NODE_KEY = /^id$|:ID(?:\(.*\))?$/i;
/** This many characters show the shape of a file. */
const SAMPLE_LENGTH = 4096;

export const isEdgeFile = (name: string): boolean =>
  !name.endsWith("/") && !ABOUT_THE_FOLDER.test(name) && EDGE_FILE.test(name.replace(/\.gz$/i, ""));

/** Soufflé's names may hold anything but a tab. An edge has two, and perhaps a number. */
const FACT_OF_EDGE = /^(?:[^\t]*\t[^\t]*(?:\t-?[\d.]+)?|\d+ \d+(?: \d+)?)$/;

/** Whether a table's first lines have some other shape than that of edges. */
function isMisshapen(lines: readonly string[], names: readonly string[], { file, asked, delimiter }: Reading): boolean {
  if (delimiter !== undefined) return false;
  if (isFactsFile(file))
    return asked.order ? !lines.some((line) => line.includes("\t")) : !lines.some((line) => FACT_OF_EDGE.test(line));
  // A line that ends inside quotes is not a whole row.
  if (!lines.some((line) => /[\s,;|]/.test(line) || line.split('"').length % 2 === 0)) return true;
  return !asked.order && (NODE_KEY.test(names[0]) || (names.length > 2 && hasArrow(`${names[0]} ${names[1]}`)));
}

/** Why a table is not one of edges, if it is not: its name says that it lists nodes, or its shape is wrong. */
function whyLeftOut(text: string, label: string, reading: Reading): "name" | "shape" | undefined {
  const lines = filledLines(text.slice(0, SAMPLE_LENGTH), 1)
    .map((line) => line.text.trim())
    .filter((line) => !line.startsWith("#"));
  if (lines.length === 0) return undefined;
  const names = lines[0].replaceAll('"', "").split(/[\s,;|]+/);
  const sign = NODE_LIST.test(label) ? "name" : isMisshapen(lines, names, reading) ? "shape" : undefined;
  if (!sign || (sign === "name" && names.length === 1)) return sign;
  // A file that the grammar needs is read, so that its fault is reported.
  return namedColumns(names, reading.asked) || reading.isTerminal(label) ? undefined : sign;
}

export async function readFolder({ files }: Folder, reading: Reading): Promise<EdgeSink> {
  const sink = Loader.open() ?? new GraphBuilder();
  const folder = reading.file?.replace(/[/\\]?$/, "/") ?? "";
  const leftOut: string[] = [];
  let readCount = 0;
  for (const name of Object.keys(files).sort()) {
    if (!isEdgeFile(name)) {
      if (!ABOUT_THE_FOLDER.test(name)) leftOut.push(name);
      continue;
    }
    const label = labelOfFile(name);
    const asked = { ...reading.asked, isFileLabel: () => reading.isTerminal(label) };
    const inner = { ...reading, asked, file: folder + name, label };
    await withText(files[name], inner, async (text) => {
      const start = await text.peek();
      const format = reading.format ?? formatOf(start, name);
      const sign = format === "table" ? whyLeftOut(start, label, inner) : undefined;
      if (sign === "shape") leftOut.push(name);
      if (sign) return;
      if (isRdf(format))
        throw new CfpqError("bad-graph", "RDF is not read from a folder; name the file itself", { file: inner.file });
      readCount++;
      await readEdges(text, format, sink, inner);
    });
  }
  const listed = `${leftOut.slice(0, 5).join(", ")}${leftOut.length > 5 ? ` and ${leftOut.length - 5} more` : ""}`;
  if (readCount === 0) {
    const message = `the folder holds no file of edges, such as LABEL.csv, LABEL.facts or LABEL.mtx${listed && `, only ${listed}`}`;
    throw new CfpqError("bad-graph", message, { file: reading.file });
  }
  if (listed) reading.onWarning?.(located(`left out, as not files of edges: ${listed}`, { file: reading.file }));
  return sink;
}
