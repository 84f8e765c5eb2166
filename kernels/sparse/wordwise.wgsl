// The rules that read nothing but the change, and perhaps the same word of another relation.

const COPY = FAMILIES;
const LOOPLESS = FAMILIES + 1u;
const INTERSECTION = FAMILIES + 2u;
const DIFFERENCE = FAMILIES + 3u;
const ROW_DIAGONAL = FAMILIES + 4u;
const COLUMN_DIAGONAL = FAMILIES + 5u;
const TRANSPOSE = FAMILIES + 6u;

/// The bits of the change that the rule passes on.
fn keptBy(rule: Rule, item: Item) -> u32 {
  if ((rule.kind == INTERSECTION) | (rule.kind == DIFFERENCE)) {
    let cell = find(rows[rule.other + item.vertex].table, item.word);
    var other = 0u;
    if (cell != NO_CELL) {
      other = atomicLoad(&bits[cell]);
    }
    return item.bits & select(~other, other, rule.kind == INTERSECTION);
  }
  return item.bits & ~(u32((rule.kind == LOOPLESS) & (item.word == item.vertex / 32u)) << (item.vertex % 32u));
}

fn derive(rule: Rule, item: Item, share: Share) -> Rest {
  var left = keptBy(rule, item);
  if (left == 0u) {
    return Rest();
  }
  // Some rules write to the row of each new column, and the others once to the changed row.
  let isByColumn = (rule.kind == COLUMN_DIAGONAL) | (rule.kind == TRANSPOSE);
  let writesVertex = (rule.kind == ROW_DIAGONAL) | (rule.kind == TRANSPOSE);
  for (var count = 0u; count < 32u; count++) {
    let taken = select(left, left & ~(left - 1u), isByColumn);
    let vertex = select(item.vertex, 32u * item.word + firstTrailingBit(left), isByColumn);
    let found = select(taken, 1u << (item.vertex % 32u), writesVertex);
    put(rule, vertex, select(item.word, item.vertex / 32u, writesVertex), found);
    left ^= taken;
    if (left == 0u) {
      break;
    }
  }
  return Rest();
}
