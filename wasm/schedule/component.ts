// Evaluates one strongly connected component of the search, after every one that it reaches. Its nodes are the open ones
// from its leader's position up.
import { Equation } from "../evaluate/equation";
import { AS_LOWER_BOUNDS, AS_THEY_ARE, evaluate, gather, Outcome } from "../evaluate/gather";
import { accumulateNew, multiplyNew } from "../evaluate/product";
import { Words } from "../memory/arrays";
import { Memo, Use } from "../memory/memo";
import { Dense } from "../rows/dense";
import { EMPTY, Rows } from "../rows/row";
import { Union } from "../rows/union";
import { OpenNodes } from "./open-nodes";

/** Pushes the products of the component's bases. Neighbours with the same right side are multiplied as one row. */
function gatherBases(leader: u32): void {
  let right: u32 = 0;
  for (let position = leader; position <= OpenNodes.top(); position++) {
    const node = OpenNodes.at(position);
    if (node.isRow) continue;
    if (right && OpenNodes.at(right).matrix != node.matrix) gatherAccumulated(right);
    right = position;
    accumulateNew(node.item, node.before, node.matrix);
    // The rows that have this base need not multiply it again.
    Memo.setOwn(Use.PRODUCT, node.item, node.before, changetype<u32>(node.matrix), EMPTY);
  }
  if (right) gatherAccumulated(right);
}

function gatherAccumulated(position: u32): void {
  const right = OpenNodes.at(position).matrix;
  const row = Dense.take();
  for (let at = Rows.inlineCount(row); at-- > 0; ) Union.push(right.row(Rows.inlineColumn(row, at)));
  if (Rows.hasBase(row)) Union.push(multiplyNew(Rows.base(row), EMPTY, right));
}

/** Where each node only includes the rows of the others, as in a closure X = L·X ∪ Y, all get one row. */
export function evaluateLinear(leader: u32): void {
  const start = Union.begin();
  gatherBases(leader);
  for (let position = leader; position <= OpenNodes.top(); position++) {
    const node = OpenNodes.at(position);
    if (!node.isRow) continue;
    Union.push(node.matrix.row(node.item));
    gather(Equation.of(node.matrix), node.item, AS_THEY_ARE);
  }
  const row = Union.take(start);
  for (let position = leader; position <= OpenNodes.top(); position++) {
    const node = OpenNodes.at(position);
    if (node.isRow) node.matrix.growRow(node.item, row);
    else Memo.set(Use.PRODUCT, node.item, node.before, changetype<u32>(node.matrix), row);
  }
}

/** Otherwise the rows are evaluated in turn, from the lower bounds that they hold. Returns whether any of them grew. */
export function evaluateOnce(positions: Words, count: u32): bool {
  let hasGrown = false;
  for (let at: u32 = 0; at < count; at++) {
    const node = OpenNodes.at(positions.get(at));
    if (node.isRow && evaluate(Equation.of(node.matrix), node.item, AS_LOWER_BOUNDS) == Outcome.GREW) hasGrown = true;
  }
  return hasGrown;
}
