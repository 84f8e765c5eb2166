// sum |= sourceᵀ, for bit matrices. An invocation turns one tile of 32 × 32 bits, by exchanging its two off-diagonal
// quarters, then those of each quarter, and so on. Its neighbours read the words beside its own, or write them.

const SIDE = 32u;

struct Job {
  // The source's size in tiles.
  across: u32,
  down: u32,
  // In words.
  sourceWidth: u32,
  sumWidth: u32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read> source: array<u32>;
@group(0) @binding(2) var<storage, read_write> sum: array<u32>;

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= job.across || id.y >= job.down) {
    return;
  }
  var tile: array<u32, SIDE>;
  var columns = 0u;
  for (var row = 0u; row < SIDE; row++) {
    tile[row] = source[(SIDE * id.y + row) * job.sourceWidth + id.x];
    columns |= tile[row];
  }
  if (columns == 0u) {
    return;
  }
  var mask = 0xffffu;
  for (var level = 0u; level < 5u; level++) {
    let half = 16u >> level;
    for (var pair = 0u; pair < 16u; pair++) {
      let upper = pair + (pair & ~(half - 1u));
      let differing = ((tile[upper] >> half) ^ tile[upper + half]) & mask;
      tile[upper] ^= differing << half;
      tile[upper + half] ^= differing;
    }
    mask ^= mask << (half / 2u);
  }
  for (var row = 0u; row < SIDE; row++) {
    if (tile[row] != 0u) {
      sum[(SIDE * id.x + row) * job.sumWidth + id.y] |= tile[row];
    }
  }
}
