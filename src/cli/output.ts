import { once } from "node:events";

const CHUNK_LENGTH = 2 ** 16;

/** Streams text to standard output, no faster than its reader takes it. */
export async function print(pieces: Iterable<string>): Promise<void> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_LENGTH) continue;
    if (!process.stdout.write(chunk)) await once(process.stdout, "drain");
    chunk = "";
  }
  process.stdout.write(chunk);
}
