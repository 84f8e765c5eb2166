// Derives ⋃ᵢ openᵢ · source · closeᵢ in one pass, with no matrix for any index. For each edge that opens into a row of
// the tile, a binary search finds the closing edges that leave the tile's columns with the same index.

/// Opening edges ascend by the line of tiles that they enter, and closing edges by the one that they leave. Within a
/// line they ascend by key: an opening edge's head, and a closing edge's index. One 16-byte load reads an edge.
struct Edge {
  @align(16) key: u32,
  index: u32,
  tail: u32,
  head: u32,
}

/// Where the edges of some consecutive lines start. One more entry ends the last.
struct Starts {
  firstLine: u32,
  lineCount: u32,
  at: array<u32>,
}

@group(0) @binding(4) var<storage, read> openings: array<Edge>;
@group(0) @binding(5) var<storage, read> openingStarts: Starts;
@group(0) @binding(6) var<storage, read> closings: array<Edge>;
@group(0) @binding(7) var<storage, read> closingStarts: Starts;

/// The first edge from `start` up to `end` of one list whose key is not below this one.
fn search(inClosings: bool, start: u32, end: u32, key: u32) -> u32 {
  var low = start;
  for (var high = end; low < high;) {
    let middle = (low + high) / 2u;
    var found: u32;
    if (inClosings) {
      found = closings[middle].key;
    } else {
      found = openings[middle].key;
    }
    if (found < key) {
      low = middle + 1u;
    } else {
      high = middle;
    }
  }
  return low;
}

fn derive(piece: Piece) {
  // A line before the first wraps round, to past the last.
  let row = piece.row - openingStarts.firstLine;
  let column = piece.column - closingStarts.firstLine;
  if (piece.word == 0u || row >= openingStarts.lineCount || column >= closingStarts.lineCount) {
    return;
  }
  let openingEnd = openingStarts.at[row + 1u];
  let closingStart = closingStarts.at[column];
  let closingEnd = closingStarts.at[column + 1u];
  if (closingStart == closingEnd) {
    return;
  }
  let vertex = piece.row * SIDE + piece.lane;
  for (var at = search(false, openingStarts.at[row], openingEnd, vertex); at < openingEnd; at++) {
    let opening = openings[at];
    if (opening.key != vertex) {
      break;
    }
    for (var next = search(true, closingStart, closingEnd, opening.index); next < closingEnd; next++) {
      let closing = closings[next];
      if (closing.key != opening.index) {
        break;
      }
      put(opening.tail, closing.head / SIDE, ((piece.word >> (closing.tail % SIDE)) & 1u) << (closing.head % SIDE));
    }
  }
}
