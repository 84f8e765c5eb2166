import fc from "fast-check";
import { expect, test } from "vitest";
import { EDGE_FORMATS, graphLines } from "../../../src/formats/write/edges.js";
import { parseGraph } from "../../../src/index.js";
import { runs } from "../../support/arbitrary.js";

const name = fc.oneof(
  fc.string({ unit: fc.constantFrom(..."\\\"'\n\r\t <>#%/*+=;,|{[aé😀"), minLength: 1, maxLength: 5 }),
  fc.constantFrom(
    "from",
    "to",
    "label",
    "007",
    "1 2",
    "f(a b)",
    "1",
    "'a'",
    "'=1",
    "a_i",
    "a_1",
    "a--2",
    "<http://a/b>",
    "NA",
    "null",
  ),
);
const edges = fc.array(fc.oneof(fc.tuple(name, name, name), fc.tuple(name, name, name, name)), { maxLength: 4 });
const listed = (graph) => new Set(Array.from(graph.edges(), (edge) => JSON.stringify(edge)));

test.each(EDGE_FORMATS)("%s is read back whole, whatever the names", (format) =>
  fc.assert(
    fc.asyncProperty(edges, fc.boolean(), async (given, isNamed) => {
      const graph = await parseGraph(given, { columns: "from,label,to,index" });
      const text = [...graphLines(graph, format)].join("");
      expect(listed(await parseGraph(text, isNamed ? { file: `edges.${format}` } : {}))).toEqual(listed(graph));
    }),
    runs(300),
  ),
);
