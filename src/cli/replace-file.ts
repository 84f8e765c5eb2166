// Writes a file whole or not at all: to a draft beside it, which takes its place when complete.
import { chmodSync, realpathSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { fileStream } from "../batch/node/file-stream.js";
import { CfpqError } from "../support/errors.js";

const OPEN_DESCRIPTOR = /^\/dev\/(?:stderr$|fd\/)/;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** What the names of a file's drafts and locks start with. A process's number follows it. */
export const hiddenPrefix = (file: string): string => `.${basename(file).slice(0, 50)}.`;

/** Removes a file if the process is stopped. Gives a function that removes it now, and ends the watch. */
export function removeOnStop(file: string): () => void {
  const remove = (): void => rmSync(file, { force: true });
  const onSignal = (signal: NodeJS.Signals): void => {
    end();
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };
  const end = (): void => {
    remove();
    process.off("exit", remove);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
  process.on("exit", remove);
  for (const signal of SIGNALS) process.on(signal, onSignal);
  return end;
}

/** A name that ends in `.gz` gets gzip. A link's target is replaced, and a device or a pipe is written to directly. */
export async function replaceFile(
  file: string,
  chunks: Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
): Promise<void> {
  const writeTo = (path: string, options: object): Promise<void> =>
    /\.gz$/i.test(file)
      ? pipeline(chunks, createGzip(), fileStream(path, options))
      : pipeline(chunks, fileStream(path, options));
  let end = (): void => {};
  try {
    const present = statSync(file, { throwIfNoEntry: false });
    if (present && (!present.isFile() || OPEN_DESCRIPTOR.test(file))) return await writeTo(file, { flags: "a" });
    const target = present ? realpathSync(file) : file;
    const draft = join(dirname(target), `${hiddenPrefix(target)}${process.pid}.${Date.now()}.part`);
    end = removeOnStop(draft);
    await writeTo(draft, { flags: "wx", flush: true, mode: present?.mode, highWaterMark: 2 ** 20 });
    if (present) chmodSync(draft, present.mode);
    renameSync(draft, target);
  } catch (cause) {
    if (!(cause instanceof Error && "syscall" in cause)) throw cause;
    // A reader such as `head` may leave before the output ends.
    if ("code" in cause && cause.code === "EPIPE") return;
    throw new CfpqError("device", `cannot write the output: ${cause.message.split(",")[0]}`, { file, cause });
  } finally {
    end();
  }
}
