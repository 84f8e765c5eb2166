// ⋃ᵢ openᵢ · Δ · closeᵢ, with no matrix for any index. For each edge that opens into the changed row, a binary search
// finds the run of edges that leave the changed word and have the same index. A long run is cut into parts, and the
// "cells" that a team shares are the pairs of an opening edge and a part. program.ts has the layout of the edges.

const PART = 32u;
/// The halvings that search any list.
const SEARCH_STEPS = 32u;

/// Where the first closing edge from `start` up to `end` is whose index is not below this one. An edge is three words.
fn firstWithIndex(start: u32, end: u32, index: u32) -> u32 {
  var low = 0u;
  var high = (end - start) / 3u;
  for (var halvings = 0u; halvings < SEARCH_STEPS; halvings++) {
    let middle = (low + high) / 2u;
    let isBelow = program[start + 3u * middle] < index;
    low = select(low, middle + 1u, isBelow);
    high = select(middle, high, isBelow);
    if (low >= high) {
      break;
    }
  }
  return start + 3u * low;
}

/// A bit for each edge of a part that has this index, and leaves one of these columns.
fn matching(first: u32, end: u32, index: u32, columns: u32) -> u32 {
  var mask = 0u;
  for (var edge = 0u; edge < PART; edge++) {
    steps++;
    let at = min(first + 3u * edge, end - 3u);
    let isInRun = (first + 3u * edge < end) & (program[at] == index);
    mask |= u32(isInRun & ((program[at + 1u] & columns) != 0u)) << edge;
    if (!isInRun) {
      break;
    }
  }
  return mask;
}

fn derive(rule: Rule, item: Item, share: Share) -> Rest {
  let openings = program[rule.other + item.vertex];
  let ofWord = rule.other + job.size + 1u + 2u * item.word;
  let start = program[ofWord];
  let parts = program[ofWord + 1u];
  let end = program[ofWord + 2u];
  let pairs = (program[rule.other + item.vertex + 1u] - openings) / 2u * parts;
  if (isLeftToTeam(pairs)) {
    return Rest(item.bits, pairs, BUCKET * pairs);
  }
  if (share.first >= pairs) {
    return Rest();
  }
  for (var count = 0u; count < SHARE; count++) {
    let pair = share.first + count * share.step;
    let opening = openings + 2u * (pair / parts);
    let index = program[opening];
    let first = firstWithIndex(start, end, index) + 3u * PART * (pair % parts);
    var edges = matching(first, end, index, item.bits);
    for (var edge = 0u; edge < PART; edge++) {
      if (edges != 0u) {
        let head = program[first + 3u * firstTrailingBit(edges) + 2u];
        put(rule, program[opening + 1u], head / 32u, 1u << (head % 32u));
      }
      edges &= edges - 1u;
      if (edges == 0u) {
        break;
      }
    }
    if (pair + share.step >= pairs) {
      break;
    }
  }
  return Rest();
}
