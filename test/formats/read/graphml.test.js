import { expect, test } from "vitest";
import { edgesIn, faultIn, read } from "../support.js";

const graphml = (keys, body, edgedefault = "directed") =>
  `<?xml version="1.0"?>\n<!-- c --><graphml xmlns="http://graphml.graphdrawing.org/xmlns">${keys}\n<graph edgedefault="${edgedefault}">${body}</graph></graphml>`;
const key = (id, name, rest = "/>") => `<key id="${id}" for="edge" attr.name="${name}"${rest}`;
const edge = (inside, attributes = "") => `<edge source="x" target="y"${attributes}>${inside}</edge>`;
const data = (id, text) => `<data key="${id}">${text}</data>`;
const LABEL = key("d0", "label");

test.each([
  [
    "NetworkX's",
    graphml(
      `<key id="d1" for="node" attr.name="label"/>${LABEL}`,
      `<node id="x">${data("d1", "n")}</node>${edge(data("d0", "a"))}`,
    ),
  ],
  ["TinkerPop's", graphml(key("labelE", "labelE") + key("t", "type"), edge(data("t", "b") + data("labelE", "a")))],
  ["Neo4j's", graphml("", edge("", ' id="e0" label="a"'))],
  ["Gephi's", graphml(key("edgelabel", "Edge Label"), edge(data("edgelabel", "\n  a\n")))],
  [
    "yEd's",
    graphml(
      '<key for="edge" id="d9" yfiles.type="edgegraphics"/>',
      edge(
        data(
          "d9",
          "<y:PolyLineEdge><y:EdgeLabel>a<y:LabelModel/></y:EdgeLabel><y:EdgeLabel>b</y:EdgeLabel></y:PolyLineEdge>",
        ),
      ),
    ),
  ],
  ["a default", graphml(key("d0", "label", "><default>a</default></key>"), edge(""))],
  ["a key for all elements", graphml('<key id="k" attr.name="relation"/>', edge(data("k", "<![CDATA[a]]>")))],
  [
    "a directed edge of an undirected graph",
    graphml(LABEL, edge(data("d0", "&#97;"), ' directed="true"'), "undirected"),
  ],
  [
    "a nested graph",
    graphml(LABEL, `<node id="n"><graph edgedefault="directed">${edge(data("d0", "a"))}</graph></node>`, "undirected"),
  ],
  ["other XML inside data", graphml(LABEL, `<data key="z"><edge/><hyperedge/></data>${edge(data("d0", "a"))}`)],
  [
    "a prefix and an entity",
    '<!DOCTYPE g [<!ENTITY e "a">]><g:graphml><g:graph><g:edge source="x" target="y" label="&e;"/></g:graph></g:graphml>',
  ],
])("reads %s", async (_, text) => expect(await read(text)).toMatchObject({ lines: ["x|a|y"], warnings: [] }));

test("an undirected edge goes both ways, with its index", async () => {
  const text = graphml(LABEL + key("d1", "index"), edge(data("d0", "call") + data("d1", "5")), "undirected");
  expect(await edgesIn(text)).toEqual(["x|call|y|5", "y|call|x|5"]);
});

test("the columns option chooses a key by its name", async () => {
  const text = graphml(key("d0", "verb"), edge(data("d0", "a")));
  expect(await read(text, { file: "g.xml" })).toMatchObject({
    lines: ["x|g|y"],
    warnings: [expect.stringMatching(/^g.xml:3: .*"label=NAME".*"verb"/)],
  });
  expect(await edgesIn(text, { columns: "label=verb" })).toEqual(["x|a|y"]);
});

test.each([
  [graphml("", '<edge source="x"/>'), /^bad-graph: line 3: not valid GraphML: the <edge> has no "target"/],
  [graphml("", "<hyperedge/>"), /a <hyperedge> is not read/],
  [graphml("", "<locator/>"), /a <locator> is not followed/],
  [graphml("", "").slice(0, -10), /line 3: .*unclosed tag/],
  [graphml("", "<a>".repeat(3000)), /^limit: line 3: elements nest/],
])("a fault is named (%#)", async (text, message) => expect(await faultIn(text)).toMatch(message));
