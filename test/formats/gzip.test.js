import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { gunzip } from "../../src/formats/io/gzip.js";

async function unpacked(packed, pieceLength) {
  async function* pieces() {
    for (let at = 0; at < packed.length; at += pieceLength) yield packed.subarray(at, at + pieceLength);
  }
  const chunks = [];
  for await (const chunk of gunzip(pieces())) chunks.push(Buffer.from(chunk));
  return Buffer.concat(chunks);
}

describe.each(["zlib", "pako"])("with %s", (unpacker) => {
  beforeEach(() => {
    if (unpacker === "pako") vi.spyOn(process, "getBuiltinModule").mockReturnValue(undefined);
  });
  afterEach(() => vi.restoreAllMocks());

  test("any members, empty ones too, unpack to their concatenation, wherever the pieces end", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.uint8Array({ maxLength: 20 }), { minLength: 1, maxLength: 4 }),
        fc.nat(30),
        fc.integer({ min: 1, max: 100 }),
        async (members, padding, pieceLength) => {
          const packed = Buffer.concat([...members.map((bytes) => gzipSync(bytes)), Buffer.alloc(padding)]);
          expect(await unpacked(packed, pieceLength)).toEqual(Buffer.concat(members));
        },
      ),
    ));

  const member = gzipSync("0 1 a\n".repeat(30_000));
  test.each([
    ["a last member that is cut short", [member.subarray(0, -1)]],
    ["one byte of a last member", [member.subarray(0, 1)]],
    ["a wrong checksum", [member.subarray(0, -8), Buffer.alloc(4), member.subarray(-4)]],
    ["text after the members", [Buffer.from("1 2 a\n")]],
    ["a member after padding", [Buffer.alloc(5), member]],
  ])("%s is refused", async (_, tail) => {
    for (const pieceLength of [7, member.length, member.length + 5, 2 ** 16])
      await expect(unpacked(Buffer.concat([member, ...tail]), pieceLength)).rejects.toMatchObject({ code: "bad-file" });
  });
});
