// The edges of DOT and GraphML, whose label and index are among their attributes, and are named as in a table's header.
import type { EdgeSink } from "../../graph/assemble.js";
import { splitIndex } from "../../graph/indices.js";
import { CfpqError } from "../../support/errors.js";
import { warnAt } from "../options.js";
import { labelOfFile, type Reading } from "./reading.js";
import { indexOf, labelsOf } from "./table/column-names.js";
import { NONE } from "./table/columns.js";
import { excerpt } from "./table/rows.js";

export interface AttributedEdge {
  readonly from: string;
  readonly to: string;
  readonly attributes: Map<string, string>;
  readonly isUndirected: boolean;
  /** Where it is written, in the unit that the reader's `lineOf` takes. */
  readonly place: number;
}

export const SEVERAL_GRAPHS = "the file holds several graphs, which are read as one";

/** UCFS marks each vertex that a query starts from by an edge from this one, with no label. */
const START_MARK = "start";
const SHOWN_NAMES = 5;

const listed = (names: readonly string[]): string =>
  names.slice(0, SHOWN_NAMES).map(excerpt).join(", ") + (names.length > SHOWN_NAMES ? ", …" : "");

export class AttributedEdges {
  readonly #seenNames = new Set<string>();
  /** The attributes so far that could hold a label, the surest first. */
  #labelNames: string[] = [];
  #indexName: string | undefined;
  /** These wait until the whole file shows whether they are edges. */
  readonly #startMarks: AttributedEdge[] = [];
  #firstUnlabelled: AttributedEdge | undefined;

  constructor(
    readonly sink: EdgeSink,
    readonly reading: Reading,
    readonly lineOf: (place: number) => number,
  ) {}

  add(edge: AttributedEdge): void {
    const { attributes } = edge;
    for (const name of attributes.keys()) if (!this.#seenNames.has(name)) this.#learn(name);
    const name = this.#labelNames.find((each) => attributes.get(each));
    const label = name === undefined ? this.reading.label : attributes.get(name);
    if (label !== undefined) this.#addAs(label, edge);
    else if (edge.from === START_MARK) this.#startMarks.push(edge);
    else this.#addUnlabelled(edge);
  }

  /** Settles what only the whole file shows, and warns of it. */
  finish(): void {
    const marks = this.#startMarks;
    const areMarks = !this.#firstUnlabelled && this.sink.edgeCount > 0 && !this.sink.hasVertex(START_MARK);
    if (!areMarks) for (const edge of marks) this.#addUnlabelled(edge);
    else if (marks.length > 0) {
      const starts = marks.map(({ to }) => to);
      for (const start of starts) this.reading.declared.add(start);
      const message = `edges from "${START_MARK}" with no label are left out, as UCFS's marks of where to start`;
      this.#warn(`${message}; for its answer, give ${listed(starts)} with the from option`, marks[0]);
    }
    const { file = "" } = this.reading;
    const edge = this.#firstUnlabelled;
    if (!edge) return;
    const hint = this.#hintFor(edge, 'or columns: "from,to" if that is meant');
    this.#warn(`edges with no label take the file's name, ${excerpt(labelOfFile(file))}; ${hint}`, edge);
  }

  #learn(name: string): void {
    const { asked } = this.reading;
    this.#seenNames.add(name);
    if (indexOf([name], asked) !== NONE) this.#indexName ??= name;
    if (labelsOf([name], asked).length === 0) return;
    const names = [...this.#labelNames, name];
    this.#labelNames = labelsOf(names, asked).map((at) => names[at]);
  }

  #addUnlabelled(edge: AttributedEdge): void {
    const { file } = this.reading;
    if (file === undefined) {
      const message = `the edge has no label; ${this.#hintFor(edge, "or the label option")}`;
      throw new CfpqError("bad-graph", message, { line: this.lineOf(edge.place) });
    }
    this.#firstUnlabelled ??= edge;
    this.#addAs(labelOfFile(file), edge);
  }

  #hintFor({ attributes }: AttributedEdge, otherwise: string): string {
    const names = [...attributes.keys()].filter((name) => attributes.get(name));
    if (names.length === 0) return `give each a "label" attribute, ${otherwise}`;
    return `give columns: "label=NAME" to read it from another attribute (this edge has ${listed(names)}), ${otherwise}`;
  }

  #addAs(written: string, { from, to, attributes, isUndirected }: AttributedEdge): void {
    const given = this.#indexName === undefined ? undefined : attributes.get(this.#indexName);
    const { label, index = given || undefined } = splitIndex(written);
    this.sink.add(from, label, to, index);
    if (isUndirected && from !== to) this.sink.add(to, label, from, index);
  }

  #warn(message: string, { place }: AttributedEdge): void {
    warnAt(this.reading, message, this.lineOf(place));
  }
}
