// The entry point of the kernels that apply rules, each of which supplies `derive`. On a list for single
// invocations, invocation x takes item x. On a list for teams, team x of row y reads window y of the rows of item x.

/// A row of more cells than this is left to a team.
const NARROW = 32u;
/// One invocation in this many adds its steps to the count of work, on behalf of them all.
const SAMPLING = 64u;

/// An invocation's cells of a row: `first`, `first + step` and so on.
struct Share {
  first: u32,
  step: u32,
}

/// What is left to a team: some bits of the item, the cells of the longest row to read, and about how many steps in
/// all.
struct Rest {
  bits: u32,
  widest: u32,
  work: u32,
}

fn isLeftToTeam(cells: u32) -> bool {
  return (cells > NARROW) & (job.part < FAMILIES);
}

/// A bit for each cell of the share that is not empty. Listing them first keeps the lanes of the costly loop busy.
fn occupied(table: Table, share: Share) -> u32 {
  var mask = 0u;
  for (var item = 0u; item < SHARE; item++) {
    let at = share.first + item * share.step;
    if (at < table.size) {
      steps++;
      mask |= min(atomicLoad(&bits[table.start + at]), 1u) << item;
    }
    if (at + share.step >= table.size) {
      break;
    }
  }
  return mask;
}

/// Lists the rest of an item for a team, unless the round has enough work.
fn passOn(item: Item, rest: Rest) {
  if ((control.taken + control.seeds == 1u) | (atomicLoad(&control.teamWork) < job.workLimit)) {
    let list = FAMILIES + job.part;
    let at = atomicAdd(&control.lengths[list], 1u);
    lists[placeIn(list, at)] = Item(item.vertex, item.word, rest.bits, item.cell, item.rule);
    atomicAdd(&control.teamWork, rest.work);
    atomicMax(&control.widest[job.part], rest.widest);
  } else {
    atomicStore(&control.hasRefused, 1u);
    mustRetry = true;
  }
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let isTeam = job.part >= FAMILIES;
  let at = select(id.x, id.x / TEAM_SIZE, isTeam);
  if (at >= atomicLoad(&control.lengths[job.part])) {
    return;
  }
  let item = lists[placeIn(job.part, at)];
  let rule = ruleAt(item.rule);
  let share = Share(select(0u, id.y * WINDOW + id.x % TEAM_SIZE, isTeam), select(1u, TEAM_SIZE, isTeam));
  let rest = derive(rule, item, share);
  if (rest.bits != 0u) {
    passOn(item, rest);
  }
  if (mustRetry) {
    if (atomicOr(&pending[item.cell], item.bits) == 0u) {
      enqueue(rule.source + item.vertex, item.word);
    }
  }
  if (id.x % SAMPLING == 0u) {
    atomicAdd(&control.work, SAMPLING * steps);
  }
}
