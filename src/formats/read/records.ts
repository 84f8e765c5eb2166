// Edges given one by one: as `[from, label, to, index?]` or `[from, to]`, as objects with such keys, or as RDF/JS quads.
import type { EdgeSink } from "../../graph/assemble.js";
import { splitIndex } from "../../graph/indices.js";
import { isTerm, termName } from "../../graph/terms.js";
import { CfpqError } from "../../support/errors.js";
import { warnAt } from "../options.js";
import { addQuad, isQuad } from "./rdf/quads.js";
import { type Reading, spareLabel } from "./reading.js";
import { namedColumns, rivalEndpoints } from "./table/column-names.js";
import { type Columns, columnsAt, NONE } from "./table/columns.js";

type Keyed = Record<string, unknown>;

export const isObject = (value: unknown): value is Keyed => typeof value === "object" && value !== null;

/** A number past 2⁵³ has lost digits, so it may be another vertex's too. */
const isName = (value: unknown): boolean =>
  typeof value === "string" ||
  typeof value === "bigint" ||
  (typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER);

/** The name that a value gives a vertex or a label, if any. d3 replaces the endpoints of a link by their nodes. */
export function nameIn(value: unknown): string | undefined {
  if (isName(value)) return String(value);
  if (isTerm(value)) return termName(value);
  return isObject(value) && isName(value.id) ? String(value.id) : undefined;
}

const PAIR = columnsAt(0, 1, NONE);

/** Where graphology, Cytoscape, Neo4j and JSON Graph keep an edge's further keys. */
const NESTS = ["data", "attributes", "properties", "metadata"];
/** Edges differ in which keys they have. The columns of this many lists of keys are kept. */
const KEPT_SHAPES = 1000;

/** Neo4j exports its nodes among its edges. */
const isNode = (record: Keyed): boolean => record.type === "node" && "id" in record;

/** NetworkX's `[from, to, attributes]`. */
const hasAttributes = (items: readonly unknown[]): boolean =>
  items.length === 3 && isObject(items[2]) && !("id" in items[2]) && !isTerm(items[2]) && !Array.isArray(items[2]);

export class RecordReader {
  #position = 0;
  #hasWarned = false;
  #hasEmptyName = false;
  readonly #shapes = new Map<string, Columns | undefined>();

  constructor(
    readonly sink: EdgeSink,
    readonly reading: Reading,
    /** Of the edges that are arrays. */
    readonly order = reading.asked.order ?? (reading.isInFolder ? PAIR : columnsAt(0, 2, 1)),
  ) {}

  /** Of the edges that name none. */
  get #label(): string | undefined {
    return this.reading.label ?? spareLabel(this.reading);
  }

  /** `line` is for messages. An undirected edge is added both ways. */
  add(record: unknown, line?: number, isUndirected = false): void {
    if (Array.isArray(record)) this.#addArray(record, line, isUndirected);
    else if (!isObject(record)) this.#fail("is not [from, label, to], an object with such keys, or a quad", line);
    else if (isQuad(record)) addQuad(this.sink, record);
    else this.#addObject(record, line, isUndirected);
    this.#position++;
  }

  /** Takes the id of a node that is listed apart from the edges. One that is no name cannot be an edge's end. */
  declare(id: unknown): void {
    if (isName(id)) this.reading.declared.add(String(id));
  }

  #addArray(items: readonly unknown[], line: number | undefined, isUndirected: boolean): void {
    const { needed, width } = this.order;
    if (hasAttributes(items)) this.#addObject({ from: items[0], to: items[1], data: items[2] }, line, isUndirected);
    else if (items.length >= needed && items.length <= width) this.#addValues(items, this.order, line, isUndirected);
    else if (items.length !== 2 || this.reading.asked.order)
      this.#fail(`has ${items.length} items, not ${needed === width ? needed : `${needed} or ${width}`}`, line);
    else if (this.reading.label !== undefined) this.#addValues(items, PAIR, line, isUndirected);
    else this.#fail("has 2 items, not 3 or 4; if it is [from, to], give the label option", line);
  }

  /** An edge's own keys come before those inside it, where a `from` is more likely a date. */
  #addObject(record: Keyed, line: number | undefined, isUndirected: boolean): void {
    const keys = Object.keys(record);
    const values = Object.values(record);
    const ownCount = keys.length;
    for (const nest of NESTS) {
      const inner = record[nest];
      if (!isObject(inner)) continue;
      for (const key of Object.keys(inner)) {
        keys.push(key);
        values.push(inner[key]);
      }
    }
    const columns = this.#columnsOf(keys, ownCount, line);
    if (!columns && isNode(record)) {
      this.declare(record.id);
      return;
    }
    if (!columns || (columns.label === NONE && this.#label === undefined)) {
      const [missing, wanted] = columns ? ["its label", "label=KEY"] : ["its ends", "from=KEY,to=KEY,label=KEY"];
      const orLabel = columns ? ", or the label option for all edges" : "";
      const found = keys.slice(0, 10).join(", ") || "none";
      this.#fail(`has no keys for ${missing} (found: ${found}); give columns: "${wanted}"${orLabel}`, line);
    }
    const isMarked = record.undirected === true || record.directed === false;
    this.#addValues(values, columns, line, isMarked || (isUndirected && record.directed !== true));
  }

  #columnsOf(keys: readonly string[], ownCount: number, line?: number): Columns | undefined {
    const { asked } = this.reading;
    const shape = `${ownCount}\0${keys.join("\0")}`;
    const known = this.#shapes.get(shape);
    if (known || this.#shapes.has(shape)) return known;
    const rival = this.#hasWarned ? undefined : rivalEndpoints(keys.slice(0, ownCount), asked);
    if (rival) warnAt(this.reading, rival, line);
    this.#hasWarned ||= rival !== undefined;
    const columns = namedColumns(keys, asked, ownCount);
    if (this.#shapes.size === KEPT_SHAPES) this.#shapes.clear();
    this.#shapes.set(shape, columns);
    return columns;
  }

  #addValues(values: readonly unknown[], columns: Columns, line: number | undefined, isUndirected: boolean): void {
    const from = this.#nameOf(values[columns.from], "from", line);
    const to = this.#nameOf(values[columns.to], "to", line);
    const written = this.#nameOf(columns.label === NONE ? this.#label : values[columns.label], "label", line);
    const given = columns.index === NONE ? "" : (values[columns.index] ?? "");
    const { label, index = given === "" ? undefined : this.#nameOf(given, "index", line) } = splitIndex(written);
    this.sink.add(from, label, to, index);
    if (isUndirected && from !== to) this.sink.add(to, label, from, index);
  }

  #nameOf(value: unknown, role: string, line?: number): string {
    if (value === "") this.#warnOfEmptyName(role, line);
    const name = nameIn(value);
    if (name !== undefined) return name;
    const cause =
      typeof value === "number" ? `is ${value}; give a large id as text or a bigint` : "is not text or a number";
    return this.#fail(`has a "${role}" that ${cause}`, line);
  }

  #warnOfEmptyName(role: string, line?: number): void {
    const message = `the edge at position ${this.#position} has an empty "${role}", which is read as a name like any other; fill it in, or remove the edge`;
    if (!this.#hasEmptyName) warnAt(this.reading, message, line);
    this.#hasEmptyName = true;
  }

  #fail(message: string, line?: number): never {
    throw new CfpqError("bad-graph", `the edge at position ${this.#position} ${message}`, {
      file: this.reading.file,
      line,
    });
  }
}
