// ΔL·R: the changed row gains row k of R for each of its new columns k.

fn derive(rule: Rule, item: Item, share: Share) -> Rest {
  let row = rule.into + item.vertex;
  if (putsOff(row)) {
    return Rest();
  }
  let own = rows[row].table;
  var rest = Rest();
  var misses = Misses();
  var columns = item.bits;
  for (var column = 0u; column < 32u; column++) {
    let bit = firstTrailingBit(columns);
    var table = rows[rule.other + 32u * item.word + bit].table;
    if (isLeftToTeam(table.size)) {
      rest = Rest(rest.bits | (1u << bit), max(rest.widest, table.size), rest.work + table.size);
      table.size = 0u;
    }
    var cells = occupied(table, share);
    for (var count = 0u; count < SHARE; count++) {
      if (cells != 0u) {
        let at = share.first + firstTrailingBit(cells) * share.step;
        misses = putIn(rule, row, own, wordAt(table, at), atomicLoad(&bits[table.start + at]), misses);
      }
      cells &= cells - 1u;
      if (cells == 0u) {
        break;
      }
    }
    columns &= columns - 1u;
    if (columns == 0u) {
      break;
    }
  }
  report(row, misses);
  return rest;
}
