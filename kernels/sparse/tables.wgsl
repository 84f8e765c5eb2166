// The layout of the relations. src/backends/webgpu/sparse/tables.ts writes and reads the same one.
//
// A word is 32 neighbouring columns of a row, and a cell holds one word. A row owns a table: a contiguous run of cells
// that starts on a multiple of 16 bytes. It is one of
//   a hash table  a power of two of buckets, each of four cells. A word can be in one bucket only, and a bucket fills
//                 from its start. A key is the word's number plus 1, or 0 in a free cell.
//   a bit row     `job.stride` cells, one for each word in order. Its keys are not used.
// Bits are never cleared. Invariant: a cell has pending bits exactly when it is in the queue or among the seeds, and it
// is there once. So a queue with an entry for each cell cannot overflow.

const BUCKET = 4u;
const NO_CELL = ~0u;
/// With fewer bits than this, a row's `missedWords` tells how many different words were missed.
const SATURATED = 24u;

struct Table {
  start: u32,
  size: u32,
}

struct Row {
  table: Table,
  // The writes that found no room in this round, and one bit for each of them, chosen by a hash of its word.
  misses: atomic<u32>,
  missedWords: atomic<u32>,
}

/// The new bits of one word of a vertex's row, the cell that they came from, and where a rule is in the program.
struct Item {
  vertex: u32,
  word: u32,
  bits: u32,
  cell: u32,
  rule: u32,
}

/// Relations are named by their first rows.
struct Rule {
  kind: u32,
  source: u32,
  into: u32,
  // Whether any rule reads `into`, and so needs its changes.
  isRead: bool,
  // The other operand, or where the rule's data are in the program.
  other: u32,
}

const RULE_WORDS = 5u;

@group(0) @binding(3) var<storage, read_write> rows: array<Row>;
@group(0) @binding(4) var<storage, read_write> keys: array<atomic<u32>>;
@group(0) @binding(5) var<storage, read_write> bits: array<atomic<u32>>;
/// The bits of a cell that the rules have yet to see.
@group(0) @binding(6) var<storage, read_write> pending: array<atomic<u32>>;
/// A row and a word. It names no cell, since the row may grow while it waits.
@group(0) @binding(7) var<storage, read_write> queue: array<vec2u>;
/// The lists are interleaved by chunks, so that a short one stays at the start however long the buffer is.
@group(0) @binding(8) var<storage, read_write> lists: array<Item>;

fn placeIn(list: u32, at: u32) -> u32 {
  return (at / GROUP_SIZE * LISTS + list) * GROUP_SIZE + at % GROUP_SIZE;
}

fn ruleAt(at: u32) -> Rule {
  return Rule(program[at], program[at + 1u], program[at + 2u], program[at + 3u] != 0u, program[at + 4u]);
}

/// Fibonacci hashing: its top bits spread a run of words evenly.
fn hashOf(word: u32) -> u32 {
  return word * 0x9e3779b1u;
}

/// The first cell of a word's bucket. When a table grows, each of its buckets is split, and no two are ever joined.
fn bucketOf(table: Table, word: u32) -> u32 {
  return table.start + BUCKET * (((hashOf(word) >> 16u) * (table.size / BUCKET)) >> 16u);
}

/// The number of the word in a table's cell `at`, which must not be free.
fn wordAt(table: Table, at: u32) -> u32 {
  if (table.size == job.stride) {
    return at;
  }
  return atomicLoad(&keys[table.start + at]) - 1u;
}

fn find(table: Table, word: u32) -> u32 {
  if (table.size == job.stride || table.size == 0u) {
    return select(table.start + word, NO_CELL, table.size == 0u);
  }
  let bucket = bucketOf(table, word);
  for (var slot = 0u; slot < BUCKET; slot++) {
    if (atomicLoad(&keys[bucket + slot]) == word + 1u) {
      return bucket + slot;
    }
  }
  return NO_CELL;
}

fn enqueue(row: u32, word: u32) {
  queue[atomicAdd(&control.tail, 1u) % job.capacity] = vec2u(row, word);
}
