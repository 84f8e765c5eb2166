// Result lines. Line k answers job k, so the whole lines of an interrupted run are a prefix of the full output. Resuming
// walks them beside the jobs, which takes no memory and does not need ids to be unique.

import { once } from "node:events";
import { createReadStream, statSync, truncateSync } from "node:fs";
import type { Writable } from "node:stream";
import { fileError } from "../../formats/read/files.js";
import { CfpqError } from "../../support/errors.js";
import type { CheckedJob } from "../job.js";
import type { Finished } from "../schedule.js";
import { membersOf } from "../task.js";
import { fileStream } from "./file-stream.js";
import { linesOf } from "./lines.js";

export interface Tally {
  done: number;
  failed: number;
}

const openingOf = (id: Finished["id"]): string => `{"id":${JSON.stringify(id)},"`;

export function lineOf({ id, answer }: Finished): string {
  if ("error" in answer) return `${openingOf(id)}error":${JSON.stringify(answer.error)}}\n`;
  return `{"id":${JSON.stringify(id)},${membersOf(answer)}}\n`;
}

/** What follows the opening. A crash of the machine can leave zero bytes where the rest of a line should be. */
const WHOLE = /^(count":\d+(,"(pairs|counts)":\[[^\0]*\]|,"relations":\{[^\0]*\})?|error":"[^\0]*")\}\r?$/;

/** Takes a job from `jobs` for each whole line of the file, and gives those lines' length in bytes. */
async function skipFinished(file: string, jobs: AsyncIterator<CheckedJob>, tally: Tally, again: CheckedJob[]) {
  let kept = 0;
  for await (const { bytes, length, isWhole } of linesOf(createReadStream(file))) {
    const refuse = (cause: string): CfpqError =>
      new CfpqError("bad-file", `cannot resume: ${cause}`, { file, line: tally.done + 1 });
    const { done, value: job } = await jobs.next();
    if (done) throw refuse("it has more lines than there are jobs; give the jobs that it was written for");
    const opening = Buffer.from(openingOf(job.id));
    const zero = isWhole ? -1 : bytes.indexOf(0);
    const shared = Math.min(opening.length, zero < 0 ? length : zero);
    const rest = bytes.toString("latin1", opening.length);
    if (!bytes.subarray(0, shared).equals(opening.subarray(0, shared)) || (isWhole && !WHOLE.test(rest)))
      throw refuse(
        `expected the result of job ${JSON.stringify(job.id)}; give the same jobs in the same order, or delete the lines from here on`,
      );
    if (!isWhole) {
      again.push(job);
      break;
    }
    kept += length + 1;
    tally.done++;
    if (rest.startsWith("error")) tally.failed++;
  }
  return kept;
}

/** The stream for the results, and the jobs that the file does not answer yet. It never drops a whole result. */
export async function openResults(
  file: string,
  jobs: AsyncGenerator<CheckedJob>,
  tally: Tally,
  resumes: boolean,
): Promise<{ output: Writable; remaining: AsyncIterable<CheckedJob> }> {
  const torn: CheckedJob[] = [];
  async function* remaining(): AsyncGenerator<CheckedJob> {
    yield* torn;
    yield* jobs;
  }
  try {
    const found = statSync(file, { throwIfNoEntry: false });
    if (found?.isFile() && found.size > 0) {
      if (!resumes)
        throw new CfpqError("bad-file", "it is not empty; add --resume to go on from it, or delete it", { file });
      const kept = await skipFinished(file, jobs, tally, torn);
      if (kept < found.size) truncateSync(file, kept);
      return { output: await opened(file, { flags: "r+", start: kept }), remaining: remaining() };
    }
    return { output: await opened(file, { flags: "w" }), remaining: jobs };
  } catch (error) {
    throw error instanceof CfpqError ? error : fileError(error, file);
  }
}

/** Not opened for appending: two runs of one batch at once then write the same bytes to the same places. */
async function opened(file: string, options: { flags: string; start?: number }): Promise<Writable> {
  const output = fileStream(file, options);
  await once(output, "ready");
  return output;
}
