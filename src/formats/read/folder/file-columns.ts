// The option fileColumns, which gives one file of a folder columns of its own.
import { CfpqError } from "../../../support/errors.js";
import { nearest } from "../../../support/nearest.js";
import type { GraphOptions } from "../../options.js";
import { labelOfFile } from "../reading.js";
import { type Asked, askedColumns } from "../table/columns.js";

/** Both a file's name and its columns may hold a colon, as in `rdf:type:from=:START_ID,to=:END_ID`. */
function entryOf(written: string, known: readonly string[]): [file: string, columns: string] {
  const colons = Array.from(written.matchAll(/:/g), ({ index }) => index);
  const colon = colons.findLast((at) => known.includes(written.slice(0, at))) ?? colons[0];
  if (colon !== undefined) return [written.slice(0, colon), written.slice(colon + 1)];
  const message = `the fileColumns option takes a file and its columns, such as Load:from,index,to, not "${written}"`;
  throw new CfpqError("bad-option", message);
}

/** The columns that are given for each of a folder's files, which the option names with or without the extension. */
export function columnsByFile(names: readonly string[], { fileColumns = [], file }: GraphOptions): Map<string, Asked> {
  const known = [...names.map(labelOfFile), ...names];
  const entries = Array.isArray(fileColumns)
    ? fileColumns.map((written) => entryOf(written, known))
    : Object.entries(fileColumns);
  const columns = new Map<string, Asked>();
  for (const [wanted, text] of entries) {
    const meant = names.filter((name) => name === wanted || labelOfFile(name) === wanted);
    if (meant.length === 0) {
      const near = nearest(wanted, known);
      const hint = near === undefined ? "give a file's name" : `the nearest is "${near}"`;
      const message = `the fileColumns option names "${wanted}", which is no file of edges in the folder; ${hint}`;
      throw new CfpqError("bad-option", message, { file });
    }
    for (const name of meant) columns.set(name, askedColumns(text, "fileColumns"));
  }
  return columns;
}
