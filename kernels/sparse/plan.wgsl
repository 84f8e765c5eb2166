// One invocation, which sizes the dispatches that follow it. It makes them empty when nothing is left to do, when the
// cells have run out, or when the submit has had its share of work. So the host can record many rounds without looking.

const START = 0u;
/// The size of `take` follows those of the lists.
const TAKE = LISTS;

/// The arguments of the indirect dispatches.
@group(0) @binding(3) var<storage, read_write> sizes: array<vec3u>;

fn groupsFor(invocations: u32) -> u32 {
  return (invocations + GROUP_SIZE - 1u) / GROUP_SIZE;
}

fn endRound() {
  let changes = control.taken + control.seeds;
  control.head += control.taken;
  control.seed += control.seeds;
  control.taken = 0u;
  control.seeds = 0u;
  control.growing = 0u;
  // A lone change is never refused its teams, so halving the slice ends the refusals.
  let larger = min(control.slice + control.slice / 4u + 1u, job.maxSlice);
  control.slice = select(larger, (changes + 1u) / 2u, atomicExchange(&control.hasRefused, 0u) != 0u);
  atomicAdd(&control.work, changes);
  atomicStore(&control.teamWork, 0u);
  atomicMin(&control.lengths[CROWDED], job.listCapacity);
}

fn startRound() {
  let waiting = atomicLoad(&control.tail) - control.head;
  let hasSeeds = control.seed < program[job.levelEnds + job.lastLevel];
  let mayGoOn = atomicLoad(&control.cells) <= job.capacity && atomicLoad(&control.work) < job.workLimit;
  if (mayGoOn && (waiting != 0u || hasSeeds)) {
    control.rounds++;
    control.growing = atomicExchange(&control.lengths[CROWDED], 0u);
    control.taken = min(waiting, control.slice);
    // A level is not over while one of its rows waits for room.
    let isLevelOver = control.growing == 0u && control.seed == program[job.levelEnds + control.level];
    control.level = min(control.level + u32(isLevelOver), job.lastLevel);
    control.seeds = min(program[job.levelEnds + control.level] - control.seed, control.slice - control.taken);
  }
  sizes[CROWDED] = vec3u(groupsFor(control.growing), 1u, 1u);
  sizes[TAKE] = vec3u(groupsFor(control.taken + control.seeds), 1u, 1u);
}

@compute @workgroup_size(1)
fn main() {
  if (job.part == START) {
    endRound();
    startRound();
  }
  for (var list = 0u; list < LISTS; list++) {
    let length = atomicLoad(&control.lengths[list]);
    if (list == CROWDED) {
      continue;
    } else if (job.part == START) {
      atomicStore(&control.lengths[list], 0u);
    } else if (list < FAMILIES) {
      sizes[list] = vec3u(groupsFor(length), 1u, 1u);
    } else {
      let windows = (atomicExchange(&control.widest[list - FAMILIES], 0u) + WINDOW - 1u) / WINDOW;
      sizes[list] = vec3u(groupsFor(length * TEAM_SIZE), windows, 1u);
    }
  }
}
