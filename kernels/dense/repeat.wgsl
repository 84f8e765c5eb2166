// Starts a dense round, in two dispatches. The first sizes the round's own: whole if the last round changed something,
// and otherwise empty. The second counts the round, and clears the flag, which the first must not do while it is read.

struct Job {
  dispatches: u32,
  isSecond: u32,
}

struct Progress {
  hasChanged: u32,
  rounds: u32,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read_write> progress: Progress;
@group(0) @binding(2) var<storage, read> whole: array<vec4u>;
@group(0) @binding(3) var<storage, read_write> sizes: array<vec4u>;

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (job.isSecond == 0u && id.x < job.dispatches) {
    sizes[id.x] = whole[id.x] * progress.hasChanged;
  } else if (job.isSecond != 0u && id.x == 0u) {
    progress = Progress(0u, progress.rounds + progress.hasChanged);
  }
}
