// Property paths against a real SPARQL engine.
import fc from "fast-check";
import { Store } from "oxigraph";
import { expect, test } from "vitest";
import { parseGraph, query } from "../../src/index.js";
import { runs } from "../support/arbitrary.js";
import { backendNames } from "../support/backends.js";
import { pairsOf } from "../support/oracle.js";

const PREFIX = "PREFIX : <http://example.org/>";
const predicate = fc.constantFrom(":p", ":p", ":q", "a", "<http://example.org/r>");

/** The productions 88 to 96 of SPARQL 1.1's grammar. */
function pathsOf(depth) {
  const inverted = (part) => fc.tuple(fc.constantFrom("", "", "^"), part).map((parts) => parts.join(""));
  const listOf = (part, separator, maxLength) =>
    fc.array(part, { minLength: 1, maxLength }).map((parts) => parts.join(separator));
  const negated = fc.oneof(
    inverted(predicate),
    listOf(inverted(predicate), "|", 3).map((set) => `(${set})`),
  );
  const primary = fc.oneof(
    { arbitrary: predicate, weight: 3 },
    negated.map((set) => `!${set}`),
    ...(depth > 0 ? [{ arbitrary: pathsOf(depth - 1).map((path) => `(${path})`), weight: 2 }] : []),
  );
  const element = fc.tuple(primary, fc.constantFrom("", "", "", "*", "+", "?")).map((parts) => parts.join(""));
  return listOf(listOf(inverted(element), "/", 3), "|", 2);
}

const node = fc.nat(6).map((number) => `:n${number}`);
const graphs = fc.array(fc.tuple(node, predicate, node), { minLength: 1, maxLength: 14, size: "max" });

test.each(backendNames)("random property paths on %s give the distinct pairs that Oxigraph gives", (backend) =>
  fc.assert(
    fc.asyncProperty(graphs, pathsOf(2), async (triples, path) => {
      const turtle = `${PREFIX}\n${triples.map((triple) => `${triple.join(" ")} .\n`).join("")}`;
      const store = new Store();
      store.load(turtle, { format: "text/turtle" });
      const select = `${PREFIX}\nSELECT DISTINCT ?x ?y WHERE { ?x ${path} ?y }`;
      const expected = pairsOf(store.query(select).map((row) => [row.get("x").value, row.get("y").value]));
      const graph = await parseGraph(turtle, { format: "turtle" });
      expect(pairsOf(await query(graph, `${PREFIX}\n${path}`, { backend }))).toEqual(expected);
      const [[source]] = triples;
      const fromSource = expected.filter((pair) => pair.startsWith(`http://example.org/${source.slice(1)} `));
      expect(pairsOf(await query(graph, select, { backend, from: source }))).toEqual(fromSource);
    }),
    runs(backend === "webgpu" ? 8 : 150),
  ),
);
