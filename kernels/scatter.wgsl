// Derives words that the host has listed: how edges and row tables enter the device.

struct Word {
  vertex: u32,
  tileColumn: u32,
  bits: u32,
}

@group(0) @binding(2) var<storage, read> words: array<Word>;

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
  for (var at = job.first + id.x; at < job.end; at += groups.x * GROUP_SIZE) {
    put(words[at].vertex, words[at].tileColumn, words[at].bits);
  }
}
