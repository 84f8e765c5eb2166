// Derives ⋃ᵢ openᵢ · source · closeᵢ in one pass, with no matrix for any index. For each edge that opens into a row of
// the tile, a binary search finds the closing edges that leave the tile's columns with the same index.

/// Edges ascend by (major, minor). An opening edge has (head, 0), and a closing edge has (tail / 32, index).
struct Edge {
  major: u32,
  minor: u32,
  index: u32,
  tail: u32,
  head: u32,
}

@group(0) @binding(4) var<storage, read> openings: array<Edge>;
@group(0) @binding(5) var<storage, read> closings: array<Edge>;

/// The first edge of one list that is not before (major, minor).
fn search(inClosings: bool, count: u32, major: u32, minor: u32) -> u32 {
  var low = 0u;
  for (var high = count; low < high;) {
    let middle = (low + high) / 2u;
    var found: vec2u;
    if (inClosings) {
      found = vec2u(closings[middle].major, closings[middle].minor);
    } else {
      found = vec2u(openings[middle].major, openings[middle].minor);
    }
    if (found.x < major || (found.x == major && found.y < minor)) {
      low = middle + 1u;
    } else {
      high = middle;
    }
  }
  return low;
}

fn derive(piece: Piece) {
  let openingCount = job.a;
  let closingCount = job.b;
  if (piece.word == 0u) {
    return;
  }
  let vertex = piece.row * SIDE + piece.lane;
  for (var at = search(false, openingCount, vertex, 0u); at < openingCount && openings[at].major == vertex; at++) {
    let opening = openings[at];
    for (var next = search(true, closingCount, piece.column, opening.index); next < closingCount; next++) {
      let closing = closings[next];
      if (closing.major != piece.column || closing.index != opening.index) {
        break;
      }
      put(opening.tail, closing.head / SIDE, ((piece.word >> (closing.tail % SIDE)) & 1u) << (closing.head % SIDE));
    }
  }
}
