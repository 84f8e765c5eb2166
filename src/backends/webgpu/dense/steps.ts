// Writes a stratum as steps over whole bit matrices. Each step ORs into one matrix, and only reads the others.
//
//   L·R      Four Russians, if neither is a known relation with few pairs
//   E·R      row u gathers the rows of R that its edges lead to
//   L·E      (Eᵀ·Lᵀ)ᵀ, so that it moves whole words too
//   bracket  a row for each (index, tail) of the opening edges gathers from the inner relation. The closing edges act
//            on that matrix as E does on L, but each only on the rows of its own index, which are consecutive.
import { type Edges, firstVertices, type IndexedEdges, reversed } from "../../../graph/edges.js";
import { getOrInsert, Uint32List } from "../../../support/collections.js";
import { gather, runStarts, sortedBy } from "../../../support/sort.js";
import { fewEdgesOf, type Operation, operandsOfOperation, type Stratum } from "../stratum.js";

/** A bit matrix: a relation's value, or one that holds a partial result. */
export interface Grid {
  readonly rows: number;
  readonly columns: number;
}

/** For each edge, the columns that it acts on: from `first` up to `end`. */
interface Spans {
  readonly first: Uint32Array;
  readonly end: Uint32Array;
}

export type Step = { readonly into: Grid } & (
  | { readonly kind: "gather"; readonly source: Grid; readonly edges: Edges; readonly spans?: Spans }
  | { readonly kind: "transpose"; readonly source: Grid }
  | { readonly kind: "product"; readonly left: Grid; readonly right: Grid }
  | { readonly kind: "copy" | "loopless" | "intersection" | "difference"; readonly left: Grid; readonly right: Grid }
);

export interface Schedule {
  readonly relations: ReadonlyMap<number, Grid>;
  /** The steps that read no unknown, and so are taken once. */
  readonly once: readonly Step[];
  readonly round: readonly Step[];
}

/** Numbers the different (index, tail) of opening edges, in order of index. */
function groupsOf(size: number, open: IndexedEdges, indices: number) {
  const groupOf = new Uint32Array(open.from.length);
  const [tails, itsIndices] = [new Uint32List(), new Uint32List()];
  sortedBy(open.index, indices, sortedBy(open.from, size)).forEach((edge, at, order) => {
    if (open.index[order[at - 1]] !== open.index[edge] || open.from[order[at - 1]] !== open.from[edge]) {
      tails.push(open.from[edge]);
      itsIndices.push(open.index[edge]);
    }
    groupOf[edge] = tails.length - 1;
  });
  return { groupOf, tails: tails.view(), starts: runStarts(itsIndices.view(), indices) };
}

/** into ⊇ source · edges */
function timesEdges(into: Grid, source: Grid, edges: Edges, spans?: Spans): Step[] {
  const [before, after] = [source, into].map(({ rows, columns }) => ({ rows: columns, columns: rows }));
  return [
    { kind: "transpose", into: before, source },
    { kind: "gather", into: after, source: before, edges: reversed(edges), spans },
    { kind: "transpose", into, source: after },
  ];
}

function bracketSteps(into: Grid, open: IndexedEdges, inner: Grid, close: IndexedEdges): Step[] {
  const highest = (most: number, index: number): number => Math.max(most, index);
  const indices = 1 + open.index.reduce(highest, close.index.reduce(highest, 0));
  const { groupOf, tails, starts } = groupsOf(into.rows, open, indices);
  const [opened, closed] = [inner, into].map(({ columns }) => ({ rows: tails.length, columns }));
  const spans = { first: gather(starts, close.index), end: gather(starts.subarray(1), close.index) };
  return [
    { kind: "gather", into: opened, source: inner, edges: { from: groupOf, to: open.to } },
    ...timesEdges(closed, opened, close, spans),
    { kind: "gather", into, source: closed, edges: { from: tails, to: firstVertices(tails.length) } },
  ];
}

/** Undefined if there is a diagonal. Only sets of vertices have one, and a set is never dense. */
export function scheduleOf(stratum: Stratum): Schedule | undefined {
  const { size, equations } = stratum;
  const square = (): Grid => ({ rows: size, columns: size });
  const relations = new Map<number, Grid>();
  const gridOf = (relation: number): Grid => getOrInsert(relations, relation, square);

  function stepsOf(into: Grid, operation: Exclude<Operation, { kind: "diagonal" }>): Step[] {
    if (operation.kind === "bracket")
      return bracketSteps(into, operation.open, gridOf(operation.inner), operation.close);
    if (operation.kind === "transpose") return [{ kind: "transpose", into, source: gridOf(operation.source) }];
    if (operation.kind === "copy") {
      const source = gridOf(operation.source);
      return [{ kind: operation.loopless ? "loopless" : "copy", into, left: source, right: source }];
    }
    const { kind, left, right } = operation;
    const leftEdges = kind === "product" && fewEdgesOf(stratum, left);
    if (leftEdges) return [{ kind: "gather", into, source: gridOf(right), edges: leftEdges }];
    const rightEdges = kind === "product" && fewEdgesOf(stratum, right);
    if (rightEdges) return timesEdges(into, gridOf(left), rightEdges);
    return [{ kind, into, left: gridOf(left), right: gridOf(right) }];
  }

  const [once, round]: Step[][] = [[], []];
  for (const [relation, operations] of equations) {
    // A dispatch cannot read the buffer that it writes, so an unknown's terms meet in another, which is then copied.
    const [value, sum] = [gridOf(relation), square()];
    for (const operation of operations) {
      if (operation.kind === "diagonal") return undefined;
      if (operandsOfOperation(operation).some((its) => equations.has(its))) round.push(...stepsOf(sum, operation));
      else once.push(...stepsOf(value, operation));
    }
    if (round.some(({ into }) => into === sum)) round.push({ kind: "copy", into: value, left: sum, right: sum });
  }
  return { relations, once, round };
}

export const gridsOf = ({ relations, once, round }: Schedule): Set<Grid> =>
  new Set([...relations.values(), ...[...once, ...round].map(({ into }) => into)]);
