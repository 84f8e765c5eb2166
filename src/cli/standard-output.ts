// Makes sure that whatever is written to standard output either arrives whole or ends the command.
//
// Node takes a few milliseconds to open its stream on a pipe, so answers go straight to the descriptor. The
// stream is for terminals, for a pipe that another process has made non-blocking, and for callers that need one.
import { once } from "node:events";
import { fstatSync, writeFileSync, writeSync } from "node:fs";

const STDOUT = 1;
export const FAILED = 3;

function fail({ code, message }: NodeJS.ErrnoException): never {
  // A reader such as `head` may leave before the output ends.
  if (code !== "EPIPE") process.stderr.write(`cfpq: cannot write the output: ${message}\n`);
  process.exit(code === "EPIPE" ? 0 : FAILED);
}

/** Whether a descriptor is a terminal. It opens the stream only if it may be. */
export const isTerminal = (name: "stdout" | "stderr"): boolean =>
  fstatSync(name === "stdout" ? 1 : 2).isCharacterDevice() && process[name].isTTY;

let isStreamOpen = false;

/** Must come before any write to `process.stdout`. */
export function openStandardOutput(): NodeJS.WriteStream {
  const { stdout } = process;
  if (isStreamOpen) return stdout;
  isStreamOpen = true;
  stdout.on("error", fail);
  const target = fstatSync(STDOUT);
  if (stdout.isTTY || target.isFIFO() || target.isSocket()) return stdout;
  // For a file, Node makes one write(2) and ignores its count, so a disk that fills up in the last write goes unnoticed.
  // writeFileSync goes on with the rest, and so meets the error.
  stdout.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    try {
      writeFileSync(STDOUT, chunk);
    } catch (error) {
      fail(error as NodeJS.ErrnoException);
    }
    const done = rest.at(-1);
    if (typeof done === "function") process.nextTick(done);
    return true;
  };
  return stdout;
}

/** Returns what the descriptor would not take at once. */
function writeDirectly(bytes: Uint8Array): Uint8Array {
  let done = 0;
  try {
    while (done < bytes.length) done += writeSync(STDOUT, bytes, done, Math.min(bytes.length - done, 2 ** 30));
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EAGAIN") fail(error as NodeJS.ErrnoException);
  }
  return bytes.subarray(done);
}

let isToTerminal: boolean | undefined;

/** Resolves when more may be written. */
export async function writeStandardOutput(chunk: string | Uint8Array): Promise<void> {
  const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk;
  isToTerminal ??= isTerminal("stdout");
  const rest = isStreamOpen || isToTerminal ? bytes : writeDirectly(bytes);
  if (rest.length > 0 && !openStandardOutput().write(rest)) await once(process.stdout, "drain");
}
