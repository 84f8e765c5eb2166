// The scopes that are not plain brackets are solved on a lifted graph, whose vertices are (vertex, index) pairs.
// An indexed edge joins two pairs with its index. A relation R without an index becomes downᵢ · R · upᵢ, which is a
// bracket again. The scope is then  up · lifted · down.
import {
  allParts,
  type Compound,
  type Expression,
  isIndexed,
  mentionsIndex,
  symbolsOf,
  type Terminal,
} from "../grammar/grammar.js";
import { firstVertices, type IndexedEdges, reversed } from "../graph/edges.js";
import type { Graph } from "../graph/graph.js";
import { getOrInsert, Uint32List } from "../support/collections.js";
import { CfpqError } from "../support/errors.js";
import type { Definitions, Formula, Formulas, Named } from "./formula.js";

/** What a scope needs of the translation that it is part of. */
export interface Translator {
  readonly graph: Graph;
  readonly formulas: Formulas;
  readonly definitions: Definitions;
  /** The side of the matrices. Lifting may raise it past the number of vertices. */
  size: number;
  bodiesOf(head: string): Expression[];
  /** The same object for each occurrence of a terminal, so that formulas can be shared. */
  edgesOf(terminal: Terminal): Named<IndexedEdges>;
  /** Translates an expression around which no index has been chosen. */
  free(expression: Expression): Formula;
  /** Translates anything but a symbol, given how to translate its parts. */
  combine(expression: Compound, translate: (part: Expression) => Formula): Formula;
}

/** Each lifted vertex costs about 100 bytes across the matrices and brackets. Only a bound, not tuned. */
const MAX_LIFTED = 2 ** 24;

/** A numbering of (vertex, index) pairs. */
interface Space {
  /** From each pair's number to its vertex, under its index. */
  readonly down: IndexedEdges;
  numberOf(vertex: number, index: number): number;
}

/** Only the endpoints of the edges, and every vertex under `spareIndex` if there is one. */
function endpointsOf(edgeSets: readonly IndexedEdges[], vertexCount: number, spareIndex?: number): Space {
  const numbers = new Map<number, number>();
  const [vertices, indices] = [new Uint32List(), new Uint32List()];
  const numberOf = (vertex: number, index: number): number =>
    getOrInsert(numbers, index * vertexCount + vertex, () => {
      vertices.push(vertex);
      indices.push(index);
      return numbers.size;
    });
  for (const { from, to, index } of edgeSets)
    index.forEach((its, edge) => {
      numberOf(from[edge], its);
      numberOf(to[edge], its);
    });
  for (let vertex = 0; spareIndex !== undefined && vertex < vertexCount; vertex++) numberOf(vertex, spareIndex);
  return { down: { from: firstVertices(numbers.size), to: vertices.view(), index: indices.view() }, numberOf };
}

/** Every vertex under every index of the edges, and under `spareIndex` if there is one. */
function layersOf(edgeSets: readonly IndexedEdges[], vertexCount: number, spareIndex?: number): Space {
  const layers = new Map<number, number>(spareIndex === undefined ? [] : [[spareIndex, 0]]);
  for (const { index } of edgeSets) for (const its of index) getOrInsert(layers, its, () => layers.size);
  const size = Math.max(1, layers.size) * vertexCount;
  if (size > MAX_LIFTED) {
    const cause = `a rule keeps one index through a repetition, a recursion, "&" or "-", which takes ${vertexCount} vertices times ${layers.size} indices`;
    throw new CfpqError("limit", `${cause}, and the limit is ${MAX_LIFTED}; move that part to a rule without an index`);
  }
  const from = firstVertices(size);
  return {
    down: { from, to: from.map((pair) => pair % vertexCount), index: from.map((pair) => pair / vertexCount) },
    numberOf: (vertex, index) => (layers.get(index) as number) * vertexCount + vertex,
  };
}

function liftingTo({ down: pairs, numberOf }: Space, translation: Translator) {
  const { formulas } = translation;
  const down = { ...pairs, name: "<down>" };
  const up = { ...reversed(pairs), name: "<up>" };
  const lifted = new Map<IndexedEdges, Formula>();
  translation.size = Math.max(translation.size, down.from.length);
  return {
    edges: (edges: Named<IndexedEdges>): Formula =>
      getOrInsert(lifted, edges, () => {
        const number = (vertex: number, edge: number): number => numberOf(vertex, edges.index[edge]);
        return formulas.edges({
          from: edges.from.map(number),
          to: edges.to.map(number),
          name: edges.name,
          parts: [edges],
        });
      }),
    plain: (formula: Formula): Formula => (formula === formulas.one ? formula : formulas.bracket(down, formula, up)),
    lowered: (formula: Formula): Formula => formulas.sequence([formulas.edges(up), formula, formulas.edges(down)]),
  };
}

/** indexed₀ · between₀ · indexed₁ · … · indexedₖ. Each `between` starts and ends at an end of an indexed edge. */
export function liftChain(
  indexed: readonly Named<IndexedEdges>[],
  between: readonly Formula[],
  translation: Translator,
): Formula {
  const lift = liftingTo(endpointsOf([...new Set(indexed)], translation.graph.vertexCount), translation);
  const items = indexed.flatMap((edges, at) =>
    at === 0 ? [lift.edges(edges)] : [lift.plain(between[at - 1]), lift.edges(edges)],
  );
  return lift.lowered(translation.formulas.sequence(items));
}

export function liftScope(scope: Expression, translation: Translator): Formula {
  const { formulas, definitions } = translation;
  const { vertexCount, parts } = translation.graph;
  const variables = new Map<string, Formula>();
  const edgeSets = new Set<IndexedEdges>();
  let hasPlainSymbols = false;
  const bodies = [scope];
  for (const body of bodies)
    for (const symbol of symbolsOf(body)) {
      if (!isIndexed(symbol.name)) hasPlainSymbols = true;
      else if (symbol.kind === "terminal") edgeSets.add(translation.edgesOf(symbol));
      else if (!variables.has(symbol.name)) {
        variables.set(symbol.name, formulas.variable(symbol.name));
        for (const more of translation.bodiesOf(symbol.name)) bodies.push(more);
      }
    }

  // Without plain symbols a path stays among the endpoints of indexed edges, unless it is empty: the spare index is for those.
  // With them, an index that no edge has can give more pairs than any other only if indexed edges are taken away.
  const subtracts = bodies.flatMap(allParts).some((part) => part.kind === "difference" && mentionsIndex(part.items[1]));
  const space = hasPlainSymbols
    ? layersOf([...edgeSets], vertexCount, subtracts ? parts.indices.count : undefined)
    : endpointsOf([...edgeSets], vertexCount, parts.indices.count);
  const lift = liftingTo(space, translation);
  function translate(part: Expression): Formula {
    if (!mentionsIndex(part)) return lift.plain(translation.free(part));
    if (part.kind === "terminal") return lift.edges(translation.edgesOf(part));
    return part.kind === "nonterminal" ? (variables.get(part.name) as Formula) : translation.combine(part, translate);
  }
  for (const [head, variable] of variables)
    definitions.set(variable, formulas.union(translation.bodiesOf(head).map(translate)));
  return lift.lowered(translate(scope));
}
