export interface Page<Row> {
  readonly rows: readonly Row[];
  /** The number of rows on all pages. */
  readonly total: number;
}

/** Rows that are made only as far as someone has paged. */
export class Listing<Row> {
  readonly #rest: Iterator<Row>;
  readonly #seen: Row[] = [];
  readonly #total: number;

  constructor(rows: Iterable<Row>, total: number) {
    this.#rest = rows[Symbol.iterator]();
    this.#total = total;
  }

  page(start: number, length: number): Page<Row> {
    while (this.#seen.length < Math.min(start + length, this.#total)) this.#seen.push(this.#rest.next().value);
    return { rows: this.#seen.slice(start, start + length), total: this.#total };
  }
}
