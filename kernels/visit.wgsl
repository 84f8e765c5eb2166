// The entry point of the kernels that derive from a matrix. It calls their `derive` for each tile of the source, or for
// each of its changes, on 32 invocations: one for each row of the tile. With SHARES_ROWS, which kernels.ts sets,
// the 32 read the tile once, into workgroup memory, and each may use all of it.

@group(0) @binding(2) var<storage, read> source: Shard;
@group(0) @binding(3) var<storage, read_write> wasCutShort: atomic<u32>;

/// The part of a source tile to derive from.
struct Piece {
  // In tiles.
  row: u32,
  column: u32,
  // Masks.
  rows: u32,
  columns: u32,
  // This invocation's row within the tile, and the piece's bits there.
  lane: u32,
  word: u32,
  // Where the piece's rows start in `sharedRows`.
  firstShared: u32,
}

var<workgroup> sharedRows: array<u32, GROUP_SIZE>;

/// Mesa's llvmpipe gives an invocation 65,535 passes through all its loops together, and then silently ends each loop
/// after one. This loop has two passes, which the compiler cannot know, since a capacity is any power of two.
fn doLoopsStillRun() -> bool {
  var passes = 0u;
  for (var bits = 3u * job.capacity; bits != 0u; bits &= bits - 1u) {
    passes++;
  }
  return passes == 2u;
}

fn pieceOf(item: u32, own: u32) -> Piece {
  var part = source.tiles[item].change;
  if (job.isWhole != 0u) {
    part = Change(item, source.tiles[item].rows, source.tiles[item].columns);
  }
  if (part.rows == 0u) {
    return Piece();
  }
  let lane = own % SIDE;
  let key = source.tiles[part.tile].key;
  let word = select(0u, source.tiles[part.tile].bits[lane] & part.columns, ((part.rows >> lane) & 1u) != 0u);
  return Piece(rowOf(key), columnOf(key), part.rows, part.columns, lane, word, own - lane);
}

@compute @workgroup_size(GROUP_SIZE)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) own: u32,
) {
  let end = min(job.end, select(source.changeCount, source.tileCount, job.isWhole != 0u));
  for (var first = job.first + group.x * TILES_PER_GROUP; first < end; first += groups.x * TILES_PER_GROUP) {
    var piece = Piece();
    if (first + own / SIDE < end) {
      piece = pieceOf(first + own / SIDE, own);
    }
    if (SHARES_ROWS) {
      workgroupBarrier();
      sharedRows[own] = piece.word;
      workgroupBarrier();
    }
    if (piece.rows != 0u) {
      derive(piece);
    }
  }
  if (!doLoopsStillRun()) {
    atomicStore(&wasCutShort, 1u);
  }
}
