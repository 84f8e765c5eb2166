import { close, createWriteStream, fsync, open, type WriteStream, write } from "node:fs";

type Done = (error: Error | null, written?: number) => void;

function writeWhole(
  fd: number,
  bytes: Uint8Array,
  offset: number,
  length: number,
  position: number | undefined,
  done: Done,
): void {
  write(fd, bytes, offset, length, position, (error, written) => {
    if (error || written === length) return done(error, length);
    const next = position === undefined ? undefined : position + written;
    writeWhole(fd, bytes, offset + written, length - written, next, (failure) => done(failure, length));
  });
}

/**
 * `createWriteStream`, but a short write goes on with the rest, and so meets the error of a full disk. The first releases
 * of Node 20 drop the rest and report success, so this file can go when they do.
 */
export const fileStream = (path: string, options: object): WriteStream =>
  createWriteStream(path, { ...options, fs: { open, close, fsync, write: writeWhole } as never });
