// Reads a graph from text or bytes, in whichever format its first lines show.
import type { EdgeSink } from "../graph/assemble.js";
import { GraphBuilder } from "../graph/builder.js";
import { CfpqError } from "../support/errors.js";
import type { Content } from "./bytes.js";
import { readJson } from "./json.js";
import { readMatrixMarket } from "./matrix-market.js";
import type { GraphFormat } from "./options.js";
import { readTurtle } from "./rdf/turtle.js";
import { readRdfXml } from "./rdf/xml.js";
import { labelOfFile, type Reading } from "./reading.js";
import { NONE } from "./table/columns.js";
import { Loader } from "./table/loader.js";
import { readTable } from "./table/table.js";
import { type TextReader, withText } from "./text.js";

const READERS = { table: readTable, json: readJson, mtx: readMatrixMarket };

/** Text no longer than this is read in less time than the loader takes to start. */
const SMALL_TEXT = 512;
/** This much of the first statement is looked at. */
const OPENING_LENGTH = 4096;
const SIGNS: readonly (readonly [GraphFormat, RegExp])[] = [
  ["mtx", /^%%?MatrixMarket/i],
  ["json", /^(?:\{\s*(?:"[^"\n]*"\s*:|\}\s*$)|\[\s*(?:\{\s*["}]|\[\s*["\d-]|\]\s*$|"[^\n]*",|-?\d+\s*,[^\]\n]*,))/],
  ["rdfxml", /^<(?:\?xml|!--|!DOCTYPE|[\w:.-]+\s+[\w:.-]+\s*=\s*["'])/],
  ["turtle", /^(?:@prefix\s+\S*:|@base\s*<|PREFIX\s+\S*:\s*<|BASE\s*<[^\s>]*>\s*?[\r\n])/i],
  ["turtle", /^(?:<[^\s>]*>|_:\S+)\s*(?:<[^\s>]*>|a\s)\s*(?:["']|[^\r\n]*[.;,[][ \t]*(?:#[^\r\n>]*)?(?:[\r\n]|$))/],
];

export function formatOf(text: string, file = ""): GraphFormat {
  const remark = /\s+|#[^\r\n]*/y;
  let start = 0;
  while (remark.test(text)) start = remark.lastIndex;
  const opening = text.slice(start, start + OPENING_LENGTH);
  const shown = /^[%{[<@_PB]/i.test(opening) ? SIGNS.find(([, sign]) => sign.test(opening))?.[0] : undefined;
  if (shown) return shown;
  if (/^(?:Prefix|Ontology)(?:\(|: )/.test(opening) && /\.(?:owl|ofn|omn)$/i.test(file))
    throw new CfpqError("bad-graph", "this syntax of OWL is not read; save the ontology as RDF/XML or Turtle", {
      file,
    });
  if (
    /^(?:strict\s+)?(?:di)?graph(?:\s+(?:\w+|"[^"\n]*"))?\s*(?:\{|\[\s)/.test(opening) &&
    /\.(?:dot|gv|gml)(?:\.gz)?$/i.test(file)
  )
    throw new CfpqError("bad-graph", "DOT and GML are not read; export the edges as CSV or JSON", { file });
  if (/\.(?:ttl|trig|nt|nq|n3)(?:\.gz)?$/i.test(file)) return "turtle";
  if (/\.mtx(?:\.gz)?$/i.test(file) && opening !== "") return "mtx";
  return /\.(?:jsonl?|ndjson)(?:\.gz)?$/i.test(file) && /^[[{/`]/.test(opening) ? "json" : "table";
}

export const isRdf = (format: GraphFormat): format is "turtle" | "rdfxml" => !(format in READERS);

export function readEdges(text: TextReader, format: keyof typeof READERS, sink: EdgeSink, reading: Reading) {
  const { file, asked } = reading;
  if (reading.label !== undefined || (format !== "mtx" && asked.order?.label !== NONE))
    return READERS[format](text, sink, reading);
  if (file === undefined)
    throw new CfpqError("bad-graph", "these edges take their label from a file's name; give one as the file option");
  return READERS[format](text, sink, { ...reading, label: labelOfFile(file) });
}

export const readContent = (content: Content, reading: Reading): Promise<EdgeSink> =>
  withText(content, reading, async (text) => {
    const start = await text.peek();
    const format = reading.format ?? formatOf(start, reading.file);
    if (isRdf(format)) {
      const builder = new GraphBuilder();
      await (format === "turtle" ? readTurtle : readRdfXml)(text, builder, reading);
      return builder;
    }
    const sink = (format !== "json" && start.length > SMALL_TEXT && Loader.open()) || new GraphBuilder();
    await readEdges(text, format, sink, reading);
    return sink;
  });
