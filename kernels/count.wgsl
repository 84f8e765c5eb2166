// Counts a shard's bits. Each workgroup adds up its share in workgroup memory, and then adds that to the total once.

alias Cell = u32;

struct Job {
  // Which of the totals is this shard's. A shard has fewer than 2^32 bits, but a matrix may not.
  shard: u32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read> shard: Shard;
@group(0) @binding(2) var<storage, read_write> totals: array<atomic<u32>>;

var<workgroup> subtotal: atomic<u32>;

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  var count = 0u;
  for (var tile = id.x / SIDE; tile < shard.tileCount; tile += groups.x * TILES_PER_GROUP) {
    count += countOneBits(shard.tiles[tile].bits[id.x % SIDE]);
  }
  atomicAdd(&subtotal, count);
  workgroupBarrier();
  if (id.x % GROUP_SIZE == 0u) {
    atomicAdd(&totals[job.shard], atomicLoad(&subtotal));
  }
}
