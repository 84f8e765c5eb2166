// RDF/XML, and so most OWL files, by the rdfxml-streaming-parser package. It fetches nothing.
import type { GraphBuilder } from "../../graph/builder.js";
import { CfpqError } from "../../support/errors.js";
import type { GraphOptions } from "../options.js";
import type { TextReader } from "../text.js";
import { addQuad, numberingBlankNodes, type Quad } from "./quads.js";

const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const OWL = "http://www.w3.org/2002/07/owl#";
/** The parser needs a base for relative IRIs. They lose it again, so that names do not depend on where a file lies. */
const BASE = "file:///cfpq-base/";
/** The parser looks a namespace up through all open elements, so its time grows with the square of this. */
const MAX_DEPTH = 2000;
/** Entities abbreviate namespaces. A long one, used often, would fill memory from a small file. */
const MAX_ENTITY_LENGTH = 1000;

interface Tag {
  readonly uri: string;
  readonly local: string;
  readonly ns: Readonly<Record<string, string>>;
  readonly attributes: Readonly<Record<string, { readonly uri: string }>>;
}

/**
 * The members of version 3.3 that are used here, most of them private. That version never tells its XML parser that
 * the text has ended, keeps only the last piece of a literal that has CDATA or a comment in it, and does not expand an
 * entity inside another. test/formats/rdf.test.js holds each case.
 */
interface Parser {
  readonly saxParser: {
    readonly line: number;
    readonly ENTITIES: Record<string, string>;
    write(text: string): void;
    close(): void;
    on(event: string, listener: (value: never) => void): void;
  };
  readonly activeTagStack: readonly {
    readonly predicate?: unknown;
    readonly childrenStringTags?: unknown;
    text?: string;
  }[];
  readonly dataFactory: { blankNode(name?: string): unknown };
  push(quad: Quad): void;
  onTag(tag: Tag): void;
  onText(text: string): void;
}

function checkRoot({ uri, local, attributes }: Tag): void {
  if (uri === RDF || Object.values(attributes).some((attribute) => attribute.uri === RDF)) return;
  if (uri === OWL && local === "Ontology") throw new Error("this is OWL/XML; save the ontology as RDF/XML or Turtle");
  throw new Error(`the root element is <${local}>, not <rdf:RDF>; export the graph as RDF, CSV or JSON`);
}

function declareEntities(doctype: string, entities: Record<string, string>): void {
  for (const [, name, double, single] of doctype.matchAll(/<!ENTITY\s+([^\s<%]+)\s+(?:"([^"<]*)"|'([^'<]*)')/g)) {
    const value = (double ?? single).replace(/&(#x?)?([^\s&;]+);/g, (_, radix, inner) => {
      if (radix) return String.fromCodePoint(Number.parseInt(inner, radix === "#" ? 10 : 16));
      if (typeof entities[inner] !== "string")
        throw new Error(`the entity "${name}" uses "${inner}" before it is declared`);
      return entities[inner];
    });
    if (value.length > MAX_ENTITY_LENGTH)
      throw new RangeError(`the entity "${name}" exceeds the limit of ${MAX_ENTITY_LENGTH} characters`);
    entities[name] = value;
  }
}

function connect(parser: Parser, builder: GraphBuilder): void {
  const { saxParser, activeTagStack, dataFactory } = parser;
  const onText = (text: string): void => {
    const open = activeTagStack.at(-1);
    parser.onText(open?.predicate && !open.childrenStringTags ? (open.text ?? "") + text : text);
  };
  dataFactory.blankNode = numberingBlankNodes(dataFactory.blankNode.bind(dataFactory));
  parser.push = (quad) => addQuad(builder, quad, BASE);
  saxParser.on("text", onText);
  saxParser.on("cdata", onText);
  saxParser.on("doctype", (doctype: string) => declareEntities(doctype, saxParser.ENTITIES));
  saxParser.on("error", (error: Error) => {
    throw error;
  });
  saxParser.on("opentag", (tag: Tag) => {
    if (activeTagStack.length === 0) checkRoot(tag);
    if (activeTagStack.length === MAX_DEPTH) throw new RangeError(`elements nest past the limit of ${MAX_DEPTH}`);
    for (const prefix in tag.ns) builder.addPrefix(prefix, tag.ns[prefix]);
    parser.onTag(tag);
  });
}

export async function readRdfXml(reader: TextReader, builder: GraphBuilder, { file }: GraphOptions): Promise<void> {
  const { RdfXmlParser } = await import("rdfxml-streaming-parser");
  const options = { baseIRI: BASE, validateUri: false, allowDuplicateRdfIds: true, trackPosition: true };
  const parser = new RdfXmlParser(options) as unknown as Parser;
  const { saxParser } = parser;
  connect(parser, builder);
  for (let isEnded = false; !isEnded; ) {
    const block = await reader.read();
    isEnded = !block;
    try {
      // Blank lines may not come before an XML declaration, yet they often do.
      if (block) saxParser.write(reader.line === 1 ? block.text.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1") : block.text);
      else saxParser.close();
    } catch (error) {
      if (error instanceof CfpqError) throw error;
      const cause = (error as Error).message.replace(/^(?:Line \d+ column \d+|\d+:\d+): /, "").slice(0, 200);
      const place = { file, line: saxParser.line, cause: error };
      if (error instanceof RangeError) throw new CfpqError("limit", cause, place);
      throw new CfpqError("bad-graph", `not valid RDF/XML: ${cause}`, place);
    }
  }
}
