// Moves each crowded row to a larger table. One invocation has the row to itself.

/// A row that needs more cells than this becomes a bit row, however long that is.
const MAX_TABLE = 8192u;

/// Tables are at most half full when they are made, and at most half as long as a bit row.
fn sizeFor(words: u32) -> u32 {
  let size = select(4u << firstLeadingBit(words - 1u), BUCKET, words <= BUCKET);
  return select(size, job.stride, size > MAX_TABLE || 2u * size > job.stride);
}

/// A cell for a word in a table that is being filled from a smaller one. Its bucket has room, since it was split.
fn append(table: Table, word: u32) -> u32 {
  if (table.size == job.stride) {
    return table.start + word;
  }
  let bucket = bucketOf(table, word);
  let used = vec3u(atomicLoad(&keys[bucket]), atomicLoad(&keys[bucket + 1u]), atomicLoad(&keys[bucket + 2u]));
  let cell = bucket + dot(min(used, vec3u(1u)), vec3u(1u));
  atomicStore(&keys[cell], word + 1u);
  return cell;
}

@compute @workgroup_size(GROUP_SIZE)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= control.growing) {
    return;
  }
  let row = lists[placeIn(CROWDED, id.x)].vertex;
  let old = rows[row].table;
  let misses = min(atomicExchange(&rows[row].misses, 0u), job.stride);
  let different = countOneBits(atomicExchange(&rows[row].missedWords, 0u));
  if (atomicLoad(&control.cells) > job.capacity) {
    return;
  }
  let size = sizeFor(old.size + max(1u, select(misses, different, different < SATURATED)));
  let table = Table(atomicAdd(&control.cells, size), size);
  if (table.start + size > job.capacity) {
    // The count must not wrap round, however many rows are refused.
    atomicMin(&control.cells, job.capacity + 1u);
    return;
  }
  for (var at = 0u; at < MAX_TABLE; at++) {
    let key = atomicLoad(&keys[old.start + at]);
    if (key != 0u && old.size != 0u) {
      let cell = append(table, key - 1u);
      atomicStore(&bits[cell], atomicLoad(&bits[old.start + at]));
      atomicStore(&pending[cell], atomicLoad(&pending[old.start + at]));
    }
    if (at + 1u >= old.size) {
      break;
    }
  }
  rows[row].table = table;
}
