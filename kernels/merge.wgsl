// ORs each placed parcel into its tile, notes what is new in the shard's changes, and empties the inbox.
// 32 invocations take a parcel, one for each row.

alias Cell = atomic<u32>;

struct Job {
  capacity: u32,
  round: u32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> shard: Shard;

fn merge(change: u32, lane: u32, word: u32) {
  let tile = shard.tiles[change].change.tile;
  if (tile >= job.capacity) {
    return;
  }
  let added = word & ~atomicOr(&shard.tiles[tile].bits[lane], word);
  if (added == 0u) {
    return;
  }
  atomicOr(&shard.tiles[tile].rows, 1u << lane);
  atomicOr(&shard.tiles[tile].columns, added);
  atomicOr(&shard.tiles[change].change.columns, added);
  if (atomicOr(&shard.tiles[change].change.rows, 1u << lane) == 0u) {
    atomicStore(&shard.lastChangedRound, job.round);
  }
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  if (id.x == 0u) {
    atomicStore(&inbox.count, 0u);
    atomicMin(&shard.tileCount, job.capacity);
  }
  let lane = id.x % SIDE;
  for (var at = id.x / SIDE; at < inbox.placed; at += groups.x * TILES_PER_GROUP) {
    let parcel = inbox.parcels[at].listed;
    let word = atomicLoad(&inbox.parcels[parcel].bits[lane]);
    if (lane == 0u) {
      atomicStore(&inbox.parcels[parcel].key, 0u);
    }
    if (word != 0u) {
      atomicStore(&inbox.parcels[parcel].bits[lane], 0u);
      if (at < job.capacity) {
        merge(at, lane, word);
      }
    }
  }
}
