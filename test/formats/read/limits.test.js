// Each limit is lowered here, so that input past it is small.
import { gzipSync } from "node:zlib";
import { describe, expect, test, vi } from "vitest";
import { parseGraph } from "../../../src/index.js";
import { endless, outcomeOf, repeated, withoutLoader } from "../support.js";

const MIB = 2 ** 20;

vi.mock("../../../src/graph/limits.js", async (original) => ({
  ...(await original()),
  MAX_VERTICES: 3000,
  MAX_EDGES: 5000,
  MAX_LABELS: 1000,
  MAX_DOCUMENT_BYTES: 2 * 2 ** 20,
  MAX_JSON_BYTES: 2 ** 20,
  MAX_UNPACKED_BYTES: 4 * 2 ** 20,
  ANY_EXPANSION_BYTES: 2 ** 20,
}));

const edgeCountOf = (input, options) => outcomeOf(async () => (await parseGraph(input, options)).edgeCount);
const textOf = (edges, lineOf) => edges.map((edge) => `${lineOf(...edge)}\n`).join("");

const FORMS = {
  "plain rows": (edges) => edgeCountOf(textOf(edges, (...edge) => edge.join(" "))),
  "rows without the loader": (edges) => withoutLoader(() => FORMS["plain rows"](edges)),
  "rows with escapes": (edges) => edgeCountOf(textOf(edges, (from, label, to) => `${from},${to},"${label}"""`)),
  "JSON Lines": (edges) => edgeCountOf(textOf(edges, (...edge) => JSON.stringify(edge))),
  "N-Triples": (edges) => edgeCountOf(textOf(edges, (...edge) => `${edge.map((name) => `<x:${name}> `).join("")}.`)),
  "RDF/XML": (edges) => {
    const body = textOf(
      edges,
      (from, label, to) => `<r:Description r:about="${from}"><${label} r:resource="${to}"/></r:Description>`,
    );
    return edgeCountOf(`<r:RDF xmlns:r="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="x:">${body}</r:RDF>`);
  },
  arrays: (edges) => {
    const [from, label, to] = [0, 1, 2].map((column) => edges.map((edge) => edge[column]));
    return edgeCountOf({ from, to, label });
  },
};

describe.each([
  ["vertices", 3000, (at) => [at, "a", 0]],
  ["edges", 5000, () => [0, "a", 1]],
  ["labels", 1000, (at) => [0, `${at}`.padStart(40, "a"), 1]],
])("the limit on %s", (what, most, edgeAt) => {
  const edges = (length) => Array.from({ length }, (_, at) => edgeAt(at));
  const refusal = new RegExp(`^limit: the graph exceeds the limit of ${most} ${what}; `);

  test.each(Object.entries(FORMS))("is exact for %s", async (_, countOf) => {
    expect(await countOf(edges(most))).toBe(most);
    expect(await countOf(edges(most + 1))).toMatch(refusal);
  });

  test.each([
    ["rows", (edge) => `${edge.join(" ")}\n`],
    ["rows that the loader leaves", (edge) => `${edge.join(" ")}\u00a0\n`],
    ["edges", (edge) => edge],
  ])("stops %s that never end", async (_, itemOf) => {
    async function* stream() {
      for (let at = 0; ; at++) yield itemOf(edgeAt(at));
    }
    expect(await edgeCountOf(stream())).toMatch(refusal);
  });
});

test("a JSON document has a limit, and JSON Lines has none", async () => {
  const edge = `{"from": 0, "to": 1, "label": "a"${" ".repeat(1000)}}`;
  const document = (size) => `[${edge}]`.padEnd(size);
  const refusal = "limit: the text exceeds the limit of 1 MiB; write one edge a line, as JSON Lines";
  expect(await edgeCountOf(document(MIB))).toBe(1);
  expect(await edgeCountOf(document(MIB + 1))).toBe(refusal);
  expect(await edgeCountOf(`{"other": "${"x".repeat(MIB)}"}`)).toBe(refusal);
  expect(await edgeCountOf(endless(`[${edge},\n`))).toBe(refusal);
  expect(await edgeCountOf(`${edge}\n`.repeat(3000))).toBe(3000);
});

test("a line of JSON or XML has a limit of its own", async () => {
  for (const start of ["[0,", "<a>"])
    expect(await edgeCountOf(endless(start.repeat(999)))).toBe("limit: line 1: the line exceeds the limit of 2 MiB");
});

describe("gzip", () => {
  const MEMBER = `0 1 a\n${repeated(1024, (at) => `# ${at}`.padEnd(63, "-").concat("\n"))}`.slice(0, 2 ** 16);
  const members = (count) => Buffer.concat(Array(count).fill(gzipSync(`${MEMBER.slice(0, -1)}\n`)));

  test("unpacks up to a size", async () => {
    expect(await edgeCountOf(members(64))).toBe(64);
    expect(await edgeCountOf(members(65))).toMatch(/^limit: this unpacks past the limit of 4 MiB; /);
  });

  test("that is small may expand by any factor, and larger by 200", async () => {
    const padded = (size) => gzipSync("0 1 a\n".padEnd(size, "\n"));
    expect(await edgeCountOf(padded(MIB))).toBe(1);
    expect(await edgeCountOf(padded(MIB + 1))).toMatch(/^limit: this unpacks past the limit of 200 times its size/);
  });
});
