// What the first lines of a folder's table show it to be.
import { hasArrow } from "../../../grammar/tokens.js";
import { filledLines } from "../../io/text.js";
import type { Reading } from "../reading.js";
import { namedColumns } from "../table/column-names.js";
import { isFactsFile } from "../table/sample.js";

const NODE_LIST = /^(?:all_?)?(?:nodes?|vertices|vertex)(?:_?(?:list|map|mapping|names|ids))?$/i;
/** The first name in the header of a table of nodes. */
export const NODE_KEY = /^id$|:ID(?:\(.*\))?$/i;
/** This many characters show the shape of a file. */
const SAMPLE_LENGTH = 4096;
/** Soufflé's names may hold anything but a tab. An edge has two, and perhaps a number. */
const FACT_OF_EDGE = /^(?:[^\t]*\t[^\t]*(?:\t-?[\d.]+)?|\d+ \d+(?: \d+)?)$/;

/** A list of nodes says so by its name, and a table of nodes by its header. */
export type Shape = "edges" | "node list" | "node table" | "other";

/** A text's first lines, but for comments, and for a last one that is cut short. */
export function firstLinesOf(text: string): string[] {
  const lines = filledLines(text.slice(0, SAMPLE_LENGTH), 1).map((line) => line.text.trim());
  if (text.length > SAMPLE_LENGTH && lines.length > 1) lines.pop();
  return lines.filter((line) => !line.startsWith("#"));
}

function isFactOfEdge(line: string, { asked: { order } }: Reading): boolean {
  if (!order) return FACT_OF_EDGE.test(line);
  const arity = line.split("\t").length;
  return arity >= order.needed && arity <= order.width;
}

function shapeOfLines(lines: readonly string[], names: readonly string[], reading: Reading): Shape {
  if (reading.delimiter !== undefined) return "edges";
  if (isFactsFile(reading.file)) return lines.some((line) => isFactOfEdge(line, reading)) ? "edges" : "other";
  // A line that ends inside quotes is not a whole row.
  if (!lines.some((line) => /[\s,;|]/.test(line) || line.split('"').length % 2 === 0)) return "other";
  if (reading.asked.order) return "edges";
  if (NODE_KEY.test(names[0])) return "node table";
  return names.length > 2 && hasArrow(`${names[0]} ${names[1]}`) ? "other" : "edges";
}

export function shapeOf(lines: readonly string[], label: string, reading: Reading): Shape {
  if (lines.length === 0) return "edges";
  const names = lines[0].replaceAll('"', "").split(/[\s,;|]+/);
  const shape = NODE_LIST.test(label) ? "node list" : shapeOfLines(lines, names, reading);
  if (shape === "edges" || (shape === "node list" && names.length === 1)) return shape;
  // A file that the grammar needs is read, so that its fault is reported.
  return namedColumns(names, reading.asked) || reading.isTerminal(label) ? "edges" : shape;
}
