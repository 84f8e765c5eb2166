// Takes the pending bits of each word in this round's slice, and lists an item for each rule that reads them.
// This is a dispatch of its own, so that all the bits of a change are in their table before any rule looks for them.

/// The most rules that read one relation. The host gives any more to a copy of it.
const MAX_RULES = 256u;

/// Most rows are read by no row of a product's left factor, and have no opening edge.
fn mayDerive(family: u32, other: u32, vertex: u32) -> bool {
  if (family == RIGHT_FACTOR) {
    return rows[other + vertex].table.size != 0u;
  }
  return family != BRACKET || program[other + vertex] != program[other + vertex + 1u];
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  var entry: vec2u;
  if (id.x < control.taken) {
    entry = queue[(control.head + id.x) % job.capacity];
  } else if (id.x < control.taken + control.seeds) {
    let at = job.levelEnds + job.lastLevel + 1u + 2u * (control.seed + id.x - control.taken);
    entry = vec2u(program[at], program[at + 1u]);
  } else {
    return;
  }
  let cell = find(rows[entry.x].table, entry.y);
  let relation = entry.x / job.size;
  var item = Item(entry.x - relation * job.size, entry.y, atomicExchange(&pending[cell], 0u), cell, program[relation]);
  let end = program[relation + 1u];
  for (var count = 0u; count < MAX_RULES; count++) {
    // The wordwise kinds have the numbers from FAMILIES on.
    let kind = program[item.rule];
    let family = select(WORDWISE, kind, kind < FAMILIES);
    if (mayDerive(family, program[item.rule + RULE_WORDS - 1u], item.vertex)) {
      lists[placeIn(family, atomicAdd(&control.lengths[family], 1u))] = item;
    }
    item.rule += RULE_WORDS;
    if (item.rule >= end) {
      break;
    }
  }
}
