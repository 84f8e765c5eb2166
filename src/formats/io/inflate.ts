// Unpacks gzip data of any number of members, as `cat a.gz b.gz` and bgzip make. `DecompressionStream` is specified to take
// only one, so this uses the runtime's zlib, and pako where there is none. Both stop at a zero byte after a member, since
// tapes and some tools pad with zeros. Anything after that padding is an error here, so that no data is dropped unseen.
import type { Chunks } from "./bytes.js";

const UNPACKED_PIECE = 2 ** 16;
/** zlib's `windowBits` for gzip with the largest window. */
const GZIP_WINDOW = 16 + 15;

function checkPadding(bytes: Uint8Array): void {
  if (bytes.some(Boolean)) throw new Error("data follows the padding");
}

async function* withZlib(pieces: Chunks, zlib: typeof import("node:zlib")): Chunks {
  const unpacker = zlib.createGunzip({ chunkSize: UNPACKED_PIECE });
  let wake = (): void => {};
  unpacker.on("close", () => wake());
  async function feed(): Promise<void> {
    let written = 0;
    let isPadding = false;
    for await (const piece of pieces) {
      if (isPadding) checkPadding(piece);
      else if (unpacker.destroyed) return;
      else {
        await new Promise<void>((resolve) => {
          wake = resolve;
          unpacker.write(piece, () => resolve());
        });
        written += piece.length;
        isPadding = unpacker.bytesWritten < written;
        if (isPadding) checkPadding(piece.subarray(unpacker.bytesWritten - written));
      }
    }
    unpacker.end();
  }
  const feeding = feed();
  feeding.catch((fault) => unpacker.destroy(fault));
  yield* unpacker;
  await feeding;
}

async function* withPako(pieces: Chunks): Chunks {
  const { Inflate } = await import("pako");
  /** Undefined between members. */
  let unpacker: InstanceType<typeof Inflate> | undefined;
  let isPadding = false;
  for await (const piece of pieces) {
    isPadding ||= !unpacker && piece[0] === 0;
    if (isPadding) {
      checkPadding(piece);
      continue;
    }
    const unpacked: Uint8Array[] = [];
    unpacker ??= new Inflate({ windowBits: GZIP_WINDOW, chunkSize: UNPACKED_PIECE });
    unpacker.onData = (chunk) => unpacked.push(chunk);
    if (!unpacker.push(piece)) throw new Error(unpacker.msg);
    yield* unpacked;
    if (!unpacker.ended) continue;
    const rest = piece.subarray(Reflect.get(unpacker, "strm").next_in);
    checkPadding(rest);
    isPadding = rest.length > 0;
    unpacker = undefined;
  }
  if (unpacker) throw new Error("the last member is cut short");
}

/** Each piece must be non-empty and stay valid, and may unpack to a thousand times its length at once. */
export function inflate(pieces: Chunks): Chunks {
  const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");
  return zlib ? withZlib(pieces, zlib) : withPako(pieces);
}
