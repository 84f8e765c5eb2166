import { Readable } from "node:stream";
import { Parser, Store, StreamParser } from "n3";
import { describe, expect, test } from "vitest";
import { query } from "../../../src/index.js";
import { edgesIn, faultIn, outcomeOf, repeated } from "../support.js";

const TURTLE = `# People
@prefix ex: <http://ex.org/> .
ex:ann ex:knows ex:bob ; ex:name "Ann"@en, "http://ex.org/bob" ; ex:age 7 .`;
const TRIPLES = [
  "<http://ex.org/ann> <http://ex.org/knows> <http://ex.org/bob>",
  '<http://ex.org/ann> <http://ex.org/name> "Ann"@en',
  '<http://ex.org/ann> <http://ex.org/name> "http://ex.org/bob"',
  '<http://ex.org/ann> <http://ex.org/age> "7"^^<http://www.w3.org/2001/XMLSchema#integer>',
];
const xml = (body, doctype = "") => `<?xml version="1.0"?>${doctype}
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:ex="http://ex.org/">
${body}
</rdf:RDF>`;
const XML = xml(
  `<rdf:Description rdf:about="&ann;"><ex:knows rdf:resource="&ex;bob"/>
<ex:name xml:lang="EN">A<![CDATA[n]]><!-- and -->n</ex:name><ex:name>http://ex.org/bob</ex:name>
<ex:age rdf:datatype="http://www.w3.org/2001/XMLSchema#integer">7</ex:age></rdf:Description>`,
  '<!DOCTYPE rdf:RDF [<!ENTITY ex "http://ex.org/"><!ENTITY ann "&ex;ann">]>',
);

test.each([
  ["Turtle", () => TURTLE],
  ["N-Triples", () => TRIPLES.map((triple) => `${triple} .\n`).join("")],
  ["N-Quads", () => TRIPLES.map((triple) => `${triple} <http://ex.org/graph> .\r\n`).join("")],
  ["RDF/XML", () => XML],
  ["quads", () => new Parser().parse(TURTLE)],
  ["a dataset", () => new Store(new Parser().parse(TURTLE))],
  ["a stream of quads", () => Readable.from([TURTLE]).pipe(new StreamParser())],
])("%s gives the same edges", async (_, make) => {
  expect(await edgesIn(make())).toEqual([
    'http://ex.org/ann|http://ex.org/age|"7"^^<http://www.w3.org/2001/XMLSchema#integer>',
    "http://ex.org/ann|http://ex.org/knows|http://ex.org/bob",
    'http://ex.org/ann|http://ex.org/name|"Ann"@en',
    'http://ex.org/ann|http://ex.org/name|"http://ex.org/bob"',
  ]);
});

test("anonymous nodes get the same names on every reading, apart from the named ones", async () => {
  for (const _ of [1, 2]) expect(await edgesIn("_:n3-0 <p> [], _:1 .")).toEqual(["_:n3-0|p|_:#1", "_:n3-0|p|_:1"]);
  const body = '<rdf:Description><ex:p rdf:resource="#b"/></rdf:Description>';
  expect(await edgesIn(xml(body))).toEqual(["_:#2|http://ex.org/p|#b"]);
});

