// Edges given one by one: as `[from, label, to, index?]`, as objects with such keys, or as RDF/JS quads.
import type { EdgeSink } from "../graph/assemble.js";
import { CfpqError } from "../support/errors.js";
import { addQuad, isQuad } from "./rdf/quads.js";
import type { Reading } from "./reading.js";
import { type Columns, columnsAt, NONE, namedColumns } from "./table/columns.js";

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

/** A number past 2⁵³ has lost digits, so it may be another vertex's too. */
const isName = (value: unknown): boolean =>
  typeof value === "string" ||
  typeof value === "bigint" ||
  (typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER);

/** Where graphology, Cytoscape and JSON Graph keep an edge's further keys. */
const NESTS = ["data", "attributes", "properties", "metadata"];

export class RecordReader {
  #position = 0;
  #keys = "";
  #keyColumns: Columns | undefined;

  constructor(
    readonly builder: EdgeSink,
    readonly reading: Reading,
    /** Of the edges that are arrays. */
    readonly order = reading.asked.order ?? (reading.label === undefined ? columnsAt(0, 2, 1) : columnsAt(0, 1, NONE)),
  ) {}

  /** `line` is for messages. An undirected edge is added both ways. */
  add(record: unknown, line?: number, isUndirected = false): void {
    if (Array.isArray(record)) {
      const { needed, width } = this.order;
      if (record.length < needed || record.length > width)
        this.#fail(`has ${record.length} items, not ${needed === width ? needed : `${needed} or ${width}`}`, line);
      this.#addValues(record, this.order, line, isUndirected);
    } else if (!isObject(record)) this.#fail("is not [from, label, to], an object with such keys, or a quad", line);
    else if (isQuad(record)) addQuad(this.builder, record);
    else {
      const flat = Object.assign({}, ...NESTS.map((key) => record[key]).filter(isObject), record);
      const columns = this.#columnsOf(Object.keys(flat), line);
      this.#addValues(Object.values(flat), columns, line, isUndirected || flat.undirected === true);
    }
    this.#position++;
  }

  #columnsOf(keys: readonly string[], line?: number): Columns {
    const joined = keys.join("\0");
    if (joined !== this.#keys) this.#keyColumns = namedColumns(keys, this.reading.asked);
    this.#keys = joined;
    const columns = this.#keyColumns;
    if (columns && (columns.label !== NONE || this.reading.label !== undefined)) return columns;
    const wanted = columns ? "label=KEY" : "from=KEY,to=KEY,label=KEY";
    const found = keys.slice(0, 10).join(", ") || "none";
    return this.#fail(
      `has no keys for ${columns ? "its label" : "its ends"} (found: ${found}); give columns: "${wanted}"`,
      line,
    );
  }

  #addValues(values: readonly unknown[], columns: Columns, line: number | undefined, isUndirected: boolean): void {
    const from = this.#nameOf(values[columns.from], "from", line);
    const to = this.#nameOf(values[columns.to], "to", line);
    const label = this.#nameOf(columns.label === NONE ? this.reading.label : values[columns.label], "label", line);
    const given = columns.index === NONE ? undefined : values[columns.index];
    const index = given === undefined || given === null ? undefined : this.#nameOf(given, "index", line);
    this.builder.add(from, label, to, index);
    if (isUndirected && from !== to) this.builder.add(to, label, from, index);
  }

  #nameOf(value: unknown, role: string, line?: number): string {
    if (isName(value)) return String(value);
    // d3 replaces the ends of a link by their nodes.
    if (isObject(value) && isName(value.id)) return String(value.id);
    const cure =
      typeof value === "number" ? `is ${value}; give a large id as text or a bigint` : "is not text or a number";
    return this.#fail(`has a "${role}" that ${cure}`, line);
  }

  #fail(message: string, line?: number): never {
    throw new CfpqError("bad-graph", `the edge at position ${this.#position} ${message}`, {
      file: this.reading.file,
      line,
    });
  }
}
