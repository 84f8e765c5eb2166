// The entry point of the kernels that derive from a matrix. It calls their `derive` for each tile of the source, or for
// each of its changes, on 32 invocations: one for each row of the tile.

@group(0) @binding(2) var<storage, read> source: Shard;
@group(0) @binding(3) var<storage, read_write> wasCutShort: atomic<u32>;

/// The part of a source tile to derive from.
struct Piece {
  tile: u32,
  // In tiles.
  row: u32,
  column: u32,
  // Masks.
  rows: u32,
  columns: u32,
  // This invocation's row within the tile, and the piece's bits there.
  lane: u32,
  word: u32,
}

/// Mesa's llvmpipe gives an invocation 65,535 passes through all its loops together, and then silently ends each loop
/// after one. This loop has two passes, which the compiler cannot know, since a capacity is any power of two.
fn doLoopsStillRun() -> bool {
  var passes = 0u;
  for (var bits = 3u * job.capacity; bits != 0u; bits &= bits - 1u) {
    passes++;
  }
  return passes == 2u;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let lane = id.x % SIDE;
  let end = min(job.end, select(source.changeCount, source.tileCount, job.isWhole != 0u));
  for (var at = job.first + id.x / SIDE; at < end; at += groups.x * TILES_PER_GROUP) {
    var part = source.tiles[at].change;
    if (job.isWhole != 0u) {
      part = Change(at, source.tiles[at].rows, source.tiles[at].columns);
    }
    if (part.rows != 0u) {
      let key = source.tiles[part.tile].key;
      let word = select(0u, source.tiles[part.tile].bits[lane] & part.columns, ((part.rows >> lane) & 1u) != 0u);
      derive(Piece(part.tile, rowOf(key), columnOf(key), part.rows, part.columns, lane, word));
    }
  }
  if (!doLoopsStillRun()) {
    atomicStore(&wasCutShort, 1u);
  }
}
