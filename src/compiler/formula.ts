// Regular expressions over relations on vertices: the form in which the compiler rewrites a grammar.
// Equal formulas are one object, and each constructor simplifies what it builds.
import type { Terminal } from "../grammar/grammar.js";
import type { Edges, IndexedEdges } from "../graph/edges.js";
import { getOrInsert, reachable } from "../support/collections.js";
import { components } from "../support/components.js";

/** A terminal's edges. With an `index`, they all carry it in place of their own. */
export interface Origin {
  readonly terminal: Terminal;
  readonly index?: number;
}

/**
 * Edges, with the name that `explain` prints for them. If they are just those of some terminals, `origins` lists these,
 * so that an index can add and remove edges without compiling again. If they were made by joining or renumbering others,
 * `parts` lists those in the same order, which leads back from each edge to the graph's own.
 */
export type Named<E extends Edges> = E & {
  readonly name: string;
  readonly origins?: readonly Origin[];
  readonly parts?: readonly Named<Edges>[];
};

type Shape =
  | { readonly kind: "edges"; readonly edges: Named<Edges> }
  | { readonly kind: "variable"; readonly name: string }
  /** Of no items, the identity. */
  | { readonly kind: "sequence" }
  /** Of no items, the empty relation. */
  | { readonly kind: "union" }
  | { readonly kind: "star" }
  | { readonly kind: "intersection" }
  /** The first item without the second. Products distribute over neither this nor an intersection. */
  | { readonly kind: "difference" }
  /** The item, with any of its pairs (v, v) left out. It stands only where those make no difference. */
  | { readonly kind: "loopless" }
  /** ⋃ᵢ openᵢ · item · closeᵢ */
  | { readonly kind: "bracket"; readonly open: Named<IndexedEdges>; readonly close: Named<IndexedEdges> };

export type Formula = Shape & {
  readonly id: number;
  readonly items: readonly Formula[];
  /** Known to hold the identity, whatever the variables stand for. */
  readonly isReflexive: boolean;
  readonly depth: number;
  /** The leaves that it would have if written out in full. */
  readonly leaves: number;
};

/** Each variable's formula. A variable with none is an input, whose matrix is given when the system is emitted. */
export type Definitions = Map<Formula, Formula>;

export class Formulas {
  readonly #known = new Map<string, Formula>();
  readonly #ids = new Map<object, number>();
  #count = 0;
  readonly one = this.#make({ kind: "sequence" }, []);
  readonly zero = this.#make({ kind: "union" }, []);

  #make(shape: Shape, items: readonly Formula[]): Formula {
    const { kind, name, edges, open, close } = shape as Shape & Record<"name" | "edges" | "open" | "close", never>;
    let depth = 0;
    let leaves = items.length === 0 ? 1 : 0;
    let isReflexive = kind === "star" || kind === "sequence";
    for (const item of items) {
      depth = Math.max(depth, item.depth + 1);
      leaves += item.leaves;
      if (kind === "sequence") isReflexive &&= item.isReflexive;
      else if (kind === "union") isReflexive ||= item.isReflexive;
    }
    // Every formula has the same fields, because the compiler runs before V8 optimises it, where each new shape of object costs time.
    return { kind, name, edges, open, close, id: this.#count++, items, isReflexive, depth, leaves } as Formula;
  }

  #idOf(edges: Edges): number {
    return getOrInsert(this.#ids, edges, () => this.#ids.size);
  }

  #shared(shape: Shape, items: readonly Formula[], detail = ""): Formula {
    let key = shape.kind + detail;
    for (const { id } of items) key += ` ${id}`;
    return getOrInsert(this.#known, key, () => this.#make(shape, items));
  }

  variable(name: string): Formula {
    return this.#make({ kind: "variable", name }, []);
  }

  edges(edges: Named<Edges>): Formula {
    return edges.from.length === 0 ? this.zero : this.#shared({ kind: "edges", edges }, [], `${this.#idOf(edges)}`);
  }

  bracket(open: Named<IndexedEdges>, inner: Formula, close: Named<IndexedEdges>): Formula {
    if (open.from.length === 0 || inner === this.zero || close.from.length === 0) return this.zero;
    return this.#shared({ kind: "bracket", open, close }, [inner], `${this.#idOf(open)} ${this.#idOf(close)}`);
  }

