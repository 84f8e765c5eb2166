// RDF/XML, and so most OWL files, by the rdfxml-streaming-parser package. It fetches nothing.
import type { RdfXmlParser } from "rdfxml-streaming-parser";
import type { GraphBuilder } from "../../../graph/builder.js";
import { CfpqError } from "../../../support/errors.js";
import type { TextReader } from "../../io/text.js";
import type { GraphOptions } from "../../options.js";
import { withEntitiesExpanded } from "./entities.js";
import { termFactory } from "./factory.js";
import { addQuad, type Quad } from "./quads.js";

const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
const OWL = "http://www.w3.org/2002/07/owl#";
/** The parser needs a base for relative IRIs. They lose it again, so that names do not depend on where a file lies. */
const BASE = "file:///cfpq-base/";
/** The parser looks a namespace up through all open elements, so its time grows with the square of this. */
const MAX_DEPTH = 2000;
/** How the parser, and the XML parser inside it, start a message. */
const POSITION = /^(?:Line (\d+) column \d+|(\d+):\d+): /;

type Tag = Parameters<RdfXmlParser["onTag"]>[0];

function checkRoot({ uri, local, attributes }: Tag): void {
  if (uri === RDF || Object.values(attributes).some((attribute) => attribute.uri === RDF)) return;
  if (uri === OWL && local === "Ontology") throw new Error("this is OWL/XML; save the ontology as RDF/XML or Turtle");
  throw new Error(`the root element is <${local}>, not <rdf:RDF>; export the graph as RDF, CSV or JSON`);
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

    override push(quad: Quad): boolean {
      addQuad(builder, quad, BASE);
      return true;
    }

    checkEnd(): void {
      if (!this.#hasRoot) throw new Error("the file has no root element");
      if (this.#open.length > 0) throw new Error(`the file is cut short, with an unclosed tag: ${this.#open.at(-1)}`);
    }

    protected override onDoctype(doctype: string): void {
      super.onDoctype(withEntitiesExpanded(doctype));
    }

    protected override onTag(tag: Tag): void {
      if (!this.#hasRoot) checkRoot(tag);
      if (this.#open.length === MAX_DEPTH) throw new RangeError(`elements nest past the limit of ${MAX_DEPTH}`);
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
  const typed = (cause: Error): never => {
    if (cause instanceof CfpqError) throw cause;
    const [, line, xmlLine] = POSITION.exec(cause.message) ?? POSITION.exec(parser.newParseError("").message) ?? [];
    const message = cause.message.replace(POSITION, "").slice(0, 200);
    const place = { file, line: Number(line ?? xmlLine) || undefined, cause };
    if (cause instanceof RangeError) throw new CfpqError("limit", message, place);
    throw new CfpqError("bad-graph", `not valid RDF/XML: ${message}`, place);
  };
  for (let block = await reader.read(); block; block = await reader.read())
    // Blank lines may not come before an XML declaration, yet they often do.
    await write(reader.line === 1 ? block.text.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1") : block.text).catch(typed);
  try {
    parser.checkEnd();
  } catch (error) {
    typed(error as Error);
  }
}
