// Makes unions cheap: a start or an end that alternatives share is multiplied once, alternatives that are terminals
// become one matrix, and `o₁ X c₁ | o₂ X c₂ | …` becomes one bracket, however many kinds it has.
import { type Edges, type IndexedEdges, joinEdges, joinIndexedEdges } from "../graph/edges.js";
import { groupBy } from "../support/collections.js";
import {
  type Definitions,
  type Formula,
  type Formulas,
  factorsOf,
  type Named,
  type Origin,
  optionsOf,
} from "./formula.js";

/** Products are as quick as a bracket at 4 kinds, and 3 times slower at 64 (bench/studies/planner.mjs). */
const FUSED_KINDS = 4;
/** Bounds the depth that factoring adds to a formula. It is not tuned. */
const MAX_DEPTH = 64;

const edgesIn = (formula: Formula | undefined): Named<Edges> | undefined =>
  formula?.kind === "edges" ? formula.edges : undefined;

const namesOf = (parts: readonly Named<Edges>[], separator: string): string =>
  parts.map(({ name }) => name).join(separator);

const originsOf = (parts: readonly Named<Edges>[], isIndexed = false): Origin[] | undefined =>
  parts.every(({ origins }) => origins)
    ? parts.flatMap(({ origins = [] }, index) => (isIndexed ? origins.map((its) => ({ ...its, index })) : origins))
    : undefined;

const indexedByPosition = (parts: readonly Named<Edges>[]): Named<IndexedEdges> => ({
  ...joinIndexedEdges(
    parts.map(({ from, to }, position) => ({ from, to, index: new Uint32Array(from.length).fill(position) })),
  ),
  name: `{${namesOf(parts, ", ")}}_i`,
  origins: originsOf(parts, true),
  parts,
});

/** Rewrites `definitions` in place. */
export function factor(formulas: Formulas, definitions: Definitions): void {
  function shareEnds(options: readonly Formula[], end: 0 | -1, depth: number): Formula[] {
    return Array.from(
      groupBy(options, (option) => factorsOf(option).at(end)),
      ([shared, group]) => {
        if (group.length === 1 || !shared) return group[0];
        const rests = group.map((option) => formulas.sequence(factorsOf(option).toSpliced(end, 1)));
        const rest = factored(rests, depth + 1);
        return formulas.sequence(end === 0 ? [shared, rest] : [rest, shared]);
      },
    );
  }

  function fuse(options: readonly Formula[]): Formula[] {
    const innerOf = ({ kind, items }: Formula): Formula | undefined =>
      kind === "sequence" && edgesIn(items[0]) && edgesIn(items.at(-1))
        ? formulas.sequence(items.slice(1, -1))
        : undefined;
    return [...groupBy(options, innerOf)].flatMap(([inner, kinds]) => {
      if (!inner || kinds.length < FUSED_KINDS) return kinds;
      const [open, close] = [0, -1].map((end) =>
        indexedByPosition(kinds.map(({ items }) => edgesIn(items.at(end)) as Named<Edges>)),
      );
      return [formulas.bracket(open, inner, close)];
    });
  }

  function mergeTerminals(options: readonly Formula[]): readonly Formula[] {
    const terminals = options.flatMap((option) => edgesIn(option) ?? []);
    return terminals.length < 2
      ? options
      : [
          formulas.edges({
            ...joinEdges(terminals),
            name: `(${namesOf(terminals, " | ")})`,
            origins: originsOf(terminals),
            parts: terminals,
          }),
          ...options.filter((option) => !edgesIn(option)),
        ];
  }

  function factored(alternatives: readonly Formula[], depth: number): Formula {
    const options = [...new Set(alternatives.flatMap(optionsOf))];
    if (options.length < 2 || depth > MAX_DEPTH) return formulas.union(options);
    return formulas.union(mergeTerminals(fuse(shareEnds(shareEnds(options, -1, depth), 0, depth))));
  }

  const rewrite = formulas.rewriter((part) => (part.kind === "union" ? factored(part.items, 0) : part));
  for (const [variable, formula] of definitions) definitions.set(variable, rewrite(formula));
}
