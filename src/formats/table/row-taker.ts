// Makes edges of the rows that the loader leaves, or says what is wrong with them.
import type { EdgeSink } from "../../graph/assemble.js";
import { CfpqError } from "../../support/errors.js";
import type { Reading } from "../reading.js";
import { NONE } from "./columns.js";
import { excerpt } from "./header.js";
import type { Layout } from "./layout.js";
import { BLANKS, type Row, splitLines } from "./rows.js";

/** This many comments are remembered, in case they prove to be edges. */
const SUSPECT_COMMENTS = 1000;
const WITH_INDEX = /^(.+_i) (\d+)$/s;
const NUMBER = /^[-+]?(?:\d+(?:[.,]\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

export class RowTaker {
  readonly #comments: Row[] = [];

  constructor(
    readonly builder: EdgeSink,
    readonly layout: Layout,
    readonly options: Reading,
    /** No name has been seen to hold a space, so spaces and tabs may be mixed between columns. */
    readonly mayMixBlanks: boolean,
  ) {}

  take(row: Row): void {
    const { columns, header, firstLine } = this.layout;
    if (row.isComment) {
      if (this.#comments.length < SUSPECT_COMMENTS && !this.#faultIn(row.fields)) this.#comments.push(row);
      return;
    }
    if (row.line < firstLine || row.text === header?.text || row.text === "\x1a") return;
    let fields = header ? this.#withIndexJoined(row.fields) : row.fields;
    const fault = this.#faultIn(fields);
    if (fault) {
      if (this.mayMixBlanks) fields = splitLines(row.text, { delimiter: BLANKS }, row.line).rows[0]?.fields ?? [];
      if (this.#faultIn(fields)) this.#fail(fault, row);
    }
    const written = fields[columns.label] ?? this.options.label;
    const [, label = written, index = fields[columns.index] || undefined] = WITH_INDEX.exec(written) ?? [];
    this.builder.add(fields[columns.from], label, fields[columns.to], index);
  }

  /** A line that starts with a vertex's name was probably not meant as a comment. */
  checkComments(): void {
    for (const row of this.#comments)
      if (this.builder.hasVertex(row.fields[0]))
        this.#fail(`this looks like a comment, but ${excerpt(row.fields[0])} is a vertex; put the name in quotes`, row);
  }

  /** A header need not name the index that follows a label such as `load_i`. */
  #withIndexJoined(fields: readonly string[]): readonly string[] {
    const { label, width } = this.layout.columns;
    if (fields.length !== width + 1 || label !== width - 1) return fields;
    const joined = fields.slice(label).join(" ");
    return WITH_INDEX.test(joined) ? [...fields.slice(0, label), joined] : fields;
  }

  #fail(message: string, { line }: Row): never {
    throw new CfpqError("bad-graph", message, { file: this.options.file, line });
  }

  #faultIn(fields: readonly string[]): string | undefined {
    const { columns, header } = this.layout;
    const { needed, width, index, isIndexAssumed } = columns;
    const roles = (["from", "to", "label"] as const).filter((role) => columns[role] !== NONE);
    if (fields.length < needed || fields.length > width) {
      const usual = columns.label === NONE ? '"from to [index]"' : '"from to label [index]" or "from label to"';
      const expected = header
        ? `${header.fields.length} fields as in the header`
        : isIndexAssumed
          ? usual
          : `${width} fields`;
      const isPair = fields.length === 2 && !header && this.builder.edgeCount === 0;
      const cure =
        fields.length > width
          ? "; quote names that hold a delimiter, or skip columns with the columns option"
          : isPair
            ? `; for pairs, columns: "from,to" labels each by the file's name`
            : "";
      return `expected ${expected}, but the line has ${fields.length} field${fields.length === 1 ? "" : "s"}${cure}`;
    }
    const empty = roles.find((role) => fields[columns[role]] === "");
    if (empty) return `the "${empty}" field is empty; fill it in, or remove the row`;
    if (!isIndexAssumed || !fields[index] || NUMBER.test(fields[index])) return undefined;
    const label = fields[columns.label] ?? this.options.label;
    if (label.endsWith("_i")) return undefined;
    return `the last field, ${excerpt(fields[index])}, is no index; quote names that hold a delimiter, or give the columns option, with "-" for a column to skip`;
  }
}
