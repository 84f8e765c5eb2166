// A base times a transitive relation X. If a finished row X(u) has the column w, it includes all of X(w), so w need not be
// read. A closure over dense steps, such as a Dyck language on an acyclic graph, then costs about its transitive reduction.
import { Matrix } from "../matrix/matrix";
import { blocksFor, firstOf } from "../memory/bitmap";
import { Work } from "../memory/work";
import { Dense } from "../rows/dense";
import { Bases, EMPTY, Row, Rows } from "../rows/row";
import { scratch } from "../rows/scratch";
import { forgetBases, isNewBase, unite } from "../rows/union";
import { Equation } from "./equation";

/**
 * Pruning unpacks at least one row, where a plain union of rows that share a base unpacks none. So the base must have this
 * many columns, and one for every four blocks that a row can have. With 32, aa-xz took a tenth longer, and a Dyck
 * query on a grid the same time.
 */
const MIN_COLUMNS: u32 = 128;

/** Not in rounds, where a row that is not pending is still only a lower bound. */
export function repaysPruning(base: Row, right: Matrix): bool {
  if (!right.equation || !Equation.of(right).isTransitive || right.previous) return false;
  return Bases.count(base) >= max(MIN_COLUMNS, blocksFor(right.size) >> 2);
}

/** The length of the row that some column of a base selects, near one of its ends. */
function lengthAt(base: Row, right: Matrix, isLast: bool): u32 {
  let part = isLast ? Bases.partCount(base) - 1 : 0;
  if (!Bases.bitsOfPart(base, part)) part ^= 1;
  return Rows.count(right.row(firstOf(Bases.wordOfPart(base, part), Bases.bitsOfPart(base, part))));
}

export function multiplyPruned(base: Row, right: Matrix): Row {
  // Any order is right, but the longest rows prune most.
  const isDownwards = lengthAt(base, right, true) > lengthAt(base, right, false);
  const parts = Bases.partCount(base);
  const unfinished = scratch.list;
  let count: u32 = 0;
  let largest = EMPTY;
  forgetBases();
  for (let at: u32 = 0; at < parts; at++) {
    const part = isDownwards ? parts - 1 - at : at;
    const word = Bases.wordOfPart(base, part);
    for (let bits = Bases.bitsOfPart(base, part) & ~Dense.word(word); bits; bits &= ~Dense.word(word)) {
      const vertex = (word << 6) + u32(isDownwards ? 63 - clz(bits) : ctz(bits));
      bits ^= u64(1) << vertex;
      if (right.isPending(vertex)) {
        unfinished.set(count++, right.row(vertex));
        continue;
      }
      const row = right.row(vertex);
      Dense.addInline(row);
      if (!Rows.hasBase(row) || !isNewBase(Rows.base(row))) continue;
      Dense.addBase(Rows.base(row));
      if (Bases.count(Rows.base(row)) > Bases.count(largest)) largest = Rows.base(row);
    }
  }
  Work.add(parts);
  unfinished.set(count, Dense.take(largest));
  return unite(unfinished, count + 1);
}
