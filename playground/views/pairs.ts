// The table of pairs. It is one stop for the Tab key, and the arrow keys move within it.
import type { Remote } from "../remote.js";
import type { Pair, Solver } from "../workers/solver.js";
import { byId, element, within } from "./dom.js";
import { nameNode } from "./names.js";
import { PagedTable } from "./paged-table.js";

export class PairsView {
  readonly #solver: Remote<Solver>;
  readonly #table: PagedTable<Pair>;
  readonly #body = within(byId("pairs"), "tbody");
  readonly #filter = byId<HTMLInputElement>("from");
  #chosen: string | undefined;

  constructor(solver: Remote<Solver>, onChoose: (pair: Pair) => void, report: (work: Promise<unknown>) => void) {
    this.#solver = solver;
    const cellsOf = (pair: Pair) => {
      const button = element("button", "", nameNode(pair[0]));
      button.ariaLabel = `${pair[0]} to ${pair[1]}`;
      button.value = JSON.stringify(pair);
      return [button, nameNode(pair[1])];
    };
    this.#table = new PagedTable(byId("pairs"), cellsOf, (paging) => report(paging.then(() => this.#mark())));
    this.#filter.oninput = () => report(this.#list());
    byId("download").onclick = () => report(this.#download());
    this.#body.onclick = ({ target }) => {
      const button = (target as Element).closest("tr")?.querySelector("button");
      button?.focus();
      if (button) onChoose(JSON.parse(button.value));
    };
    this.#body.onkeydown = (event) => {
      const buttons = this.#buttons;
      const at = buttons.indexOf(event.target as HTMLButtonElement);
      const to = { ArrowUp: at - 1, ArrowDown: at + 1, Home: 0, End: buttons.length - 1 }[event.key];
      if (to === undefined) return;
      event.preventDefault();
      buttons[to]?.click();
    };
  }

  get #buttons(): HTMLButtonElement[] {
    return [...this.#body.querySelectorAll("button")];
  }

  /** Starts over with a new result, and gives its first page. */
  show(): Promise<readonly Pair[]> {
    this.#filter.value = "";
    this.#chosen = undefined;
    return this.#list();
  }

  choose(pair: Pair): void {
    this.#chosen = JSON.stringify(pair);
    this.#mark();
  }

  async #download(): Promise<void> {
    const url = URL.createObjectURL(await this.#solver.call("csv"));
    Object.assign(element("a"), { href: url, download: "pairs.csv" }).click();
    // The browser reads the blob after the click has returned, and does not say when.
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
  }

  async #list(): Promise<readonly Pair[]> {
    const from = this.#filter.value;
    const pairs = await this.#table.show((start, length) => this.#solver.call("pairs", start, length, from));
    this.#mark();
    return pairs;
  }

  #mark(): void {
    const buttons = this.#buttons;
    const chosen = buttons.find(({ value }) => value === this.#chosen);
    for (const button of buttons) {
      button.ariaPressed = String(button === chosen);
      button.tabIndex = button === (chosen ?? buttons[0]) ? 0 : -1;
    }
  }
}
