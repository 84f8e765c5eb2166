// Orders a stratum's rows, so that each is derived once, after all the rows that it reads.
//
// In X = L·X·R, row u of X reads the rows of X that u leads to in L. A row's level is the longest chain of such reads
// below it, with each cycle taken as one row. Levels only decide when the solver looks at a known row, so any are
// right.
import { type Edges, firstVertices, joinEdges, loopsAt } from "../../graph/edges.js";
import { gather, sortedBy } from "../../support/sort.js";
import { search } from "./search.js";
import { fewEdgesOf, isRecursive, type Operation, operandsOfOperation, type Stratum } from "./stratum.js";

/** The rows of each operand that each row of an operation reads, if that is known beforehand. */
function readsOf(
  stratum: Stratum,
  operation: Operation,
  sameRow: Edges,
): [relation: number, reads: Edges][] | undefined {
  if (operation.kind === "bracket") return [[operation.inner, operation.open]];
  if (operation.kind !== "product") return operandsOfOperation(operation).map((operand) => [operand, sameRow]);
  if (!stratum.equations.has(operation.right)) return [[operation.left, sameRow]];
  const edges = fewEdgesOf(stratum, operation.left);
  return edges && [[operation.right, edges]];
}

/** The level of each row, by unknown. There are none where what a row reads depends on the solution, as in X·X. */
export function levelsOf(stratum: Stratum): Map<number, Uint32Array> {
  const { size, equations } = stratum;
  if (!isRecursive(stratum)) return new Map();
  const firstRows = new Map([...equations.keys()].map((relation, place) => [relation, place * size]));
  const sameRow = loopsAt(firstVertices(size));
  const parts: Edges[] = [];
  for (const [relation, first] of firstRows)
    for (const operation of equations.get(relation) ?? []) {
      const operands = readsOf(stratum, operation, sameRow);
      if (!operands) return new Map();
      for (const [operand, { from, to }] of operands) {
        const its = firstRows.get(operand);
        if (its !== undefined) parts.push({ from: from.map((row) => first + row), to: to.map((row) => its + row) });
      }
    }

  const reads = joinEdges(parts);
  const rowCount = size * equations.size;
  const { components } = search(rowCount, reads);
  const [readers, read] = [gather(components, reads.from), gather(components, reads.to)];
  const levels = new Uint32Array(rowCount);
  for (const at of sortedBy(readers, rowCount))
    if (readers[at] !== read[at]) levels[readers[at]] = Math.max(levels[readers[at]], levels[read[at]] + 1);
  const byRow = gather(levels, components);
  return new Map([...firstRows].map(([relation, first]) => [relation, byRow.subarray(first, first + size)]));
}
