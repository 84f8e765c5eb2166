// Rows that a program gives are `[from, label, to]`, but database drivers tend to return `[from, to, label]`. Another
// order is considered only if the grammar walks the middle item of no row, since then the usual one matches nothing.
// It is found as it is for a table's text. Until the order is known, rows are held back.
import type { EdgeSink } from "../../graph/assemble.js";
import { GraphBuilder } from "../../graph/builder.js";
import type { Reading } from "./reading.js";
import { nameIn, RecordReader } from "./records.js";
import { aroundLabel, NONE } from "./table/columns.js";
import { labelColumn } from "./table/label-column.js";

const USUAL_COLUMN = 1;
/** So that a long stream is not held whole, clear evidence settles the order after this many rows, and each doubling. */
const FIRST_LOOK = 2 ** 16;
/** The rows that are looked at, spread evenly over those held. */
const SAMPLE_ROWS = 4096;

type Row = readonly unknown[];

const textOf = (item: unknown): string => nameIn(item) ?? "";

export class RowReader {
  #held: Row[] = [];
  /** For each of the first three columns, a row whose item there the grammar walks. */
  readonly #walked: (Row | undefined)[] = [];
  #nextLook = FIRST_LOOK;
  /** Once the order is known. */
  #records: RecordReader | undefined;

  constructor(private readonly reading: Reading) {}

  add(record: unknown): void {
    if (this.#records) this.#records.add(record);
    else if (this.#leavesDoubt(record)) this.#hold(record);
    else this.#settle(USUAL_COLUMN).add(record);
  }

  finish(): EdgeSink {
    return (this.#records ?? this.#settle(this.#walkedLabelColumn(true) ?? USUAL_COLUMN)).sink;
  }

  #leavesDoubt(record: unknown): record is Row {
    const { asked, isUnwalked } = this.reading;
    if (asked.order || !Array.isArray(record) || record.length < 3) return false;
    return nameIn(record[2]) !== undefined && isUnwalked(textOf(record[USUAL_COLUMN]));
  }

  #hold(given: Row): void {
    // A generator may fill one array again and again.
    const row = given.slice();
    for (const column of [0, 2])
      if (!this.#walked[column] && this.reading.isTerminal(textOf(row[column]))) this.#walked[column] = row;
    if (this.#held.push(row) < this.#nextLook) return;
    this.#nextLook *= 2;
    const column = this.#walkedLabelColumn(false);
    if (column !== undefined) this.#settle(column);
  }

  #walkedLabelColumn(isAll: boolean): number | undefined {
    const step = Math.ceil(this.#held.length / SAMPLE_ROWS);
    const sample = this.#held.filter((row, at) => at % step === 0 || this.#walked.includes(row));
    const values = sample.map((row) => row.slice(0, 3).map(textOf));
    const column = labelColumn(values, isAll, this.reading.isTerminal);
    return column !== NONE && this.#walked[column] ? column : undefined;
  }

  #settle(column: number): RecordReader {
    const order = column === USUAL_COLUMN ? undefined : aroundLabel(column);
    const records = new RecordReader(new GraphBuilder(), this.reading, order);
    for (const row of this.#held) records.add(row);
    this.#held = [];
    this.#records = records;
    return records;
  }
}
