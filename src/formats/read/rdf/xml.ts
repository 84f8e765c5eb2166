// RDF/XML, and so most OWL files, by the rdfxml-streaming-parser package. It fetches nothing.
import type { SaxesParser } from "@rubensworks/saxes";
import type { RdfXmlParser } from "rdfxml-streaming-parser";
import type { GraphBuilder } from "../../../graph/builder.js";
import type { TextReader } from "../../io/text.js";
import type { GraphOptions } from "../../options.js";
import { checkDepth, readXml } from "../xml/document.js";
import { entitiesOf } from "../xml/entities.js";
import { BASE } from "./base.js";
import { termFactory } from "./factory.js";
import { addQuad, type Quad } from "./quads.js";

const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const OWL = "http://www.w3.org/2002/07/owl#";
/** The namespaces of XML that holds a graph or a drawing, but not as RDF/XML. */
const OTHER_XML =
  /graphdrawing\.org|gexf\.net|\/XGMML|gupro\.de|w3\.org\/(?:.*\/)?(?:xhtml|svg|trix|sparql-results|XMLSchema)/;

type Tag = Parameters<RdfXmlParser["onTag"]>[0];

/** A document with one outermost resource may leave out `<rdf:RDF>`. That resource's type must then be an IRI. */
function checkRoot({ uri, local, attributes }: Tag): void {
  if (uri === RDF || Object.values(attributes).some((attribute) => attribute.uri === RDF)) return;
  if (uri === OWL && local === "Ontology") throw new Error("this is OWL/XML; save the ontology as RDF/XML or Turtle");
  if (uri !== "" && !OTHER_XML.test(uri)) return;
  throw new Error(`the root element is <${local}>, not <rdf:RDF>; export the graph as RDF, GraphML, CSV or JSON`);
}

/**
 * The hooks mend three things in version 3.3, which accepts a file that is cut short, keeps only the last piece of a
 * literal that has CDATA or a comment in it, and does not expand an entity inside another.
 */
async function parserFor(builder: GraphBuilder) {
  const { RdfXmlParser } = await import("rdfxml-streaming-parser");
  class Parser extends RdfXmlParser {
    readonly #open: string[] = [];
    #hasRoot = false;
    #text = "";

    /** The XML parser inside, which the package keeps private. */
    get xml(): SaxesParser {
      return Reflect.get(this, "saxParser");
    }

    override push(quad: Quad): boolean {
      addQuad(builder, quad);
      return true;
    }

    checkEnd(): void {
      if (!this.#hasRoot) throw new Error("the file has no root element");
      if (this.#open.length > 0) throw new Error(`the file is cut short, with an unclosed tag: ${this.#open.at(-1)}`);
    }

    protected override onDoctype(doctype: string): void {
      Object.assign(this.xml.ENTITIES, entitiesOf(doctype));
    }

    protected override onTag(tag: Tag): void {
      if (!this.#hasRoot) checkRoot(tag);
      checkDepth(this.#open.length);
      for (const prefix in tag.ns) builder.addPrefix(prefix, tag.ns[prefix]);
      this.#hasRoot = true;
      this.#open.push(tag.name);
      this.#passText();
      super.onTag(tag);
    }

    protected override onText(text: string): void {
      this.#text += text;
    }

    protected override onCloseTag(): void {
      this.#open.pop();
      this.#passText();
      super.onCloseTag();
    }

    #passText(): void {
      if (this.#text !== "") super.onText(this.#text);
      this.#text = "";
    }
  }
  const dataFactory = await termFactory();
  return new Parser({
    dataFactory,
    baseIRI: BASE,
    validateUri: false,
    allowDuplicateRdfIds: true,
    trackPosition: true,
  });
}

export async function readRdfXml(reader: TextReader, builder: GraphBuilder, { file }: GraphOptions): Promise<void> {
  const parser = await parserFor(builder);
  const write = (text: string): Promise<void> =>
    new Promise((resolve, reject) => {
      parser.removeAllListeners("error").on("error", reject);
      parser.write(text, (error) => (error ? reject(error) : resolve()));
    });
  await readXml(reader, { write, end: () => parser.checkEnd(), line: () => parser.xml.line }, "RDF/XML", file);
}
