// sum |= left · right, for dense rectangular matrices, by the method of Four Russians.
//
// A workgroup owns 128 rows by 1024 columns of the sum, and holds them in registers. For each word of inner columns it
// tabulates in workgroup memory all 16 unions of each 4 rows of `right`; a row of `left` then costs 8 lookups, whatever
// its bits. `left` is stored strip by strip, not row by row, so that neighbouring invocations read neighbouring strips
// in both operands. The host pads every matrix to whole workgroups.

/// A strip is 128 columns, one vec4u.
const STRIPS = 8u;
const UNIONS = 16u;
const NIBBLES = 8u;
const ROWS_PER_INVOCATION = 8u;

struct Job {
  rows: u32,
  innerWords: u32,
  strips: u32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read> left: array<vec4u>;
@group(0) @binding(2) var<storage, read> right: array<vec4u>;
@group(0) @binding(3) var<storage, read_write> sum: array<vec4u>;

var<workgroup> unions: array<array<array<vec4u, STRIPS>, UNIONS>, NIBBLES>;

@compute @workgroup_size(STRIPS, UNIONS)
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_id) own: vec3u) {
  let strip = group.x * STRIPS + own.x;
  let firstRow = group.y * UNIONS * ROWS_PER_INVOCATION + own.y;
  var sums: array<vec4u, ROWS_PER_INVOCATION>;

  for (var word = 0u; word < job.innerWords; word++) {
    for (var nibble = 0u; nibble < NIBBLES; nibble++) {
      var bits = vec4u();
      for (var chosen = own.y; chosen != 0u; chosen &= chosen - 1u) {
        bits |= right[(32u * word + 4u * nibble + firstTrailingBit(chosen)) * job.strips + strip];
      }
      unions[nibble][own.y][own.x] = bits;
    }
    workgroupBarrier();

    for (var row = 0u; row < ROWS_PER_INVOCATION; row++) {
      let selected = left[word / 4u * job.rows + firstRow + row * UNIONS][word % 4u];
      for (var nibble = 0u; nibble < NIBBLES; nibble++) {
        sums[row] |= unions[nibble][(selected >> (4u * nibble)) % UNIONS][own.x];
      }
    }
    workgroupBarrier();
  }

  for (var row = 0u; row < ROWS_PER_INVOCATION; row++) {
    sum[(firstRow + row * UNIONS) * job.strips + strip] |= sums[row];
  }
}
