// The layout of a matrix, shared by the kernels. src/backends/webgpu/tiles.ts allocates it.
//
// A matrix is cut into tiles of 32 x 32 bits, and only those with a bit set are stored. Word r of a tile is its row r,
// so 32 neighbouring invocations, one for each row, read a tile in one coalesced access. Tiles are never removed and
// bits never cleared. A `Cell` is a word that many invocations may write at once: the kernels that do so declare it as
// atomic<u32>, and the others as u32. Any other word has one writer at a time.

const SIDE = 32u;
const GROUP_SIZE = 64u;
const TILES_PER_GROUP = GROUP_SIZE / SIDE;
/// A search of a hash table gives up after this many steps, since WGSL does not promise that others make progress.
const MAX_PROBES = 256u;

/// The new bits of a tile lie within these rows and columns, both masks.
struct Change {
  tile: u32,
  rows: u32,
  columns: u32,
}

struct Tile {
  key: u32,
  // The tiles of one row of tiles form a list, and so do those of one column. A link is a tile's number plus 1.
  nextInRow: u32,
  nextInColumn: u32,
  // The rows and columns that are not empty. L·R is empty exactly when L.columns & R.rows is 0.
  rows: u32,
  columns: u32,
  // One entry of the shard's list of changes. It is about any tile, not this one.
  change: Change,
  bits: array<u32, SIDE>,
}

/// Some rows of tiles: all of them, unless the matrix is too large for one binding.
struct Shard {
  tileCount: Cell,
  // The length of the list of changes, which holds what the shard's last update added.
  changeCount: u32,
  lastChangedRound: Cell,
  // A tile was dropped for want of room. The host must enlarge the shard and derive it again.
  hasOverflowed: Cell,
  @align(32) tiles: array<Tile>,
}

/// The first links of row i and of column i of tiles.
struct Line {
  firstInRow: Cell,
  firstInColumn: Cell,
}

/// An entry of a shard's directory: a hash table with linear probing, at most half full.
struct Listing {
  key: Cell,
  tile: u32,
}

/// No tile has the key 0, which marks a free entry.
fn keyOf(row: u32, column: u32) -> u32 {
  return ((row << 16u) | column) + 1u;
}

fn rowOf(key: u32) -> u32 {
  return (key - 1u) >> 16u;
}

fn columnOf(key: u32) -> u32 {
  return (key - 1u) & 0xffffu;
}

/// Where probing starts in a hash table for `capacity` tiles, a power of two. The table has twice as many entries.
fn firstProbe(key: u32, capacity: u32) -> u32 {
  let mixed = (key ^ (key >> 16u)) * 0x9e3779b1u + key;
  return (mixed ^ (mixed >> 15u)) & (2u * capacity - 1u);
}

fn nextProbe(probe: u32, capacity: u32) -> u32 {
  return (probe + 1u) & (2u * capacity - 1u);
}
