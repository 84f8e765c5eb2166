// Reads a graph from text or bytes, in whichever format its first lines show.
import type { EdgeSink } from "../../graph/assemble.js";
import { GraphBuilder } from "../../graph/builder.js";
import { CfpqError } from "../../support/errors.js";
import type { Content } from "../io/bytes.js";
import { type TextReader, withText } from "../io/text.js";
import type { GraphFormat } from "../options.js";
import { formatOf } from "./detect.js";
import { readJson } from "./json.js";
import { readMatrixMarket } from "./matrix-market.js";
import { readTurtle } from "./rdf/turtle.js";
import { readRdfXml } from "./rdf/xml.js";
import { labelOfFile, type Reading } from "./reading.js";
import { NONE } from "./table/columns.js";
import { Loader } from "./table/loader.js";
import { readTable } from "./table/table.js";

type Reader = (text: TextReader, sink: EdgeSink, reading: Reading) => Promise<void>;

const READERS = {
  table: readTable,
  json: readJson,
  mtx: readMatrixMarket,
  dot: async (...given) => (await import("./dot/dot.js")).readDot(...given),
  graphml: async (...given) => (await import("./xml/graphml.js")).readGraphMl(...given),
} satisfies Record<string, Reader>;

/** Text no longer than this is read in less time than the loader takes to start. */
const SMALL_TEXT = 512;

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
    const format = reading.format ?? (reading.delimiter === undefined ? formatOf(start, reading.file) : "table");
    if (isRdf(format)) {
      const builder = new GraphBuilder();
      await (format === "turtle" ? readTurtle : readRdfXml)(text, builder, reading);
      return builder;
    }
    const hasRows = format === "table" || format === "mtx";
    const sink = (hasRows && start.length > SMALL_TEXT && Loader.open()) || new GraphBuilder();
    await readEdges(text, format, sink, reading);
    return sink;
  });
