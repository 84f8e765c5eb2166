// ΔL·R, where R is known and its pairs cluster in tiles of 32 × 32. The change meets the tiles of one row of tiles, and
// writes one word for each, where left-factor.wgsl would write one for each new column. The "cells" that a team shares
// are those tiles. src/backends/webgpu/sparse/tiles.ts has the layout.

const TILE_WORDS = 3u;

/// The union of the tile's rows for these columns of L. Only the rows in `stored` take room, in order from `first` on.
fn unionOf(first: u32, stored: u32, columns: u32) -> u32 {
  var sum = 0u;
  var left = stored & columns;
  for (var count = 0u; count < 32u; count++) {
    steps++;
    sum |= program[first + countOneBits(stored & ~left & (left - 1u))];
    left &= left - 1u;
    if (left == 0u) {
      break;
    }
  }
  return sum;
}

fn derive(rule: Rule, item: Item, share: Share) -> Rest {
  let row = rule.into + item.vertex;
  if (putsOff(row)) {
    return Rest();
  }
  let start = program[rule.other + item.word];
  let tiles = (program[rule.other + item.word + 1u] - start) / TILE_WORDS;
  if (isLeftToTeam(tiles)) {
    return Rest(item.bits, tiles, BUCKET * tiles);
  }
  var met = 0u;
  for (var count = 0u; count < SHARE; count++) {
    let tile = share.first + count * share.step;
    if (tile < tiles) {
      met |= min(program[start + TILE_WORDS * tile] & item.bits, 1u) << count;
    }
    if (tile + share.step >= tiles) {
      break;
    }
  }
  if (met == 0u) {
    return Rest();
  }

  let own = rows[row].table;
  var misses = Misses();
  for (var count = 0u; count < SHARE; count++) {
    let at = start + TILE_WORDS * (share.first + firstTrailingBit(met) * share.step);
    misses = putIn(rule, row, own, program[at + 1u], unionOf(program[at + 2u], program[at], item.bits), misses);
    met &= met - 1u;
    if (met == 0u) {
      break;
    }
  }
  report(row, misses);
  return Rest();
}
