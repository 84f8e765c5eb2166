// ORs each placed parcel into its tile, notes what is new in the shard's changes, and empties the inbox.
// 32 invocations take a parcel, one for each row. No two parcels have one tile, so its bits need no atomics. The rows'
// masks meet in workgroup memory, and one invocation writes the tile's header.

alias Cell = atomic<u32>;

struct Job {
  capacity: u32,
  round: u32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> shard: Shard;

struct Masks {
  rows: atomic<u32>,
  columns: atomic<u32>,
}

var<workgroup> gained: array<Masks, TILES_PER_GROUP>;
var<workgroup> parcelCount: u32;

/// The tile of the list's parcel `at`. It is `capacity` or more if there was no room for it.
fn tileOf(at: u32) -> u32 {
  return select(job.capacity, shard.tiles[min(at, job.capacity - 1u)].change.tile, at < job.capacity);
}

/// Moves one row of a parcel to its tile, and returns the bits that are new there.
fn mergeRow(at: u32, lane: u32) -> u32 {
  let word = atomicExchange(&inbox.parcels[inbox.parcels[at].listed].bits[lane], 0u);
  let tile = tileOf(at);
  if (word == 0u || tile >= job.capacity) {
    return 0u;
  }
  let old = shard.tiles[tile].bits[lane];
  shard.tiles[tile].bits[lane] = old | word;
  return word & ~old;
}

fn mergeHeader(at: u32, rows: u32, columns: u32) {
  atomicStore(&inbox.parcels[inbox.parcels[at].listed].key, 0u);
  if (at < job.capacity) {
    shard.tiles[at].change.rows = rows;
    shard.tiles[at].change.columns = columns;
  }
  if (rows != 0u) {
    shard.tiles[tileOf(at)].rows |= rows;
    shard.tiles[tileOf(at)].columns |= columns;
  }
}

@compute @workgroup_size(GROUP_SIZE)
fn main(
  @builtin(workgroup_id) group: vec3u,
  @builtin(num_workgroups) groups: vec3u,
  @builtin(local_invocation_index) own: u32,
) {
  if (own == 0u) {
    parcelCount = inbox.placed;
    if (group.x == 0u) {
      atomicStore(&inbox.count, 0u);
      atomicMin(&shard.tileCount, job.capacity);
    }
  }
  // A loop with barriers needs a bound that the compiler can see is the same for the whole workgroup.
  let count = workgroupUniformLoad(&parcelCount);
  let lane = own % SIDE;
  let masks = &gained[own / SIDE];
  var hasChanged = false;
  for (var first = group.x * TILES_PER_GROUP; first < count; first += groups.x * TILES_PER_GROUP) {
    let at = first + own / SIDE;
    if (at < count) {
      let added = mergeRow(at, lane);
      if (added != 0u) {
        atomicOr(&(*masks).rows, 1u << lane);
        atomicOr(&(*masks).columns, added);
      }
    }
    workgroupBarrier();
    if (at < count && lane == 0u) {
      let rows = atomicExchange(&(*masks).rows, 0u);
      mergeHeader(at, rows, atomicExchange(&(*masks).columns, 0u));
      hasChanged = hasChanged || rows != 0u;
    }
    workgroupBarrier();
  }
  if (hasChanged) {
    atomicStore(&shard.lastChangedRound, job.round);
  }
}
