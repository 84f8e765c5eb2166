// Finds or adds the shard's tile for each parcel of the inbox, and names it in change i for parcel i of the list.
// No two parcels have the same key, so no two invocations ever add the same tile.

alias Cell = atomic<u32>;

struct Job {
  capacity: u32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(2) var<storage, read_write> shard: Shard;
@group(0) @binding(3) var<storage, read_write> lines: array<Line>;
@group(0) @binding(4) var<storage, read_write> directory: array<Listing>;

/// The number of the tile with this key. It is `capacity` or more if there is no room.
fn tileFor(key: u32) -> u32 {
  var probe = firstProbe(key, job.capacity);
  for (var tries = 0u; tries < MAX_PROBES; tries++) {
    let found = atomicLoad(&directory[probe].key);
    if (found == key) {
      return directory[probe].tile;
    }
    if (found == 0u) {
      break;
    }
    probe = nextProbe(probe, job.capacity);
  }

  let tile = atomicAdd(&shard.tileCount, 1u);
  var isListed = false;
  for (var tries = 0u; tries < MAX_PROBES && tile < job.capacity && !isListed; tries++) {
    let claim = atomicCompareExchangeWeak(&directory[probe].key, 0u, key);
    isListed = claim.exchanged;
    if (claim.old_value != 0u) {
      probe = nextProbe(probe, job.capacity);
    }
  }
  if (!isListed) {
    atomicStore(&shard.hasOverflowed, 1u);
    return job.capacity;
  }
  directory[probe].tile = tile;
  shard.tiles[tile].key = key;
  shard.tiles[tile].nextInRow = atomicExchange(&lines[rowOf(key)].firstInRow, tile + 1u);
  shard.tiles[tile].nextInColumn = atomicExchange(&lines[columnOf(key)].firstInColumn, tile + 1u);
  return tile;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  let count = atomicLoad(&inbox.count);
  let kept = min(count, job.capacity);
  if (id.x == 0u) {
    inbox.placed = count;
    shard.changeCount = kept;
    atomicOr(&shard.hasOverflowed, u32(kept < count) | atomicExchange(&inbox.hasDropped, 0u));
  }
  for (var at = id.x; at < kept; at += groups.x * GROUP_SIZE) {
    shard.tiles[at].change.tile = tileFor(atomicLoad(&inbox.parcels[inbox.parcels[at].listed].key));
  }
}
