// Derives the source itself. A union is a copy of each operand.

fn derive(piece: Piece) {
  put(piece.row * SIDE + piece.lane, piece.column, piece.word);
}
