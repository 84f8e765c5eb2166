// The one way that a rule writes.

/// Whether this invocation left something undone, so that its change must be tried again.
var<private> mustRetry: bool;
/// The cells that this invocation has read or written.
var<private> steps: u32;

/// The word's cell, which is claimed if the word has none. There may be no room.
fn claim(table: Table, word: u32) -> u32 {
  var cell = select(NO_CELL, table.start + word, table.size == job.stride);
  if (table.size != job.stride && table.size != 0u) {
    let bucket = bucketOf(table, word);
    for (var slot = 0u; slot < BUCKET; slot++) {
      let exchange = atomicCompareExchangeWeak(&keys[bucket + slot], 0u, word + 1u);
      cell = select(cell, bucket + slot, exchange.exchanged | (exchange.old_value == word + 1u));
      // An exchange with a free cell may fail for no reason. That counts as a lack of room, and a bit row needs none.
      if ((exchange.old_value == 0u) | (cell != NO_CELL) | (slot + 1u == BUCKET)) {
        break;
      }
    }
  }
  return cell;
}

/// The writes to one row that found no room, as in `Row`.
struct Misses {
  count: u32,
  words: u32,
}

/// Has the row grown before the next round, if there were any misses.
fn report(row: u32, misses: Misses) {
  if (misses.count != 0u) {
    mustRetry = true;
    atomicOr(&rows[row].missedWords, misses.words);
    if (atomicAdd(&rows[row].misses, misses.count) == 0u) {
      let at = atomicAdd(&control.lengths[CROWDED], 1u);
      if (at < job.listCapacity) {
        lists[placeIn(CROWDED, at)].vertex = row;
      } else {
        // A miss of a later round will list the row.
        atomicStore(&rows[row].misses, 0u);
      }
    }
  }
}

/// Puts the item off if its row has missed so much in this round that it is about to become a bit row.
fn putsOff(row: u32) -> bool {
  let isSaturated = countOneBits(atomicLoad(&rows[row].missedWords)) >= SATURATED;
  mustRetry = isSaturated & (atomicLoad(&rows[row].misses) > job.stride / 4u);
  return mustRetry;
}

/// ORs `found` into a word of a row that has this table. A miss is added to the earlier ones, for the caller to report.
fn putIn(rule: Rule, row: u32, table: Table, word: u32, found: u32, earlier: Misses) -> Misses {
  steps++;
  let cell = claim(table, word);
  if (cell != NO_CELL) {
    let added = found & ~atomicOr(&bits[cell], found);
    if ((added != 0u) & rule.isRead) {
      if (atomicOr(&pending[cell], added) == 0u) {
        enqueue(row, word);
      }
    }
  }
  let missed = u32(cell == NO_CELL);
  return Misses(earlier.count + missed, earlier.words | (missed << (hashOf(word) >> 27u)));
}

fn put(rule: Rule, vertex: u32, word: u32, found: u32) {
  let row = rule.into + vertex;
  report(row, putIn(rule, row, rows[row].table, word, found, Misses()));
}
