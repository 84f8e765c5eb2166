// A jobs file: one JSON object a line, whose strings for "graph" and "grammar" are paths.
import { dirname, isAbsolute, join } from "node:path";
import { fileError } from "../../../formats/files.js";
import { CfpqError, located } from "../../../support/errors.js";
import { type CheckedJob, checkJob, type Origin } from "../job.js";
import { type Line, linesOf } from "./lines.js";

const UTF16_MARKS = ["fffe", "feff"];
/** It also drops a byte-order mark. */
const utf8 = new TextDecoder("utf-8", { fatal: true });

/** Undefined for a blank line. */
function jobOf({ bytes, length }: Line, origin: Origin): CheckedJob | undefined {
  const refuse = (cause: string): CheckedJob => ({
    id: null,
    failure: { error: located(cause, origin), code: "bad-file" },
  });
  if (bytes.length < length) return refuse("the line is too long to read; put its graph in a file");
  try {
    const text = utf8.decode(bytes);
    return text.trim() === "" ? undefined : checkJob(JSON.parse(text), origin);
  } catch (error) {
    if (error instanceof SyntaxError) return refuse(`expected a whole job on the line, as JSON (${error.message})`);
    return refuse("the line is not UTF-8; save the file as UTF-8");
  }
}

/** Paths start from the file's folder. */
export async function* jobsIn(chunks: AsyncIterable<Buffer>, file: string): AsyncGenerator<CheckedJob, void> {
  const folder = dirname(file);
  const pathOf = (written: string): string => (isAbsolute(written) ? written : join(folder, written));
  let line = 0;
  try {
    for await (const text of linesOf(chunks)) {
      if (++line === 1 && UTF16_MARKS.includes(text.bytes.toString("hex", 0, 2)))
        throw new CfpqError("bad-file", "the jobs are in UTF-16; save the file as UTF-8", { file });
      const job = jobOf(text, { file, line, pathOf });
      if (job) yield job;
    }
  } catch (error) {
    throw error instanceof CfpqError ? error : fileError(error, file);
  }
}
