// L·ΔR: the change goes to each row of L that has the changed row among its columns. The other operand is Lᵀ, which is
// one more relation, kept up by a rule of its own. A pair that has not reached it yet will meet all of R as a change of
// L.

const MAX_READERS = 32u * SHARE;

fn derive(rule: Rule, item: Item, share: Share) -> Rest {
  let table = rows[rule.other + item.vertex].table;
  if (isLeftToTeam(table.size)) {
    return Rest(item.bits, table.size, BUCKET * table.size);
  }
  var cells = occupied(table, share);
  if (cells == 0u) {
    return Rest();
  }
  // One loop over the readers of all the cells, so that a lane with few cells does not wait for one with few bits.
  var first = 0u;
  var readers = 0u;
  for (var count = 0u; count < MAX_READERS; count++) {
    if (readers == 0u) {
      let at = share.first + firstTrailingBit(cells) * share.step;
      cells &= cells - 1u;
      first = 32u * wordAt(table, at);
      readers = atomicLoad(&bits[table.start + at]);
    }
    put(rule, first + firstTrailingBit(readers), item.word, item.bits);
    readers &= readers - 1u;
    if ((readers | cells) == 0u) {
      break;
    }
  }
  return Rest();
}
