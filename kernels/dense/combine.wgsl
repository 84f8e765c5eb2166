// ORs into a bit matrix a copy of another, or the intersection or difference of two. An invocation owns one strip.

const COPY = 0u;
const LOOPLESS = 1u;
const INTERSECTION = 2u;
const DIFFERENCE = 3u;

struct Job {
  strips: u32,
  kind: u32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read> left: array<vec4u>;
@group(0) @binding(2) var<storage, read> right: array<vec4u>;
@group(0) @binding(3) var<storage, read_write> sum: array<vec4u>;
/// It is only ever stored to here. WGSL calls plain stores to one word a data race, even if they all store 1.
@group(0) @binding(4) var<storage, read_write> hasChanged: atomic<u32>;

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let at = id.y * job.strips + id.x;
  var found = left[at];
  if (job.kind == LOOPLESS) {
    found &= ~select(vec4u(), vec4u(1u << (id.y % 32u)), 4u * id.x + vec4u(0u, 1u, 2u, 3u) == vec4u(id.y / 32u));
  } else if (job.kind != COPY) {
    found &= select(~right[at], right[at], job.kind == INTERSECTION);
  }
  let old = sum[at];
  if (any((found & ~old) != vec4u())) {
    sum[at] = old | found;
    atomicStore(&hasChanged, 1u);
  }
}
