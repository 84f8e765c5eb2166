// Derives (v, v) for each row v of the source that is not empty, or for each such column.

fn derive(piece: Piece) {
  let ofColumns = job.a != 0u;
  let line = select(piece.row, piece.column, ofColumns);
  put(line * SIDE + piece.lane, line, select(piece.rows, piece.columns, ofColumns) & (1u << piece.lane));
}
