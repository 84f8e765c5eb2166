// The file format of docs/index-format.md.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { buildIndex, CfpqError, openIndex, query } from "../../src/index.js";
import { IndexFile } from "../../src/indexes/file/read.js";
import { runs } from "../support/arbitrary.js";
import { pairsOf } from "../support/oracle.js";
import { randomOf, times } from "../support/random.js";
import * as fixture from "./fixture.js";
import { checkUpdate } from "./support.js";

const saved = readFileSync(fixture.fixtureFile);

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
/** gzip's trailer starts with the CRC-32 of its content. */
const checksumOf = (bytes) => gzipSync(bytes).subarray(-8, -4);

/** A file as the documentation describes it, from `[part, records, bytes]` for each page. */
function fileOf(pages) {
  const entries = pages.flatMap(([part, records, bytes]) => [words(part, records, bytes.length), checksumOf(bytes)]);
  const header = Buffer.concat([Buffer.from("\x89CFPQ\r\n\x1a", "latin1"), words(1, pages.length), ...entries]);
  return Buffer.concat([header, checksumOf(header), ...pages.map(([, , bytes]) => bytes)]);
}

function pagesOf(file) {
  const count = file.readUint32LE(12);
  let end = 20 + 16 * count;
  return times(count, (page) => {
    const [part, records, length] = times(3, (field) => file.readUint32LE(16 + 16 * page + 4 * field));
    end += length;
    return [part, records, Buffer.from(file.subarray(end - length, end))];
  });
}

const faultOf = (bytes) => openIndex(bytes, { file: "x.cfpq" }).catch((error) => error);

test("a file of version 1 opens, and takes updates", async () => {
  const grammar = fixture.grammar.replace("ex:next", "<http://example.org/next>");
  const expected = async (edges) => pairsOf(await query(edges, grammar, fixture.options));
  const index = await openIndex(saved);
  expect(index.count).toBe(10_110);
  expect(pairsOf(index)).toEqual(await expected(fixture.edges));
  expect([...(await index.path("café ☕", "007"))].at(-1)).toEqual(["50", "ret_i", "007", "site A"]);
  const insert = [
    ["later", "leak", "sink"],
    ["sink", "<http://example.org/next>", 3],
  ];
  await checkUpdate(index, { insert }, await expected([...fixture.edges, ...insert]));
});

test("a file that is put together by hand from the documentation opens", async () => {
  const description = Buffer.from('{"count":131,"grammar":"S -> a","sets":[],"prefixes":[],"keptVertices":128,"x":0}');
  const number = (value) => (value < 64 ? [2 * value] : [(2 * value) | 128, 1]);
  const index = await openIndex(
    fileOf([
      [0, 1, Buffer.concat([Buffer.of(description.length), description])],
      [1, 128, Buffer.from([3, ...Buffer.from("v"), ...times(127, (at) => number(at + 1)).flat()])],
      [5, 1, Buffer.of(0x01, 0x03, 0x07, 0x02, 0x00)],
      [
        6,
        2,
        Buffer.from(
          [
            [1, 0],
            [1, 2, 1, 0b1110, 0, 0, 0, 0],
          ].flat(),
        ),
      ],
      [6, 126, Buffer.alloc(2 * 126)],
    ]),
  );
  const upper = times(64, (at) => String(64 + at));
  expect([index.row("v"), index.row(1), index.row(2)]).toEqual([["3", ...upper], ["1", "2", ...upper], []]);
});

test("rows that are shared stay shared, in the file and after it is opened", async () => {
  const size = 3000;
  const edges = [...times(size, (at) => [at, "a", "hub"]), ...times(size, (at) => ["hub", "a", size + at])];
  const index = await buildIndex(edges, "S -> a*");
  const bytes = await index.save();
  const again = await openIndex(bytes);
  expect(again.count).toBe(index.count);
  expect(bytes.length).toBeLessThan(40 * size);
  expect(again.held.relation.bytes).toBeLessThan(40 * size);
});

test("chosen rows are read from just their pages", async () => {
  const { below } = randomOf(1);
  const index = await buildIndex(
    times(60_000, () => [below(3000), "a", below(3000)]),
    "S -> a",
  );
  const bytes = await index.save();
  let fetched = 0;
  const read = (start, count) => {
    fetched += count;
    return bytes.subarray(start, start + count);
  };
  const sources = Uint32Array.of(0, 1500, 1501, 2999);
  const rows = new IndexFile({ length: bytes.length, read }).answer(sources);
  expect([...rows.occupied()]).toEqual([...sources]);
  for (const source of sources) expect(rows.row(source)).toEqual(index.held.relation.row(source));
  expect(fetched).toBeLessThan(bytes.length / 4);
});

describe("a bad file is refused", () => {
  const isRefusal = (fault) => fault instanceof CfpqError && fault.code === "bad-file" && fault.file === "x.cfpq";

  test("with its cause", async () => {
    const changed = (at, value) => Buffer.from(saved).fill(value, at, at + 1);
    const messageOf = async (bytes) => (await faultOf(bytes)).message;
    expect(await messageOf(Buffer.from("1 a 2\n"))).toMatch(/^x.cfpq: this is not an index/);
    expect(await messageOf(new Uint8Array(0))).toMatch(/this is not an index/);
    expect(await messageOf(changed(8, 2))).toMatch(
      /version 2 of the format, and this release reads up to version 1; upgrade/,
    );
    expect(await messageOf(saved.subarray(0, 500))).toMatch(`cut short, at 500 of its ${saved.length} bytes`);
    expect(await messageOf(Buffer.concat([saved, Buffer.of(0, 0)]))).toMatch(/2 bytes after its end/);
    expect(await messageOf(changed(saved.length - 1, 77))).toMatch(/the page at byte \d+ has the wrong checksum/);
    expect(await faultOf("x.cfpq")).toMatchObject({ code: "bad-option" });
  });

  test("wherever it is cut, and whichever byte is changed", async () => {
    const accepted = [];
    for (let at = 0; at < saved.length; at++) {
      const flipped = Buffer.from(saved);
      flipped[at] ^= 1 << (at % 8);
      for (const bytes of [saved.subarray(0, at), flipped]) if (!isRefusal(await faultOf(bytes))) accepted.push(at);
    }
    expect(accepted).toEqual([]);
  });

  test("or opens as a sound index, if its checksums are made to fit the damage", async () => {
    const { below, pick } = randomOf(Number(process.env.SEED ?? 1));
    const faults = [];
    for (let run = 0; run < runs(600).numRuns; run++) {
      const pages = pagesOf(saved);
      const page = pick(pages);
      if (below(10) === 0) page[below(2)] = pick([0, 1, 6, 7, page[1] + 1, page[1] - 1, 2 ** 31, 2 ** 32 - 1]);
      else {
        const at = below(page[2].length);
        page[2].fill(pick([0, 255, 127, below(256)]), at, Math.min(page[2].length, at + 1 + below(5)));
      }
      const opened = await faultOf(fileOf(pages));
      if (opened instanceof Error) faults.push(opened);
      else expect([...opened.countBy("to").values()].reduce((sum, count) => sum + count)).toBe(opened.count);
    }
    expect(faults.filter((fault) => !isRefusal(fault))).toEqual([]);
    expect(faults.length).toBeGreaterThan(100);
  });
});
