// sum |= edges · source, where the edges are listed and the other two are bit matrices of one width.
//
// An invocation owns one strip of 128 columns in one row of the sum, and ORs that strip of the rows that the row's
// edges lead to. Neighbouring invocations follow the same edges, and read neighbouring strips.

/// The most edges in a run. The host gives a longer row's runs to different dispatches.
const MAX_RUN = 1024u;

struct Job {
  strips: u32,
  runs: u32,
}

/// Some consecutive edges that leave one row.
struct Run {
  row: u32,
  first: u32,
  count: u32,
}

/// An edge acts only on the columns from `firstColumn` up to `endColumn`.
struct Edge {
  @align(16) head: u32,
  firstColumn: u32,
  endColumn: u32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read> runs: array<Run>;
@group(0) @binding(2) var<storage, read> edges: array<Edge>;
@group(0) @binding(3) var<storage, read> source: array<vec4u>;
@group(0) @binding(4) var<storage, read_write> sum: array<vec4u>;

/// The bits of a strip whose columns are below this one.
fn below(strip: u32, column: u32) -> vec4u {
  let firsts = 128u * strip + vec4u(0u, 32u, 64u, 96u);
  let counts = max(vec4u(column), firsts) - firsts;
  return select((vec4u(1u) << counts) - 1u, vec4u(~0u), counts >= vec4u(32u));
}

@compute @workgroup_size(8, 8)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.y >= job.runs) {
    return;
  }
  let run = runs[id.y];
  var found = vec4u();
  for (var at = 0u; at < min(run.count, MAX_RUN); at++) {
    let edge = edges[run.first + at];
    found |= source[edge.head * job.strips + id.x] & below(id.x, edge.endColumn) & ~below(id.x, edge.firstColumn);
  }
  if (any(found != vec4u())) {
    sum[run.row * job.strips + id.x] |= found;
  }
}
