import type { Grammar } from "../grammar/grammar.js";
import { located } from "../support/errors.js";

export const GRAPH_FORMATS = ["table", "json", "mtx", "turtle", "rdfxml", "dot", "graphml"] as const;
export type GraphFormat = (typeof GRAPH_FORMATS)[number];

/** How bytes become text. */
export interface TextOptions {
  /** The encoding of bytes that have no byte-order mark, such as `"windows-1251"`. By default UTF-8. */
  readonly charset?: string;
  /** The file's name, for messages. It also gives the label of edges that name none. */
  readonly file?: string;
  /** Stops the reading, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Told of each guess that could be wrong, such as a code page. */
  readonly onWarning?: (message: string) => void;
}

/** Each option overrides what would be detected. */
export interface GraphOptions extends TextOptions {
  readonly format?: GraphFormat;
  /** The columns by order, such as `"from,label,to"` with `-` for one to skip, or by name: `"from=caller,to=callee"`. */
  readonly columns?: string;
  /** The label of edges that have none, such as `[from, to]` or the rows of a table of two columns. */
  readonly label?: string;
  /** The columns of single files of a folder: `{ Load: "from,index,to" }`, or `["Load:from,index,to"]`. */
  readonly fileColumns?: Readonly<Record<string, string>> | readonly string[];
  /** Vertices that the input declares, by a list of nodes or a matrix's size, count even if they are in no edge. */
  readonly keepVertices?: boolean;
  /** What separates a table's columns: one character, where a space stands for any run of spaces and tabs. */
  readonly delimiter?: string;
  /** Whether a table's first row is a header. */
  readonly header?: boolean;
  /** Its terminals tell the label column from the others, when nothing else does. */
  readonly grammar?: Grammar;
}

/** Those that a query takes too, for a graph that is not parsed yet. */
export type ReadingOptions = Pick<GraphOptions, "columns" | "label" | "fileColumns" | "keepVertices">;

/** Those that say how the input is laid out, which a batch job may give. */
export type Layout = ReadingOptions & Pick<GraphOptions, "format" | "delimiter" | "header" | "charset">;

/** @internal Warns of something in the file that is being read. */
export const warnAt = ({ file, onWarning }: TextOptions, message: string, line?: number): void =>
  onWarning?.(located(message, { file, line }));
