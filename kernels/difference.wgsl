// Derives the source less `right`, in the rows that this shard of `right` is responsible for.

@group(0) @binding(4) var<storage, read> right: Shard;
@group(0) @binding(5) var<storage, read> directory: array<Listing>;

fn derive(piece: Piece) {
  let capacity = job.a;
  let shard = job.b;
  let shardMask = job.c;
  if (piece.word == 0u || (piece.row & shardMask) != shard) {
    return;
  }
  let key = keyOf(piece.row, piece.column);
  var probe = firstProbe(key, capacity);
  // Each key was listed within two searches of place.wgsl.
  for (var tries = 0u; tries < 2u * MAX_PROBES && directory[probe].key != key && directory[probe].key != 0u; tries++) {
    probe = nextProbe(probe, capacity);
  }
  var word = piece.word;
  if (directory[probe].key == key) {
    word &= ~right.tiles[directory[probe].tile].bits[piece.lane];
  }
  put(piece.row * SIDE + piece.lane, piece.column, word);
}