test("RDF/XML has lists, reified statements and XML literals, as ontology editors write them", async () => {
  const body = `<ex:C rdf:about="a"><ex:of rdf:parseType="Collection"><rdf:Description rdf:nodeID="b"/></ex:of>
<ex:note rdf:parseType="Literal">x<i>y</i>z</ex:note><ex:p rdf:ID="s" ex:q="&v;"/></ex:C>`;
  const doctype = '<!DOCTYPE r [<!-- <!ENTITY v "old"> --><!ENTITY v "1&amp;2"><!ENTITY v "late">]>';
  const lines = await edgesIn(xml(body, doctype));
  expect(lines.map((line) => line.replace(/http:[^|]*[#/]/g, "")).sort()).toEqual([
    "#s|object|_:#3",
    "#s|predicate|p",
    "#s|subject|a",
    "#s|type|Statement",
    "_:#2|first|_:b",
    "_:#2|rest|nil",
    '_:#3|q|"1&2"',
    'a|note|"x<i>y</i>z"^^<XMLLiteral>',
    "a|of|_:#2",
    "a|p|_:#3",
    "a|type|C",
  ]);
});

test("relative IRIs that resolve alike are one vertex, and no others are", async () => {
  const references = ["b", "./b", "c/../b", "../b", "../../b", "/b", "//h/b", "#b", ""];
  const expected = ["#b", "../../b", "../b", "//h/b", "/b", "<>", "b", "b", "b"].map(
    (name) => `a|http://ex.org/p|${name}`,
  );
  const turtle = references.map((iri) => `<a> <http://ex.org/p> <${iri}> .\n`).join("");
  const body = references.map((iri) => `<ex:p rdf:resource="${iri}"/>`).join("");
  expect(await edgesIn(turtle)).toEqual(expected);
  expect(await edgesIn(xml(`<rdf:Description rdf:about="./a">${body}</rdf:Description>`))).toEqual(expected);
  expect([...(await query("@prefix : <#> . :a :p <./b> .", "S -> :p", { from: ":a" }))]).toEqual([["#a", "b"]]);
});

test("RDF/XML may leave out rdf:RDF, and use an entity before it is declared", async () => {
  const doctype = `<!DOCTYPE Book [<!ENTITY t "&u;s&none;"><!ENTITY u "Dog'"><!ENTITY none "">]>`;
  const lines = await edgesIn(`${doctype}<Book xmlns="urn:e:"><title>&t;</title></Book>`);
  expect(lines).toEqual([
    "_:#1|http://www.w3.org/1999/02/22-rdf-syntax-ns#type|urn:e:Book",
    `_:#1|urn:e:title|"Dog's"`,
  ]);
});

test("a long literal may span blocks", async () => {
  expect(await edgesIn(`<a> <p> """${"x\n".repeat(99999)}""" .`)).toEqual([`a|p|"${"x\\n".repeat(99999)}"`]);
});

describe("a grammar", () => {
  test.each([
    "knows",
    "ex:knows",
    "<http://ex.org/knows>",
    '"http://ex.org/knows"',
    "^knows_r",
    "^<http://ex.org/knows>_r",
  ])("names a predicate as %s", async (terminal) => {
    for (const graph of [TURTLE, XML])
      expect([...(await query(graph, `S -> ${terminal}`))]).toEqual([["http://ex.org/ann", "http://ex.org/bob"]]);
  });

  const CLASH = "@prefix x: <http://x.org/> . <a> a <b> ; x:type <c> ; x:other <d> .";

  test("is told when a local name that it uses stands for two IRIs", async () => {
    expect(await outcomeOf(() => query(CLASH, "\nS -> type", { onWarning() {} }))).toMatch(
      /^bad-grammar: line 2: "type" stands for both <.*#type> and <http:\/\/x.org\/type>/,
    );
    expect(await outcomeOf(() => query(CLASH, "S -> type"))).toMatch(/stands for both/);
    expect((await query(CLASH, "S -> rdf:type | other")).row("a")).toEqual(["b", "d"]);
  });

  test("is pointed to the IRI that a wrong prefix missed", async () => {
    const warnings = [];
    await query(CLASH, "S -> y:other", { onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringContaining("the nearest label is <http://x.org/other>")]);
  });
});

const laughs = repeated(9, (at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`);

test.each([
  ["bad Turtle", `${TURTLE}\nno:a ex:b ex:c .`, /^bad-graph: line 4: .*Undefined prefix/],
  ["Turtle cut short", TURTLE.slice(0, -8), /^bad-graph: line 3/],
  ["XML cut short", XML.slice(0, -10), /^bad-graph: line 6: .*unclosed tag/],
  ["XML with no element", '<?xml version="1.0"?>', /no root element/],
  ["a tag that is not closed", xml("<ex:a>\n</ex:b>"), /^bad-graph: line 4: not valid RDF\/XML: unexpected close tag/],
  ["an external entity", xml("&x;", '<!DOCTYPE r [<!ENTITY x SYSTEM "other.xml">]>'), /undefined entity/],
  ["entities that multiply", xml("&e9;", `<!DOCTYPE r [<!ENTITY e0 "ha">${laughs}]>`), /^limit/],
  ["entities in a circle", xml("", '<!DOCTYPE r [<!ENTITY a "&b;"><!ENTITY b "&a;">]>'), /"a" uses itself/],
  ["GEXF", '<gexf xmlns="http://www.gexf.net/1.2draft"/>', /the root element is <gexf>/],
  ["deep nesting", xml("<ex:a>".repeat(3000)), /^limit: line 3: elements nest/],
  ["OWL/XML", '<Ontology xmlns="http://www.w3.org/2002/07/owl#"></Ontology>', /this is OWL\/XML/],
  ["other XML", '<?xml version="1.0"?><book></book>', /the root element is <book>/],
])("refuses %s", async (_, text, message) => expect(await faultIn(text)).toMatch(message));
