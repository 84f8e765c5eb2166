// A path as the page shows it. It may be exponentially long, so it stays here and goes out in bounded pieces.
import type { Derivation, Path, PathEdge } from "cfpq";

/** More edges of a path, or more children of one rule, than anyone would read. */
const LISTED = 200;

export type Step = Omit<Derivation, "children"> & { readonly id: number; readonly childCount: number };

export interface PathSummary {
  readonly root: Step;
  readonly firstEdges: readonly PathEdge[];
}

const isEdge = (part: Derivation | PathEdge): part is PathEdge => Array.isArray(part);

export class Witness {
  readonly #path: Path;
  readonly #sent: Derivation[] = [];

  constructor(path: Path) {
    this.#path = path;
  }

  summary(): PathSummary {
    const firstEdges: PathEdge[] = [];
    for (const edge of this.#path) if (firstEdges.push(edge) === LISTED) break;
    return { root: this.#step(this.#path.derivation), firstEdges };
  }

  childrenOf(id: number): (Step | PathEdge)[] {
    return this.#sent[id].children.slice(0, LISTED).map((child) => (isEdge(child) ? child : this.#step(child)));
  }

  /** Each edge that the path walks, once, in the order that it first does. */
  distinctEdges(): PathEdge[] {
    const seen = new Set<Derivation | PathEdge>();
    const stack: (Derivation | PathEdge)[] = [this.#path.derivation];
    for (let part = stack.pop(); part; part = stack.pop()) {
      if (!seen.has(part) && !isEdge(part)) for (const child of part.children.toReversed()) stack.push(child);
      seen.add(part);
    }
    return [...seen].filter(isEdge);
  }

  #step(derivation: Derivation): Step {
    const { symbol, rule, line, from, to, length, children } = derivation;
    return { symbol, rule, line, from, to, length, id: this.#sent.push(derivation) - 1, childCount: children.length };
  }
}
