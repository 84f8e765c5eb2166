// What the kernels that derive bits have in common: their parameters, and the one way that they write.

alias Cell = u32;

struct Job {
  // The shard being derived holds the rows of tiles whose number & shardMask is `shard`.
  capacity: u32,
  shard: u32,
  shardMask: u32,
  // This dispatch's window of the items.
  first: u32,
  end: u32,
  // Whether the items are all the source's tiles, or only its changes.
  isWhole: u32,
  // Each kernel names its own.
  a: u32,
  b: u32,
  c: u32,
}

@group(0) @binding(0) var<uniform> job: Job;

fn isWanted(tileRow: u32) -> bool {
  return (tileRow & job.shardMask) == job.shard;
}

/// ORs `word` into the row of `vertex`, at a column of tiles.
fn put(vertex: u32, tileColumn: u32, word: u32) {
  if (word == 0u || !isWanted(vertex / SIDE)) {
    return;
  }
  let key = keyOf(vertex / SIDE, tileColumn);
  var probe = firstProbe(key, job.capacity);
  for (var tries = 0u; tries < MAX_PROBES; tries++) {
    var found = atomicLoad(&inbox.parcels[probe].key);
    if (found == 0u) {
      // The count is one word for the whole device, so only a miss reads it.
      if (atomicLoad(&inbox.count) > job.capacity) {
        return;
      }
      let claim = atomicCompareExchangeWeak(&inbox.parcels[probe].key, 0u, key);
      found = select(claim.old_value, key, claim.exchanged);
      if (claim.exchanged) {
        inbox.parcels[atomicAdd(&inbox.count, 1u)].listed = probe;
      }
    }
    if (found == key) {
      atomicOr(&inbox.parcels[probe].bits[vertex % SIDE], word);
      return;
    }
    if (found != 0u) {
      probe = nextProbe(probe, job.capacity);
    }
  }
  atomicStore(&inbox.hasDropped, 1u);
}
