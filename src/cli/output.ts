// Where results go: standard output, or a file that is replaced only when they are complete.
import { accessSync, constants, type Stats, statSync } from "node:fs";
import { dirname } from "node:path";
import { causeOf } from "../formats/read/files.js";
import { CfpqError } from "../support/errors.js";
import { writeStandardOutput } from "./standard-output.js";

export type Piece = string | Uint8Array;
export type Pieces = Iterable<Piece> | AsyncIterable<Piece>;

const CHUNK_LENGTH = 2 ** 16;
const LATE_MS = 20;

/** Joins short strings, since each write is a system call. */
export function* joined(pieces: Iterable<Piece>): Iterable<Piece> {
  let text = "";
  for (const piece of pieces) {
    if (typeof piece === "string") text += piece;
    if (typeof piece === "string" && text.length < CHUNK_LENGTH) continue;
    if (text !== "") yield text;
    text = "";
    if (typeof piece !== "string") yield piece;
  }
  if (text !== "") yield text;
}

/** `joined` for groups of strings that take time to find. What is held back goes out with the first group that is late. */
export async function* joinedAsFound(groups: AsyncIterable<Iterable<string>>): AsyncGenerator<string> {
  let text = "";
  let writtenAt = -Infinity;
  for await (const group of groups) {
    for (const piece of group) {
      text += piece;
      if (text.length < CHUNK_LENGTH) continue;
      yield text;
      text = "";
    }
    if (performance.now() - writtenAt < LATE_MS) continue;
    yield text;
    text = "";
    writtenAt = performance.now();
  }
  yield text;
}

export const isStandardOutput = (output?: string): output is undefined | "-" | "/dev/stdout" =>
  output === undefined || output === "-" || output === "/dev/stdout";

function isSameFile(a: string, b: string): boolean {
  try {
    const [first, second] = [statSync(a, { bigint: true }), statSync(b, { bigint: true })];
    return first.dev === second.dev && first.ino === second.ino;
  } catch {
    // An input that is missing is reported when it is read.
    return false;
  }
}

/** Fails now, before the work, if the results could not go to `output`, or would replace one of the `inputs`. */
export function checkOutput(output: string | undefined, inputs: readonly string[] = []): void {
  if (isStandardOutput(output)) return;
  const fail = (cause: string): never => {
    throw new CfpqError("bad-file", `cannot write here: ${cause}`, { file: output });
  };
  let present: Stats | undefined;
  try {
    present = statSync(output, { throwIfNoEntry: false });
    if (present) accessSync(output, constants.W_OK);
    if (!present || present.isFile()) accessSync(dirname(output), constants.W_OK);
  } catch (error) {
    fail(causeOf(error).replace("file", "folder"));
  }
  if (present?.isDirectory() || /(?:^|[/\\])$/.test(output)) fail("this is a folder");
  if (present?.isFile() && inputs.some((input) => isSameFile(input, output) || isSameFile(input, dirname(output))))
    fail("this is one of the inputs");
}

/** Streams text to standard output or to the file `output`, no faster than it is taken. */
export async function print(pieces: Pieces, output?: string): Promise<void> {
  const chunks = Symbol.iterator in pieces ? joined(pieces) : pieces;
  if (!isStandardOutput(output)) return (await import("./replace-file.js")).replaceFile(output, chunks);
  for await (const chunk of chunks) await writeStandardOutput(chunk);
}
