// The sparse solver: semi-naive evaluation, driven by a queue of the words that changed. All the relations of a stratum
// share its buffers, so the dispatches of a round do not depend on the number of equations:
//
//   grow     gives a larger table to each row that ran out of room in the last round
//   take     empties a slice of the queue, and lists an item for each rule that reads each change
//   derive   one dispatch for each family of rules, with an invocation for each item. It passes on those with wide rows
//   derive   the same again, with a team of invocations for each item that was passed on
//
// plan.wgsl sizes them on the device. Nothing ever waits. Whatever finds no room gives up, and its change goes back in
// the queue, which is safe because deriving a pair twice does no harm.
//
// Every loop counts up to a constant, and ends early by a test after its body. A software adapter runs a body once more
// if the test comes first. src/backends/webgpu/sparse/control.ts mirrors the structures and constants here.

const GROUP_SIZE = 128u;
/// The invocations that share an item with wide rows. Neighbours read neighbouring cells.
const TEAM_SIZE = 8u;
/// The most cells of a row that one invocation reads. A team reads one window, and a longer row takes several teams.
const SHARE = 32u;
const WINDOW = TEAM_SIZE * SHARE;

/// The families of rules, each with a kernel and a list of items. The lists for teams follow in the same order.
const WORDWISE = 0u;
const LEFT_FACTOR = 1u;
const RIGHT_FACTOR = 2u;
const BRACKET = 3u;
const TILED_FACTOR = 4u;
const FAMILIES = 5u;
const LISTS = 2u * FAMILIES;
/// No wordwise rule needs a team, so that list holds the crowded rows.
const CROWDED = FAMILIES + WORDWISE;

struct Job {
  // The rows of one relation. Row v of relation r has the number r · size + v.
  size: u32,
  // The cells of a bit row.
  stride: u32,
  // Of the cells, and of the queue too.
  capacity: u32,
  listCapacity: u32,
  // The most changes in a round: so few that no list of items can overflow.
  maxSlice: u32,
  // Where the program says at which seed each level ends, and the last level.
  levelEnds: u32,
  lastLevel: u32,
  // The steps after which the rest of a submit does nothing, and also the most that one round's teams may take.
  workLimit: u32,
  // Which plan of the round this is, or the list that `derive` reads.
  part: u32,
}

struct Control {
  // The queue is a ring. This round takes `taken` entries from `head` on.
  head: u32,
  tail: atomic<u32>,
  taken: u32,
  // The seeds are the words that were there at the start, sorted by level. This round takes `seeds` from `seed` on.
  seed: u32,
  seeds: u32,
  level: u32,
  // The most entries and seeds that a round may take.
  slice: u32,
  // The cells handed out. It passes the capacity once a row was refused, and the host must then enlarge the buffers.
  cells: atomic<u32>,
  // The crowded rows that this round grows.
  growing: u32,
  // The steps of this round's teams, and whether an item was refused one.
  teamWork: atomic<u32>,
  hasRefused: atomic<u32>,
  // Since the host last looked.
  rounds: u32,
  work: atomic<u32>,
  lengths: array<atomic<u32>, LISTS>,
  // By family, the longest row that a team must read.
  widest: array<atomic<u32>, FAMILIES>,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read_write> control: Control;
/// src/backends/webgpu/sparse/program.ts has the layout.
@group(0) @binding(2) var<storage, read> program: array<u32>;
