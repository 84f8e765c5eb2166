// A pair's shortest path, and its derivation as a tree that is fetched as it is opened.
import type { PathEdge } from "cfpq";
import type { Remote } from "../remote.js";
import type { Solver } from "../workers/solver.js";
import type { PathSummary, Step } from "../workers/witness.js";
import { byId, type Child, counted, element, numeral } from "./dom.js";
import { labelOf, shortened } from "./names.js";

/** So many rules start out open, the outermost first. */
const OPEN_AT_FIRST = 12;

const named = (kind: string, name: string): Child =>
  Object.assign(element("span", kind, shortened(name)), { title: name });
const vertex = (name: string): Child => named("vertex", name);
const hop = (edge: PathEdge): Child[] => [" ", named("label", labelOf(edge)), " ", vertex(edge[2])];

export class PathView {
  readonly #solver: Remote<Solver>;
  readonly #report: (work: Promise<unknown>) => void;

  constructor(solver: Remote<Solver>, report: (work: Promise<unknown>) => void) {
    this.#solver = solver;
    this.#report = report;
  }

  /** Shows a sentence in place of a path. */
  say(text: string): void {
    byId("length").textContent = "";
    byId("walk").replaceChildren(element("span", "hint", text));
    byId("derivation").replaceChildren();
  }

  show({ root, firstEdges }: PathSummary): void {
    const rest = BigInt(root.length) - BigInt(firstEdges.length);
    byId("length").textContent = root.length === 0 ? "the empty word" : counted(root.length, "edge");
    byId("walk").replaceChildren(
      vertex(root.from),
      ...firstEdges.flatMap(hop),
      rest > 0 ? element("span", "hint", ` and ${numeral(rest)} more`) : "",
    );
    byId("derivation").replaceChildren(this.#item(root, { toOpen: OPEN_AT_FIRST }));
  }

  #item(part: Step | PathEdge, budget: { toOpen: number }): HTMLElement {
    if (!("rule" in part)) return element("li", "leaf", vertex(part[0]), ...hop(part));
    const about = `${shortened(part.from)} to ${shortened(part.to)}, by line ${part.line}`;
    const heading = [element("code", "", part.rule), " ", element("span", "hint", about)];
    if (part.childCount === 0) return element("li", "leaf", ...heading);
    const list = element("ul");
    const details = element("details", "", element("summary", "", ...heading), list);
    const fill = async (): Promise<void> => {
      details.ontoggle = null;
      const children = await this.#solver.call("childrenOf", part.id);
      const rest = part.childCount - children.length;
      if (!details.isConnected) return;
      list.append(...children.map((child) => this.#item(child, budget)));
      if (rest > 0) list.append(element("li", "leaf hint", `and ${numeral(rest)} more`));
    };
    details.ontoggle = () => details.isConnected && this.#report(fill());
    details.open = budget.toOpen-- > 0;
    return element("li", "", details);
  }
}
