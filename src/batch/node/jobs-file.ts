// A jobs file: one JSON object a line, whose strings for "graph" and "grammar" are paths.
import { isAbsolute, join } from "node:path";
import { type Chunks, chunksOf, resumed, takeHead } from "../../formats/io/bytes.js";
import { asUtf8, charsetOf } from "../../formats/io/charset.js";
import { gunzip, isGzip } from "../../formats/io/gzip.js";
import { fileError } from "../../formats/read/files.js";
import { CfpqError, located } from "../../support/errors.js";
import { type CheckedJob, checkJob, type Origin } from "../job.js";
import { type Line, linesOf } from "./lines.js";

/** Enough to tell the encoding, and less than any job, so a source that waits for its first result is not waited for. */
const HEAD_BYTES = 16;
const JSON_ARRAY = /^\s*\[\s*(\{|$)/;
/** It also drops a byte-order mark. */
const utf8 = new TextDecoder("utf-8", { fatal: true });

/** The file's bytes, unpacked and in UTF-8. A code page is left as it is, since nothing tells which it would be. */
async function* decoded(input: AsyncIterable<Uint8Array>, file: string): Chunks {
  let chunks = chunksOf(input);
  let head = await takeHead(chunks, HEAD_BYTES);
  if (isGzip(head)) {
    chunks = gunzip(resumed(head, chunks), file);
    head = await takeHead(chunks, HEAD_BYTES);
  }
  const charset = charsetOf(head, undefined, file) ?? "utf-8";
  yield* charset === "utf-8" ? resumed(head, chunks) : asUtf8(resumed(head, chunks), charset, file);
}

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

/** `file` is for messages, and the jobs' paths start from `folder`. */
export async function* jobsIn(
  input: AsyncIterable<Uint8Array>,
  file: string,
  folder: string,
): AsyncGenerator<CheckedJob, void> {
  const pathOf = (written: string): string => (isAbsolute(written) ? written : join(folder, written));
  let line = 0;
  try {
    for await (const text of linesOf(decoded(input, file))) {
      if (++line === 1 && JSON_ARRAY.test(text.bytes.toString("utf8", 0, HEAD_BYTES)))
        throw new CfpqError("bad-file", "this is one JSON array; write a job on each line, as jq -c '.[]' does", {
          file,
        });
      const job = jobOf(text, { file, line, pathOf });
      if (job) yield job;
    }
  } catch (error) {
    throw error instanceof CfpqError ? error : fileError(error, file);
  }
}
