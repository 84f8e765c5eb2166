import { constants } from "node:buffer";

const NEWLINE = 10;

export interface Line {
  /** Without its newline. Empty if the line is longer than a string can be. */
  readonly bytes: Buffer;
  readonly length: number;
  /** Only the last line can lack its newline. */
  readonly isWhole: boolean;
}

/**
 * Splits at "\n" alone. `node:readline` would hide the byte counts, and a last line that was cut short.
 * Chunks are not copied, so their source must not reuse them.
 */
export async function* linesOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Line> {
  let pieces: Buffer[] = [];
  let length = 0;
  function add(piece: Buffer): void {
    length += piece.length;
    if (length <= constants.MAX_STRING_LENGTH) pieces.push(piece);
    else pieces = [];
  }
  function take(isWhole: boolean): Line {
    const line = { bytes: pieces.length === 1 ? pieces[0] : Buffer.concat(pieces), length, isWhole };
    [pieces, length] = [[], 0];
    return line;
  }
  for await (const { buffer, byteOffset, byteLength } of chunks) {
    const chunk = Buffer.from(buffer, byteOffset, byteLength);
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end >= 0; end = chunk.indexOf(NEWLINE, start)) {
      add(chunk.subarray(start, end));
      yield take(true);
      start = end + 1;
    }
    if (start < chunk.length) add(chunk.subarray(start));
  }
  if (length > 0) yield take(false);
}
