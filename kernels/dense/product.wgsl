// sum |= left · right, for dense rectangular matrices, by the method of Four Russians.
//
// A workgroup owns 128 rows by 1024 columns of the sum, and holds them in registers. For each word of inner columns it
// tabulates in workgroup memory all 16 unions of each 4 rows of `right`; a row of `left` then costs 8 lookups, whatever
// its bits. The host pads every matrix to whole workgroups.

/// A strip is 128 columns, one vec4u.
const STRIPS = 8u;
const UNIONS = 16u;
const NIBBLES = 8u;
const ROWS_PER_INVOCATION = 8u;

/// The most words of inner columns in one dispatch.
const MAX_INNER_WORDS = 256u;

struct Job {
  firstWord: u32,
  innerWords: u32,
  // Of a row of `right` and of `sum`.
  strips: u32,
  // `left` may be stored row by row or strip by strip. These are the distances between its rows and its strips.
  rowStep: u32,
  stripStep: u32,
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

  for (var inner = 0u; inner < min(job.innerWords, MAX_INNER_WORDS); inner++) {
    let word = job.firstWord + inner;
    for (var nibble = 0u; nibble < NIBBLES; nibble++) {
      var bits = vec4u();
      for (var bit = 0u; bit < 4u; bit++) {
        if (((own.y >> bit) & 1u) != 0u) {
          bits |= right[(32u * word + 4u * nibble + bit) * job.strips + strip];
        }
      }
      unions[nibble][own.y][own.x] = bits;
    }
    workgroupBarrier();

    for (var row = 0u; row < ROWS_PER_INVOCATION; row++) {
      let selected = left[word / 4u * job.stripStep + (firstRow + row * UNIONS) * job.rowStep][word % 4u];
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
