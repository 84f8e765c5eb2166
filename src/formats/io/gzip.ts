import { ANY_EXPANSION_BYTES, MAX_EXPANSION, MAX_UNPACKED_BYTES } from "../../graph/limits.js";
import { CfpqError } from "../../support/errors.js";
import { printBytes } from "../../support/print-bytes.js";
import type { Chunks } from "./bytes.js";

/** The unpacker is fed this much at a time, which bounds what it can put out before the limits are checked. */
const PACKED_PIECE = 2 ** 16;

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

export async function* gunzip(chunks: Chunks, file?: string): Chunks {
  let [packed, unpacked] = [0, 0];
  let sourceFault: unknown;
  async function* pieces(): Chunks {
    try {
      for await (const chunk of chunks)
        for (let at = 0; at < chunk.length; at += PACKED_PIECE) {
          const piece = new Uint8Array(chunk.subarray(at, at + PACKED_PIECE));
          packed += piece.length;
          yield piece;
        }
    } catch (fault) {
      sourceFault = fault;
      throw fault;
    }
  }
  const { inflate } = await import("./inflate.js");
  try {
    for await (const chunk of inflate(pieces())) {
      unpacked += chunk.length;
      if (unpacked > Math.min(MAX_UNPACKED_BYTES, Math.max(ANY_EXPANSION_BYTES, MAX_EXPANSION * packed))) {
        const limit =
          unpacked > MAX_UNPACKED_BYTES ? printBytes(MAX_UNPACKED_BYTES) : `${MAX_EXPANSION} times its size`;
        throw new CfpqError("limit", `this unpacks past the limit of ${limit}; unpack it first if it is sound`, {
          file,
        });
      }
      yield chunk;
    }
  } catch (cause) {
    if (sourceFault ?? cause instanceof CfpqError) throw sourceFault ?? cause;
    throw new CfpqError("bad-file", "the gzip data is damaged or cut short; get the file again", { file, cause });
  }
}
