// Makes edges of the rows that the loader leaves, or says what is wrong with them.
import type { EdgeSink } from "../../../graph/assemble.js";
import { splitIndex } from "../../../graph/indices.js";
import { CfpqError } from "../../../support/errors.js";
import { warnAt } from "../../options.js";
import type { Reading } from "../reading.js";
import { type Columns, NONE } from "./columns.js";
import { BLANKS } from "./dialect.js";
import { warnOf } from "./header.js";
import type { Layout } from "./layout.js";
import { excerpt, INNER_COMMENT, type Row, splitLines } from "./rows.js";
import type { Sample } from "./sample.js";

/** This many comments are remembered, in case they prove to be edges. */
const SUSPECT_COMMENTS = 1000;
/** A hint spells out at most this many columns to skip. */
const SHOWN_COLUMNS = 16;
const NUMBER = /^[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
/** DOS's end of file, and the count below a database's table. */
const FOOTER = /^(?:\cZ|\(\d+ rows?(?: affected)?\))$/;
const OWN_COLUMNS = "give this file's own columns with the fileColumns option";
const ONE_COLUMN = "complete the row, or if the file lists vertices, make it a set and test it with [Name]";

export class RowTaker {
  /** The rows that the loader may take. The first `from label to index` is kept from it, for its warning. */
  plainColumns: Columns;
  readonly #layout: Layout;
  readonly #isLiteral: boolean;
  /** No name has been seen to hold a space, so spaces and tabs may be mixed between columns. */
  readonly #mayMixBlanks: boolean;
  readonly #comments: Row[] = [];
  #hasInnerComment = false;
  #hasSkippedRows = false;

  constructor(
    readonly sink: EdgeSink,
    { dialect, rows, layout }: Sample,
    readonly reading: Reading,
  ) {
    const { columns, header } = layout;
    const hasSpaces = rows.some(({ fields }) => fields.length >= columns.needed && /(?<!_i) /.test(fields.join()));
    const isIndexUnsure = columns.isIndexAssumed && columns.label === 1 && !reading.asked.order;
    this.plainColumns = isIndexUnsure ? { ...columns, index: NONE, width: columns.needed } : columns;
    this.#layout = layout;
    this.#isLiteral = dialect.isLiteral ?? false;
    this.#mayMixBlanks =
      dialect.delimiter === "\t" && !dialect.isLiteral && !dialect.isSingleQuoted && !header && !hasSpaces;
  }

  take(row: Row): void {
    const { header, firstLine } = this.#layout;
    if (row.isComment) {
      if (this.#comments.length < SUSPECT_COMMENTS && !this.#faultIn(row.fields)) this.#comments.push(row);
      return;
    }
    if (row.line < firstLine || row.text === header?.text || FOOTER.test(row.text)) return;
    let fields = header ? this.#withIndexJoined(row.fields) : row.fields;
    const fault = this.#faultIn(fields, row.width);
    if (fault && this.#mayMixBlanks)
      fields = splitLines(row.text, { delimiter: BLANKS }, row.line).rows[0]?.fields ?? [];
    if (!fault || !this.#faultIn(fields)) this.#addEdge(fields, row);
    else if (this.#isNode(fields)) this.reading.declared.add(fields[0]);
    else this.#refuse(fault, row);
  }

  #addEdge(fields: readonly string[], row: Row): void {
    const { columns } = this.#layout;
    this.#warnOfDoubts(fields, row);
    const { label, index = fields[columns.index] } = splitIndex(fields[columns.label] ?? this.reading.label);
    this.sink.add(fields[columns.from], label, fields[columns.to], index || undefined);
  }

  /** A line that starts with a vertex's name was probably not meant as a comment, and one like `#tag bob likes` may not be. */
  checkComments(): void {
    const { sink, reading } = this;
    const { to, label } = this.#layout.columns;
    for (const row of this.#comments)
      if (sink.hasVertex(row.fields[0]))
        this.#fail(`this looks like a comment, but ${excerpt(row.fields[0])} is a vertex; put the name in quotes`, row);
    const suspect = this.#comments.find(
      ({ fields }) =>
        /^#[^\s#]/.test(fields[0]) &&
        !sink.hasVertex(fields[0].slice(1)) &&
        (sink.hasVertex(fields[to]) || reading.isTerminal(fields[label])),
    );
    if (suspect) warnOf(suspect, "a comment; put the first name in quotes if it is an edge", reading);
  }

  #warnOfDoubts(fields: readonly string[], row: Row): void {
    const { columns } = this.#layout;
    if (this.plainColumns !== columns && fields.length > columns.needed) {
      this.plainColumns = columns;
      const hint = 'give columns: "from,label,index,to" if the index follows the label';
      warnOf(row, `"from label to index"; ${hint}`, this.reading);
    }
    const last = fields[fields.length - 1];
    if (this.#hasInnerComment || this.#isLiteral || !last.includes(INNER_COMMENT) || /["']\s*$/.test(row.text)) return;
    this.#hasInnerComment = [columns.from, columns.to, columns.label, columns.index].includes(fields.length - 1);
    if (this.#hasInnerComment)
      warnOf({ ...row, text: last }, "one name; give a comment a line of its own", this.reading);
  }

  /** Neo4j exports its nodes and its edges in one table, each in columns of their own. */
  #isNode(fields: readonly string[]): boolean {
    const { header, columns } = this.#layout;
    return header?.fields[columns.from] === "_start" && fields.length <= columns.from;
  }

  /** A header need not name the index that follows a label such as `load_i`. */
  #withIndexJoined(fields: readonly string[]): readonly string[] {
    const { label, width } = this.#layout.columns;
    if (fields.length !== width + 1 || label !== width - 1) return fields;
    const joined = fields.slice(label).join(" ");
    return splitIndex(joined).index ? [...fields.slice(0, label), joined] : fields;
  }

  #fail(message: string, { line }: Row): never {
    throw new CfpqError("bad-graph", message, { file: this.reading.file, line });
  }

  /** A folder may hold any relations, and a fault in one that the grammar never walks is no reason to stop. */
  #refuse(fault: string, row: Row): void {
    const { isInFolder, isUnwalked, label = "" } = this.reading;
    if (this.#hasSkippedRows) return;
    if (!isInFolder || this.#layout.columns.label !== NONE || !isUnwalked(label)) this.#fail(fault, row);
    this.#hasSkippedRows = true;
    const message = `${fault.split(";")[0]}; the grammar does not walk this file, so rows like this are left out`;
    warnAt(this.reading, message, row.line);
  }

  /** How to say what a table's columns are, where they are too many. */
  #columnsHint(count: number): string {
    const { isInFolder, label } = this.reading;
    const quoting = this.#isLiteral ? "" : "quote names that hold a delimiter, or ";
    const example = `fileColumns: "${label}:from,to${",-".repeat(Math.min(count - 2, SHOWN_COLUMNS))}" or the like`;
    return `${quoting}give ${isInFolder ? example : "the columns option"}, with "-" for a column to skip`;
  }

  /** `width` counts the empty fields at the row's end too. */
  #faultIn(fields: readonly string[], width = fields.length): string | undefined {
    const { columns } = this.#layout;
    if (width < columns.needed || fields.length > columns.width) return this.#widthFault(fields.length);
    const empty = (["from", "to", "label"] as const).find((role) => columns[role] !== NONE && !fields[columns[role]]);
    if (empty) return `the "${empty}" field is empty; fill it in, or remove the row`;
    const index = fields[columns.index];
    if (!columns.isIndexAssumed || !index || NUMBER.test(index)) return undefined;
    if (/^(?:#|\/\/)/.test(index) && !this.#isLiteral)
      return `the last field, ${excerpt(index)}, is no index; give a comment a line of its own`;
    // Soufflé's names are never split by mistake, so there the grammar's word is enough.
    const label = fields[columns.label] ?? this.reading.label;
    if (label.endsWith("_i") || (this.#isLiteral && this.reading.isTerminal(`${label}_i`))) return undefined;
    return `the last field, ${excerpt(index)}, is no index; ${this.#columnsHint(fields.length)}`;
  }

  #widthFault(count: number): string {
    const { columns, header } = this.#layout;
    const usual = columns.label === NONE ? '"from to [index]"' : '"from to label [index]" or "from label to"';
    const unnamed = columns.isIndexAssumed ? usual : `${columns.width} fields`;
    const expected = header ? `${header.fields.length} fields as in the header` : unnamed;
    const fault = `expected ${expected}, but the line has ${count} field${count === 1 ? "" : "s"}`;
    if (count > columns.width) return `${fault}; ${this.#columnsHint(count)}`;
    if (this.reading.isInFolder && !header) return `${fault}; ${count > 1 ? OWN_COLUMNS : ONE_COLUMN}`;
    const isPair = count === 2 && !header && this.sink.edgeCount === 0;
    return isPair
      ? `${fault}; for pairs, columns: "from,to" labels each by the file's name, and the label option by any other`
      : fault;
  }
}
