// A table that fetches one page at a time.
import type { Page } from "../workers/listing.js";
import { type Child, element, numeral, within } from "./dom.js";

const PAGE_ROWS = 50;

type Fetch<Row> = (start: number, length: number) => Promise<Page<Row>>;

export class PagedTable<Row> {
  readonly #root: HTMLElement;
  readonly #cellsOf: (row: Row) => Child[];
  #fetch: Fetch<Row> | undefined;
  #start = 0;
  #total = 0;

  constructor(root: HTMLElement, cellsOf: (row: Row) => Child[], report: (work: Promise<unknown>) => void) {
    this.#root = root;
    this.#cellsOf = cellsOf;
    for (const [selector, step] of [
      [".previous", -PAGE_ROWS],
      [".next", PAGE_ROWS],
    ] as const)
      within(root, selector).onclick = () => {
        const start = this.#start + step;
        if (this.#fetch && start >= 0 && start < this.#total) report(this.show(this.#fetch, start));
      };
  }

  async show(fetch: Fetch<Row>, start = 0): Promise<readonly Row[]> {
    const { rows, total } = await fetch(start, PAGE_ROWS);
    [this.#fetch, this.#start, this.#total] = [fetch, start, total];
    const root = this.#root;
    const end = start + rows.length;
    within(root, "tbody").replaceChildren(
      ...rows.map((row) => element("tr", "", ...this.#cellsOf(row).map((cell) => element("td", "", cell)))),
    );
    within(root, ".scroller").scrollTo(0, 0);
    within(root, ".range").textContent =
      total === 0 ? "None" : `${numeral(start + 1)}–${numeral(end)} of ${numeral(total)}`;
    // A button that was really disabled would lose the keyboard's focus.
    within(root, ".previous").ariaDisabled = String(start === 0);
    within(root, ".next").ariaDisabled = String(end >= total);
    return rows;
  }
}
