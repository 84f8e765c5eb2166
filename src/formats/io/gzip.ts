import { ANY_EXPANSION_BYTES, MAX_EXPANSION, MAX_UNPACKED_BYTES } from "../../graph/limits.js";
import { CfpqError } from "../../support/errors.js";
import { printBytes } from "../../support/print-bytes.js";
import { type Chunks, itemsOf } from "./bytes.js";

/** The unpacker is fed this much at a time, which bounds what it can put out before the limits are checked. */
const PACKED_PIECE = 2 ** 16;

export const isGzip = (head: Uint8Array): boolean => head[0] === 0x1f && head[1] === 0x8b;

export async function* gunzip(chunks: Chunks, file?: string): Chunks {
  const { readable, writable } = new DecompressionStream("gzip");
  const writer = writable.getWriter();
  let [packed, unpacked] = [0, 0];
  let sourceFault: unknown;
  const feed = async (): Promise<void> => {
    for await (const chunk of chunks)
      for (let at = 0; at < chunk.length; at += PACKED_PIECE) {
        const piece = new Uint8Array(chunk.subarray(at, at + PACKED_PIECE));
        packed += piece.length;
        // The unpacker's own faults reach the reader below.
        const isTaken = await writer.write(piece).then(
          () => true,
          () => false,
        );
        if (!isTaken) return;
      }
    await writer.close().catch(() => {});
  };
  feed().catch((fault) => {
    sourceFault = fault;
    return writer.abort(fault).catch(() => {});
  });
  try {
    for await (const chunk of itemsOf(readable)) {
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
