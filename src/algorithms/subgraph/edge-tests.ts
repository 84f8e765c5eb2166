// Which edges of a term does its Out use? The product Out·Cᵀ would tell, but it has a pair for almost any two vertices,
// and only the edges among them matter. So each edge e gets a row of its own, and is tested by itself:
//
//   e = (u, v) at the start of  A ⊇ E·C  is used if row u of Out(A) meets row v of C,
//
// that is, if row e of  {(e, u)}·Out(A) ∩ {(e, v)}·C  is not empty. An edge at the end of a term gets a column
// instead. Either end of a bracket is tested likewise, which keeps apart edges that differ only in their index.
import type { RowTable } from "../../backends/row-table.js";
import { type Definition, product, sumOf, type Term } from "../../backends/system.js";
import type { Named } from "../../compiler/formula.js";
import { type Edges, firstVertices } from "../../graph/edges.js";

export interface EdgeTest {
  readonly edges: Named<Edges>;
  readonly relations: readonly number[];
  /** From those relations' pairs, a list that is not zero at the position of each edge that is used. */
  verdicts(tables: readonly RowTable[]): Uint32Array | Uint8Array;
}

export class EdgeTests {
  readonly all: EdgeTest[] = [];
  /** The side that the matrices need, to have a row or a column for each edge. */
  size = 0;

  constructor(private readonly add: (definition: Definition) => number) {}

  /** The edges that start at an occupied row of one relation, and end at an occupied row of another. */
  between(edges: Named<Edges>, entries: number, exits: number): void {
    const { from, to } = edges;
    this.#test(edges, [entries, exits], ([{ handles: isEntry }, { handles: isExit }]) => {
      const verdicts = new Uint8Array(from.length);
      for (let at = 0; at < from.length; at++) if (isEntry[from[at]] !== 0 && isExit[to[at]] !== 0) verdicts[at] = 1;
      return verdicts;
    });
  }

  /** The edges that are pairs of a relation. */
  among(edges: Named<Edges>, out: number): void {
    this.#test(edges, [out], ([pairs]) => edges.from.map((from, at) => Number(pairs.has(from, edges.to[at]))));
  }

  /** The edges that a term starts with. `termWith` gives the term with other edges in their place. */
  atStart<E extends Named<Edges>>(edges: E, out: number, termWith: (edges: E) => Term): void {
    const numbers = this.#numbersOf(edges);
    const used = product(this.add({ kind: "edges", edges: { from: numbers, to: edges.from } }), out);
    this.#test(edges, [this.#common(used, termWith({ ...edges, from: numbers }))], ([rows]) => rows.handles);
  }

  /** Likewise, the edges that it ends with. */
  atEnd<E extends Named<Edges>>(edges: E, out: number, termWith: (edges: E) => Term): void {
    const numbers = this.#numbersOf(edges);
    const used = product(out, this.add({ kind: "edges", edges: { from: edges.to, to: numbers } }));
    this.#test(edges, [this.#common(used, termWith({ ...edges, to: numbers }))], ([rows]) => rows.columnCounts());
  }

  #numbersOf({ from }: Edges): Uint32Array {
    this.size = Math.max(this.size, from.length);
    return firstVertices(from.length);
  }

  #common(...terms: [Term, Term]): number {
    const [left, right] = terms.map((term) => this.add(sumOf(term)));
    return this.add(sumOf({ kind: "intersection", left, right }));
  }

  #test(edges: Named<Edges>, relations: readonly number[], verdicts: EdgeTest["verdicts"]): void {
    // The compiler's own edges, such as the mask of closing vertices, stand for none of the graph's.
    if (edges.origins || edges.parts) this.all.push({ edges, relations, verdicts });
  }
}
