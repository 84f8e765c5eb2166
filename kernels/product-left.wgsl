// Derives source · right. Tile (i, k) of the source meets the stored tiles (k, j) of `right`.
// Each of those is read once, and only in the rows that are selected, so none is copied to workgroup memory.

@group(0) @binding(4) var<storage, read> right: Shard;
@group(0) @binding(5) var<storage, read> lines: array<Line>;

fn derive(piece: Piece) {
  if (piece.word == 0u || !isWanted(piece.row)) {
    return;
  }
  for (var link = lines[piece.column].firstInRow; link != 0u; link = right.tiles[link - 1u].nextInRow) {
    let tile = link - 1u;
    var selected = piece.word & right.tiles[tile].rows;
    if (selected != 0u) {
      var sum = 0u;
      for (; selected != 0u; selected &= selected - 1u) {
        sum |= right.tiles[tile].bits[firstTrailingBit(selected)];
      }
      put(piece.row * SIDE + piece.lane, columnOf(right.tiles[tile].key), sum);
    }
  }
}