  sequence(parts: readonly Formula[]): Formula {
    if (parts.length === 1) return parts[0];
    if (parts.includes(this.zero)) return this.zero;
    const items: Formula[] = [];
    for (const item of parts.flatMap(factorsOf)) {
      // X* absorbs a reflexive neighbour that adds nothing to it: X* X* = X? X* = X* X? = X*.
      while (items.length > 0 && this.#absorbs(item, items[items.length - 1])) items.pop();
      if (items.length === 0 || !this.#absorbs(items[items.length - 1], item)) items.push(item);
    }
    if (items.length <= 1) return items[0] ?? this.one;
    return this.#shared({ kind: "sequence" }, items);
  }

  #absorbs(star: Formula, neighbour: Formula): boolean {
    return star.kind === "star" && neighbour.isReflexive && this.star(neighbour) === star;
  }

  union(parts: readonly Formula[]): Formula {
    if (parts.length === 1) return parts[0];
    let options = [...new Set(parts.flatMap(optionsOf))];
    if (options.includes(this.one)) {
      const others = options.filter((option) => option !== this.one).map((option) => this.#orEmpty(option));
      if (others.some((option) => option.isReflexive)) options = [...new Set(others)];
    }
    if (options.length <= 1) return options[0] ?? this.zero;
    return this.#shared(
      { kind: "union" },
      options.sort((a, b) => a.id - b.id),
    );
  }

  /** Beside the identity, X* X is as good as X*. */
  #orEmpty(option: Formula): Formula {
    const first = option.items[0];
    const isPlus =
      option.kind === "sequence" && first.kind === "star" && first.items[0] === this.sequence(option.items.slice(1));
    return isPlus ? first : option;
  }

  star(body: Formula): Formula {
    // Under a star, X* is as good as X, and X Y as good as X | Y when both are reflexive.
    const stepsOf = (part: Formula): readonly Formula[] =>
      part.kind === "union" || part.kind === "star" || (part.kind === "sequence" && part.isReflexive)
        ? part.items.flatMap(stepsOf)
        : [part];
    const steps = this.union(stepsOf(body));
    return steps === this.zero ? this.one : this.#shared({ kind: "star" }, [steps]);
  }

  intersection(parts: readonly Formula[]): Formula {
    const items = [...new Set(parts)].sort((a, b) => a.id - b.id);
    if (items.includes(this.zero)) return this.zero;
    return items.length === 1 ? items[0] : this.#shared({ kind: "intersection" }, items);
  }

  difference([left, right]: readonly Formula[]): Formula {
    if (left === right || left === this.zero) return this.zero;
    return right === this.zero ? left : this.#shared({ kind: "difference" }, [left, right]);
  }

  loopless(item: Formula): Formula {
    return this.#shared({ kind: "loopless" }, [item]);
  }

  /** The alternatives of a formula, with `t X?` as `t` and `t X`, and `X? t` likewise. */
  spelledOut(formula: Formula): readonly Formula[] {
    return optionsOf(formula).flatMap((option) => {
      const { kind, items } = option;
      const at =
        kind === "sequence" && items.length === 2 ? items.findIndex((item) => optionsOf(item).includes(this.one)) : -1;
      if (at < 0 || items[1 - at].kind !== "edges") return option;
      const rest = this.union(items[at].items.filter((item) => item !== this.one));
      return [items[1 - at], this.sequence(items.with(at, rest))];
    });
  }

  /** A formula of the same kind, of other items. */
  rebuilt(formula: Formula, items: readonly Formula[]): Formula {
    if (items.every((item, at) => item === formula.items[at])) return formula;
    switch (formula.kind) {
      case "edges":
      case "variable":
        return formula;
      case "sequence":
      case "union":
      case "intersection":
      case "difference":
        return this[formula.kind](items);
      case "star":
      case "loopless":
        return this[formula.kind](items[0]);
      case "bracket":
        return this.bracket(formula.open, items[0], formula.close);
    }
  }

  /** The function that applies `change` to every part of a formula, innermost first, and to a shared part once. */
  rewriter(change: (part: Formula) => Formula): (formula: Formula) => Formula {
    const done = new Map<Formula, Formula>();
    const rewrite = (part: Formula): Formula =>
      getOrInsert(done, part, () => change(this.rebuilt(part, part.items.map(rewrite))));
    return rewrite;
  }
}

export const factorsOf = (formula: Formula): readonly Formula[] =>
  formula.kind === "sequence" ? formula.items : [formula];
export const optionsOf = (formula: Formula): readonly Formula[] =>
  formula.kind === "union" ? formula.items : [formula];

/** The variables in a formula, each as often as distinct parts name it. */
export function variablesOf(formula: Formula): Formula[] {
  const found: Formula[] = formula.kind === "variable" ? [formula] : [];
  const parts = new Set([formula]);
  for (const part of parts)
    for (const item of part.items) {
      if (item.kind === "variable") found.push(item);
      else parts.add(item);
    }
  return found;
}

/** Every part of the roots, and of the definitions that they come to use. */
export const partsUnder = (roots: Iterable<Formula>, definitions: Definitions): Set<Formula> =>
  reachable(roots, (part) => {
    const definition = definitions.get(part);
    return definition ? [definition] : part.items;
  });

/** The variables that the roots need, in groups of mutual recursion. Each group comes after those that it reads. */
export const variableStrata = (roots: readonly Formula[], definitions: Definitions): Formula[][] =>
  components(roots.flatMap(variablesOf), (variable) => {
    const definition = definitions.get(variable);
    return definition ? variablesOf(definition) : [];
  });

export const mentionsAny = (formula: Formula, variables: ReadonlySet<Formula>): boolean =>
  variablesOf(formula).some((variable) => variables.has(variable));
