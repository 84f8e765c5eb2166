// Lines, which end with LF, CRLF or CR.
import { widened } from "../../support/collections.js";
import type { Chunks } from "./bytes.js";

/** Small enough for the processor's cache, and for a block's string to be collected young. */
export const BLOCK_BYTES = 2 ** 16;
export const LF = 10;
export const CR = 13;

export function countLineEnds(text: string): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) count++;
  for (let at = text.indexOf("\r"); at >= 0; at = text.indexOf("\r", at + 1)) if (text[at + 1] !== "\n") count++;
  return count;
}

/**
 * Blocks that end with a line. Where they end depends on the text alone, and not on how it arrives.
 * `onLongLine` is shown a line each time that it outgrows the buffer.
 */
export async function* wholeLines(chunks: Chunks, onLongLine: (start: Uint8Array) => void): Chunks {
  let buffer = new Uint8Array(0);
  let [filled, blockLength] = [0, BLOCK_BYTES];
  for await (const chunk of chunks)
    for (let at = 0; at < chunk.length; ) {
      const piece = chunk.subarray(at, at + blockLength - filled);
      if (filled + piece.length > buffer.length)
        buffer = widened(buffer, Math.min(blockLength, 2 * filled + piece.length));
      buffer.set(piece, filled);
      at += piece.length;
      filled += piece.length;
      if (filled < blockLength) break;
      // A last CR may be half of a CRLF.
      let end = buffer[filled - 1] === CR ? filled - 1 : filled;
      while (end > 0 && buffer[end - 1] !== LF && buffer[end - 1] !== CR) end--;
      if (end > 0) yield buffer.subarray(0, end);
      else onLongLine(buffer.subarray(0, filled));
      buffer.copyWithin(0, end, filled);
      filled -= end;
      blockLength = Math.max(BLOCK_BYTES, 2 ** Math.ceil(Math.log2(filled + 1)));
    }
  if (filled > 0) yield buffer.subarray(0, filled);
}
