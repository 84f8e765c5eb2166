// Makes sure that whatever is written to standard output either arrives whole or ends the command.
import { fstatSync, writeFileSync } from "node:fs";

const STDOUT = 1;

/** `fail` gets the first failure, and must end the process. */
export function guardStandardOutput(fail: (error: NodeJS.ErrnoException) => never): void {
  process.stdout.on("error", fail);
  const target = fstatSync(STDOUT);
  if (process.stdout.isTTY || target.isFIFO() || target.isSocket()) return;
  // For a file, Node makes one write(2) and ignores its count, so a disk that fills up in the last write goes unnoticed.
  // writeFileSync goes on with the rest, and so meets the error.
  process.stdout.write = (chunk: string | Uint8Array, ...rest: unknown[]): boolean => {
    try {
      writeFileSync(STDOUT, chunk);
    } catch (error) {
      fail(error as NodeJS.ErrnoException);
    }
    const done = rest.at(-1);
    if (typeof done === "function") process.nextTick(done);
    return true;
  };
}
