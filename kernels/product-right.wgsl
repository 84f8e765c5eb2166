// Derives left · source. Tile (k, j) of the source meets the stored tiles (i, k) of `left`.

@group(0) @binding(4) var<storage, read> left: Shard;
@group(0) @binding(5) var<storage, read> lines: array<Line>;

fn derive(piece: Piece) {
  for (var link = lines[piece.row].firstInColumn; link != 0u; link = left.tiles[link - 1u].nextInColumn) {
    let tile = link - 1u;
    if ((left.tiles[tile].columns & piece.rows) != 0u) {
      var sum = 0u;
      for (var selected = left.tiles[tile].bits[piece.lane] & piece.rows; selected != 0u; selected &= selected - 1u) {
        sum |= sharedRows[piece.firstShared + firstTrailingBit(selected)];
      }
      put(rowOf(left.tiles[tile].key) * SIDE + piece.lane, piece.column, sum);
    }
  }
}
