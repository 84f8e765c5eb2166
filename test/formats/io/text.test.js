import { Readable } from "node:stream";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { decodeGrammar } from "../../../src/formats/read/grammar-text.js";
import { parseGraph, printGrammar } from "../../../src/index.js";
import { edgesIn, endless, faultIn, inPieces, read, repeated } from "../support.js";

const TEXT = "from,to,label\r\nZoë,😀,père\r\n";
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)).buffer);
const ENCODINGS = [
  ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
  ["UTF-16LE", (text) => utf16(`\ufeff${text}`)],
  ["UTF-16BE", (text) => utf16(`\ufeff${text}`).swap16()],
  ["UTF-16LE with no mark", utf16],
  ["UTF-16BE with no mark", (text) => utf16(text).swap16()],
  ["UTF-32LE", (text) => utf32(`\ufeff${text}`)],
  ["UTF-32BE", (text) => utf32(`\ufeff${text}`).swap32()],
  ["gzip", gzipSync],
  ["gzip in two members", (text) => Buffer.concat([gzipSync(text.slice(0, 5)), gzipSync(text.slice(5))])],
  ["gzip of UTF-16", (text) => gzipSync(utf16(`\ufeff${text}`))],
];

test.each(ENCODINGS)("reads graphs and grammars in %s, whole or a byte at a time", async (_, encode) => {
  for (const input of [encode(TEXT), inPieces(encode(TEXT), 1)])
    expect(await read(input)).toMatchObject({ lines: ["Zoë|père|😀"], warnings: [] });
  expect(printGrammar(await decodeGrammar(encode("S → père\rS → ε\r\n")))).toBe("S -> père\nS -> epsilon\n");
});

test.each([
  ["an ArrayBuffer", () => new TextEncoder().encode(TEXT).buffer],
  ["a Blob", () => new Blob([TEXT])],
  ["a web stream", () => new Blob([TEXT]).stream()],
  ["a Node stream", () => Readable.from([Buffer.from(TEXT)])],
  ["strings cut inside a character", () => Readable.from(TEXT.split(""))],
])("reads %s", async (_, make) => expect(await edgesIn(make())).toEqual(["Zoë|père|😀"]));

test("takes what is not UTF-8 for windows-1252 and says so, however late it shows", async () => {
  const { lines, warnings } = await read(Buffer.from(`${"0 1 a\n".repeat(20000)}\x80 Zo\xeb a\n`, "latin1"));
  expect(lines.at(-1)).toBe("€|a|Zoë");
  expect(warnings).toEqual([expect.stringMatching(/^line 20001: not UTF-8.*the charset option/)]);
});

test("takes a named code page, which leaves a grammar in UTF-8 alone", async () => {
  const options = { charset: "windows-1251" };
  expect(await read(Buffer.from("0 1 \xe4\xe0", "latin1"), options)).toMatchObject({ lines: ["0|да|1"], warnings: [] });
  for (const bytes of [Buffer.from("S -> да"), Buffer.from("S -> \xe4\xe0", "latin1")])
    expect(printGrammar(await decodeGrammar(bytes, options))).toBe("S -> да\n");
  expect(await faultIn(Buffer.from("0 1 a"), { charset: "klingon" })).toMatch(/^bad-option: unknown encoding/);
});

test.each([
  ["mixed encodings", Buffer.from("0 1 \xc3\xa9\n0 1 \xe9\n", "latin1"), /line 2: the file is only partly UTF-8/],
  ["a zero byte", Buffer.from("0 1 a\n0 1 a\n0 1 a\0"), /line 3: this is not text/],
  ["a workbook", Buffer.from("PK\x03\x04..."), /save it as CSV/],
  ["gzip cut short", gzipSync(repeated(9000, (at) => `${at} 1 a\n`)).subarray(0, 9000), /damaged or cut short/],
  ["UTF-16 cut short", utf16("\ufeff0 1 a").subarray(0, -1), /not valid utf-16le/],
])("refuses %s", async (_, bytes, message) => expect(await faultIn(bytes)).toMatch(message));

test("refuses a line without end", async () => {
  expect(await faultIn(endless("a".repeat(9999)))).toBe("limit: line 1: the line exceeds the limit of 16 MiB");
});

test("stops at a signal, and lets go of a stream that it does not finish", async () => {
  await expect(parseGraph(endless("0 1 a\n".repeat(999)), { signal: AbortSignal.timeout(20) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  const stream = Readable.from(endless("0 1\n".repeat(999)));
  expect(await faultIn(stream)).toMatch(/^bad-graph: line 1/);
  expect(stream.destroyed).toBe(true);
});

test("graphs that load at the same time stay apart", async () => {
  const load = (label) => edgesIn(inPieces(Buffer.from(repeated(20000, (at) => `${at} 0 ${label}\n`)), 5000));
  const [first, second] = await Promise.all([load("a"), load("b")]);
  expect(first.map((line) => line.replace("a", "b")).join()).toBe(second.join());
  expect(first).toHaveLength(20000);
});
