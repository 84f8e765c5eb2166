// Derives the source's transpose. Invocation c gathers column c of a tile; all 32 read the same words.

fn derive(piece: Piece) {
  var word = 0u;
  for (var rows = piece.rows; rows != 0u; rows &= rows - 1u) {
    let row = firstTrailingBit(rows);
    word |= ((sharedRows[piece.firstShared + row] >> piece.lane) & 1u) << row;
  }
  put(piece.column * SIDE + piece.lane, piece.row, word);
}
