import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { headingOf, jsonPairs, pairRows } from "../../../src/formats/write/pairs.js";
import { query } from "../../../src/index.js";
import { runs } from "../../support/arbitrary.js";
import { edgesIn } from "../support.js";

const textOf = (pieces) => Buffer.concat(Array.from(pieces, (piece) => Buffer.from(piece))).toString();

async function written(pairs, format, options) {
  const edges = pairs.map(([from, to]) => [from, "a", to]);
  const { relation, problem } = (await query(edges, "S -> a", { backend: "js" })).held;
  const { vertices } = problem.graph.parts;
  if (format === "json") return textOf(jsonPairs(relation, vertices));
  const heading = headingOf(["from", "to"], format, options?.spreadsheet);
  return textOf([heading, ...pairRows(relation, vertices, format, options)]);
}

const names = fc.oneof(
  fc.constantFrom(
    "007",
    "'007",
    "=1+1",
    "'=1",
    "-1",
    "0",
    "3",
    "% x",
    "1-2",
    "from",
    "a # b",
    "[1, 2, 3]",
    "@prefix",
    "%%MatrixMarket",
  ),
  fc.string({ unit: fc.constantFrom(..."07a é😀,;|\t\n\r\"'#%/\\=@\u00a0\u2028"), minLength: 1, maxLength: 5 }),
);

test.each([
  ["tsv", false],
  ["tsv", true],
  ["csv", false],
  ["csv", true],
  ["jsonl", false],
  ["mtx", false],
])("any names survive a round trip through %s (for a spreadsheet: %s)", (format, spreadsheet) =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(names, names), { maxLength: 6 }), async (pairs) => {
      const files = { [`a.${format}`]: await written(pairs, format, { spreadsheet }) };
      const expected = new Set(pairs.map(([from, to]) => `${from}|a|${to}`));
      expect(await edgesIn({ files }, format === "tsv" ? { header: false } : {})).toEqual([...expected].sort());
    }),
    runs(100),
  ),
);

test("a pair that reads like the header survives CSV", async () => {
  const pairs = [
    ["from", "to"],
    ["from", "=A1"],
  ];
  expect(await edgesIn({ files: { "a.csv": await written(pairs, "csv") } })).toEqual(["from|a|=A1", "from|a|to"]);
});

test("another reader of tables finds the same names", async () => {
  const pairs = [
    ['a\t"b"', "c,\r\nd"],
    ["007", " e"],
  ];
  expect(parse(await written(pairs, "tsv"), { delimiter: "\t" })).toEqual(pairs);
  expect(parse(await written(pairs, "csv"))).toEqual([["from", "to"], ...pairs]);
});

test("CSV never starts a cell with a formula, and --spreadsheet keeps numbers and dates as text too", async () => {
  const pairs = [
    ["=A1", "@x"],
    ["-1", "007"],
    ["12345678901234567890", "SEPT2"],
  ];
  expect(await written(pairs, "tsv")).toBe("=A1\t@x\n-1\t007\n12345678901234567890\tSEPT2\n");
  expect(await written(pairs, "csv")).toBe(`from,to\n"'=A1","'@x"\n-1,007\n12345678901234567890,SEPT2\n`);
  expect(await written(pairs, "tsv", { spreadsheet: true })).toBe(
    `\ufeff"'=A1"\t"'@x"\n-1\t"'007"\n"'12345678901234567890"\t"'SEPT2"\n`,
  );
});

test("MatrixMarket counts from 1", async () => {
  const banner = "%%MatrixMarket matrix coordinate pattern general\n";
  expect(await written([[5, 2]], "mtx")).toBe(`${banner}5 5 1\n5 2\n`);
  expect(await written([[5, 0]], "mtx")).toBe(`${banner}%cfpq1 shift 1\n6 6 1\n6 1\n`);
  expect(await written([["x", 9]], "mtx")).toBe(`${banner}%cfpq1 vertex 1 "x"\n%cfpq1 vertex 2 "9"\n2 2 1\n1 2\n`);
});

test("pairs cross the borders of chunks, and may be longer than one", async () => {
  const pairs = Array.from({ length: 9000 }, (_, at) => ["hub", at % 4000 ? `é${at}` : `${at}`.repeat(70000)]);
  expect(JSON.parse(`[${await written(pairs, "json")}]`)).toEqual(pairs);
});
