// Reads an index from the file system, a page at a time.
import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { fileError, readBytes, STANDARD_INPUT } from "../../formats/read/files.js";
import { IndexFile } from "../../indexes/file/read.js";

/** A file this small is checked whole, even if the question needs only some of it. That takes about a millisecond. */
const SMALL_BYTES = 2 ** 16;

function attempt<T>(path: string, act: () => T): T {
  try {
    return act();
  } catch (cause) {
    throw fileError(cause, path);
  }
}

/** All that `read` sees is of one version of the file, even if an update replaces it meanwhile. */
export async function withIndexFile<T>(path: string, read: (file: IndexFile) => T): Promise<T> {
  if (path === STANDARD_INPUT || !attempt(path, () => statSync(path)).isFile()) {
    const file = IndexFile.of(await readBytes(path), path);
    file.checkAll();
    return read(file);
  }
  const descriptor = attempt(path, () => openSync(path, "r"));
  function bytesAt(start: number, count: number): Uint8Array {
    const bytes = new Uint8Array(count);
    // If the file has shrunk, the bytes stay zero, and their checksum tells.
    for (let done = 0, length = 1; done < count && length > 0; done += length)
      length = attempt(path, () => readSync(descriptor, bytes, done, Math.min(count - done, 2 ** 30), start + done));
    return bytes;
  }
  try {
    const { size } = fstatSync(descriptor);
    const file = new IndexFile({ length: size, read: bytesAt }, path);
    if (size <= SMALL_BYTES) file.checkAll();
    return read(file);
  } finally {
    closeSync(descriptor);
  }
}
