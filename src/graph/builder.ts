import { groupBy, remember, Uint32List } from "../support/collections.js";
import { type EdgeRange, Graph, NO_INDEX } from "./graph.js";
import { Names } from "./names.js";

const INDEX_SUFFIX = /^(.+?)(?:_i|(?:_i)?_(\d+))$/s;

/** A label as written, with or without an index column. */
interface Spelling {
  readonly id: number;
  readonly label: string;
  readonly stem?: string;
  /** The index of those of its edges that have no index column. */
  readonly index: number;
  edgeCount: number;
}

/** Collects named edges into a `Graph`. */
export class GraphBuilder {
  readonly #vertices = new Names();
  readonly #indices = new Names();
  readonly #spellings: Spelling[] = [];
  readonly #bare = new Map<string, Spelling>();
  readonly #withColumn = new Map<string, Spelling>();
  readonly #from = new Uint32List();
  readonly #to = new Uint32List();
  readonly #spelling = new Uint32List();
  readonly #index = new Uint32List();

  add(from: string, label: string, to: string, index?: string): void {
    const hasColumn = index !== undefined;
    const spelling = remember(hasColumn ? this.#withColumn : this.#bare, label, () => this.#spell(label, hasColumn));
    spelling.edgeCount++;
    this.#from.push(this.#vertices.add(from));
    this.#to.push(this.#vertices.add(to));
    this.#spelling.push(spelling.id);
    this.#index.push(hasColumn ? this.#indexId(index) : spelling.index);
  }

  #indexId(index: string): number {
    return this.#indices.add(index.replace(/^0+(?=\d+$)/, ""));
  }

  #spell(label: string, hasColumn: boolean): Spelling {
    const [, prefix, digits = "0"] = INDEX_SUFFIX.exec(label) ?? [];
    const stem = hasColumn ? label.replace(/(?<=.)_i$/s, "") : prefix;
    const index = hasColumn || stem === undefined ? NO_INDEX : this.#indexId(digits);
    const spelling = { id: this.#spellings.length, label, stem, index, edgeCount: 0 };
    this.#spellings.push(spelling);
    return spelling;
  }

  build(): Graph {
    const labels = new Map<string, EdgeRange>();
    const families = new Map<string, EdgeRange>();
    const next = new Uint32Array(this.#spellings.length);
    let end = 0;
    for (const [stem, family] of groupBy(this.#spellings, ({ stem, label }) => stem ?? label)) {
      // The bare stem comes first, so that it borders both the indexed edges and its own spelling with a column.
      const rank = (spelling: Spelling): number => (spelling.stem === undefined ? 0 : spelling.label === stem ? 1 : 2);
      family.sort((a, b) => rank(a) - rank(b));
      for (const [label, spellings] of groupBy(family, (spelling) => spelling.label))
        for (const spelling of spellings) {
          const start = end;
          next[spelling.id] = start;
          end += spelling.edgeCount;
          labels.set(label, { start: labels.get(label)?.start ?? start, end });
          if (spelling.stem !== undefined) families.set(stem, { start: families.get(stem)?.start ?? start, end });
        }
    }
    const [spelling, from, to, index] = [this.#spelling, this.#from, this.#to, this.#index].map((list) => list.view());
    const edges = {
      from: new Uint32Array(end),
      to: new Uint32Array(end),
      index: new Uint32Array(families.size ? end : 0),
    };
    for (let edge = 0; edge < end; edge++) {
      const at = next[spelling[edge]]++;
      edges.from[at] = from[edge];
      edges.to[at] = to[edge];
      if (families.size) edges.index[at] = index[edge];
    }
    return new Graph({ vertices: this.#vertices, indices: this.#indices, edges, labels, families });
  }
}
