// What RDF/XML and GraphML share: the way from a file's text to an XML parser, its limit, and its faults.
import { CfpqError } from "../../../support/errors.js";
import type { TextReader } from "../../io/text.js";

/** The parser looks a namespace up through all open elements, so its time grows with the square of this. */
const MAX_DEPTH = 2000;
/** How the RDF/XML parser, and the XML parser inside it, start a message. */
const POSITION = /^(?:Line \d+ column \d+|\d+:\d+): /;

export interface XmlParser {
  write(text: string): unknown;
  /** Throws if the document is not whole. */
  end(): void;
  line(): number;
}

export function checkDepth(openCount: number): void {
  if (openCount === MAX_DEPTH) throw new RangeError(`elements nest past the limit of ${MAX_DEPTH}`);
}

/** A `RangeError` from the parser is a limit, and any other error is a fault in a file of this `format`. */
export async function readXml(reader: TextReader, parser: XmlParser, format: string, file?: string): Promise<void> {
  async function attempt(step: () => unknown): Promise<void> {
    try {
      await step();
    } catch (cause) {
      if (cause instanceof CfpqError) throw cause;
      const { message: written } = cause as Error;
      const message = written.replace(POSITION, "").slice(0, 200);
      const place = { file, line: POSITION.test(written) ? Number(/\d+/.exec(written)) : parser.line(), cause };
      if (cause instanceof RangeError) throw new CfpqError("limit", message, place);
      throw new CfpqError("bad-graph", `not valid ${format}: ${message}`, place);
    }
  }
  for (let block = await reader.read(); block; block = await reader.read()) {
    // Blank lines may not come before an XML declaration, yet they often do.
    const text = reader.line === 1 ? block.text.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1") : block.text;
    await attempt(() => parser.write(text));
  }
  await attempt(parser.end);
}
