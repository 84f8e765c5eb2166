// A jobs file: one JSON object a line, whose strings for "graph" and "grammar" are paths.
import { isAbsolute, join } from "node:path";
import type { Chunks } from "../../formats/io/bytes.js";
import { Decoder } from "../../formats/io/decoder.js";
import { CR, LF } from "../../formats/io/lines.js";
import { converted } from "../../formats/io/text.js";
import type { TextOptions } from "../../formats/options.js";
import { fileError } from "../../formats/read/files.js";
import { CfpqError, located } from "../../support/errors.js";
import { type CheckedJob, checkJob, type Origin } from "../job.js";
import { type Line, linesOf } from "./lines.js";

/** Enough to tell the encoding, and less than any job, so a source that waits for its first result is not waited for. */
const HEAD_BYTES = 16;
const JSON_ARRAY = /^\s*\[\s*(\{|$)/;

/** Makes each CR and each CRLF one LF. A CR ends its line at once, since the next byte may be long in coming. */
async function* withLineFeeds(chunks: Chunks): Chunks {
  let previous: number | undefined;
  for await (const chunk of chunks) {
    const isPlain = previous !== CR && !chunk.includes(CR);
    const isKept = (byte: number, at: number): boolean => byte !== LF || (chunk[at - 1] ?? previous) !== CR;
    yield isPlain ? chunk : chunk.filter(isKept).map((byte) => (byte === CR ? LF : byte));
    previous = chunk.at(-1) ?? previous;
  }
}

/** Undefined for a blank line. */
function jobOf({ bytes, length }: Line, decoder: Decoder, origin: Origin & { line: number }): CheckedJob | undefined {
  const refuse = (error: string): CheckedJob => ({ id: null, failure: { error, code: "bad-file" } });
  if (bytes.length < length) return refuse(located("the line is too long to read; put its graph in a file", origin));
  try {
    const { text } = decoder.decode(bytes, origin.line);
    return text.trim() === "" ? undefined : checkJob(JSON.parse(text), origin);
  } catch (error) {
    const { message } = error as Error;
    if (error instanceof CfpqError) return refuse(message);
    return refuse(located(`expected a whole job on the line, as JSON (${message})`, origin));
  }
}

/** The jobs' paths start from `folder`. */
export async function* jobsIn(
  input: AsyncIterable<Uint8Array>,
  folder: string,
  options: TextOptions & { readonly file: string },
): AsyncGenerator<CheckedJob, void> {
  const { file } = options;
  const decoder = new Decoder(options);
  const pathOf = (written: string): string => (isAbsolute(written) ? written : join(folder, written));
  let line = 0;
  try {
    for await (const text of linesOf(withLineFeeds(converted(input, HEAD_BYTES, decoder, options)))) {
      if (++line === 1 && JSON_ARRAY.test(text.bytes.toString("utf8", 0, HEAD_BYTES)))
        throw new CfpqError("bad-file", "this is one JSON array; write a job on each line, as jq -c '.[]' does", {
          file,
        });
      const job = jobOf(text, decoder, { file, line, pathOf });
      if (job) yield job;
    }
  } catch (error) {
    throw error instanceof CfpqError ? error : fileError(error, file);
  }
}
