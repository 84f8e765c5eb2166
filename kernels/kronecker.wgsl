// Derives left ⊗ source for a window of `left`'s tiles: a copy of the source at each pair (a, b) of `left`. The source's
// size need not be a multiple of 32, so a word of the copy may straddle two tiles.

@group(0) @binding(4) var<storage, read> left: Shard;

fn derive(piece: Piece) {
  let size = job.a;
  let firstTile = job.b;
  let endTile = min(job.c, left.tileCount);
  if (piece.word == 0u) {
    return;
  }
  for (var tile = firstTile; tile < endTile; tile++) {
    let key = left.tiles[tile].key;
    for (var rows = left.tiles[tile].rows; rows != 0u; rows &= rows - 1u) {
      let row = firstTrailingBit(rows);
      let vertex = (rowOf(key) * SIDE + row) * size + piece.row * SIDE + piece.lane;
      for (var bits = left.tiles[tile].bits[row]; bits != 0u; bits &= bits - 1u) {
        let start = (columnOf(key) * SIDE + firstTrailingBit(bits)) * size + piece.column * SIDE;
        let shift = start % SIDE;
        put(vertex, start / SIDE, piece.word << shift);
        put(vertex, start / SIDE + 1u, (piece.word >> 1u) >> (SIDE - 1u - shift));
      }
    }
  }
}
