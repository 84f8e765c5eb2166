// The outside-in equations of a system that has been solved. Out(X) holds the pairs of X that an accepted path uses:
//
//   A ⊇ B                       Out(B) ⊇ Out(A) ∩ B
//   A ⊇ B·C                     Out(B) ⊇ (Out(A)·Cᵀ) ∩ B    and    Out(C) ⊇ (Bᵀ·Out(A)) ∩ C
//   A ⊇ ⋃ᵢ openᵢ·B·closeᵢ       Out(B) ⊇ (⋃ᵢ openᵢᵀ·Out(A)·closeᵢᵀ) ∩ B
//
// The union of what flows into X, before the intersection, is its context. Any relation between Out(X) and the context
// gives the same edges. So a closure X = L·X ∪ Y passes its context on to itself, which makes that a plain closure too.
//
// The states of spine.ts have one column each, so their Out is just a set of vertices. A regular query has nothing else.
import {
  copy,
  type Definition,
  product,
  type Step,
  type System,
  sumOf,
  type Term,
  termsOf,
} from "../../backends/system.js";
import type { Named } from "../../compiler/formula.js";
import { type Edges, type IndexedEdges, loopsAt, reversed } from "../../graph/edges.js";
import { getOrInsert } from "../../support/collections.js";
import { EdgeTests } from "./edge-tests.js";

export class Outside {
  /** The inside system's relations keep their numbers. Its sums are left empty here, for the caller to fill in. */
  readonly relations: Definition[];
  /** For some relations that depend on the inside alone, the one that stands for the transpose. It is left empty too. */
  readonly transposes = new Map<number, number>();
  readonly tests = new EdgeTests((definition) => this.#add(definition));
  readonly #contexts = new Map<number, { readonly relation: number; readonly terms: Term[] }>();

  /** A relation that is given as a matrix takes no part: all the edges under it must be found some other way. */
  constructor(
    private readonly inside: System,
    root: number,
    sources: Uint32Array | undefined,
  ) {
    this.relations = inside.relations.map((its) => (its.kind === "sum" ? sumOf() : its));
    this.#walkSpine(root, sources);
    // The map grows while it is walked.
    for (const [relation, context] of this.#contexts) this.#descend(relation, context.relation);
  }

  #add(definition: Definition): number {
    return this.relations.push(definition) - 1;
  }

  #sum(term: Term): number {
    return this.#add(sumOf(term));
  }

  #edgesOf(relation: number): Named<Edges> | undefined {
    const definition = this.relations[relation];
    return definition.kind === "edges" ? (definition.edges as Named<Edges>) : undefined;
  }

  #transposed(relation: number): number {
    const edges = this.#edgesOf(relation);
    if (edges) return this.#add({ kind: "edges", edges: reversed(edges) });
    return getOrInsert(this.transposes, relation, () => this.#add(sumOf()));
  }

  /** The rows of `right` that a pair of `left` leads to. They are often few, and a transpose costs what it holds. */
  #rowsAfter(left: number, right: number): number {
    return this.#sum(product(this.#add({ kind: "reach", steps: [{ from: left, through: left }] }), right));
  }

  #flowInto(relation: number, term: Term): void {
    const context = getOrInsert(this.#contexts, relation, () => {
      const terms: Term[] = [];
      return { terms, relation: this.#add({ kind: "sum", terms, demand: relation }) };
    });
    context.terms.push(term);
  }

  /** Finds, for each state of the spine, the vertices at which a path from the sources can enter it. */
  #walkSpine(root: number, sources: Uint32Array | undefined): void {
    const entries = new Map<number, { readonly set: number; readonly steps: Step[] }>();
    const enter = (relation: number, step: Step): void => {
      const entry = getOrInsert(entries, relation, () => {
        const steps: Step[] = [];
        return { steps, set: this.#add({ kind: "reach", steps }) };
      });
      entry.steps.push(step);
    };
    if (sources) enter(root, { from: this.#add({ kind: "edges", edges: loopsAt(sources) }) });
    // No step can add to a set that has every vertex.
    else entries.set(root, { set: this.#add({ kind: "identity" }), steps: [] });
    for (const [relation, { set }] of entries)
      for (const term of termsOf(this.inside.relations[relation])) {
        if (term.kind === "copy") enter(term.source, { from: set });
        if (term.kind !== "product") continue;
        const { left, right } = term;
        enter(right, { from: set, through: left });
        const edges = this.#edgesOf(left);
        if (edges) this.tests.between(edges, set, right);
        else {
          const exits = this.#add({ kind: "reach", steps: [{ from: right }] });
          this.#flowInto(left, product(set, this.#sum(product(left, exits))));
        }
      }
  }

  #descend(relation: number, context: number): void {
    const out = this.#sum({ kind: "intersection", left: context, right: relation });
    const own = this.#edgesOf(relation);
    if (own) this.tests.among(own, out);
    for (const term of termsOf(this.inside.relations[relation]))
      switch (term.kind) {
        case "copy":
          this.#flowInto(term.source, copy(out));
          break;
        case "product": {
          const { left, right } = term;
          const [first, last] = [this.#edgesOf(left), this.#edgesOf(right)];
          if (first) this.tests.atStart(first, out, (edges) => product(this.#add({ kind: "edges", edges }), right));
          else this.#flowInto(left, product(out, this.#transposed(last ? right : this.#rowsAfter(left, right))));
          if (last) this.tests.atEnd(last, out, (edges) => product(left, this.#add({ kind: "edges", edges })));
          else this.#flowInto(right, product(this.#transposed(left), right === relation ? context : out));
          break;
        }
        case "bracket": {
          const [open, close] = [term.open, term.close] as Named<IndexedEdges>[];
          this.tests.atStart(open, out, (edges) => ({ ...term, open: edges }));
          this.tests.atEnd(close, out, (edges) => ({ ...term, close: edges }));
          this.#flowInto(term.inner, { kind: "bracket", open: reversed(open), inner: out, close: reversed(close) });
          break;
        }
        default:
          throw new Error(`no path spells the ${term.kind satisfies "intersection" | "difference"} of two relations`);
      }
  }
}
