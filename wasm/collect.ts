// Reclaims dead rows by copying the live ones to a new chain of chunks. It runs only between updates, when the
// matrices and their deltas hold every live handle. A moved row's first word is zero, and its second the new handle.
import { Arena } from "./arena";
import { renameInterned } from "./intern";
import { newestMatrix } from "./matrix";
import { EMPTY, PATCH, Row, Rows, TAG } from "./row";
import { UnionCache } from "./union-cache";

/** Rows may take this much before any collection. Copying sooner costs more than the fresh pages that it saves. */
const SLACK_BYTES: u64 = 24 << 20;

let liveBytes: u64 = 0;
let memoryLimit: u64 = u64(1) << 32;
/** How many there have been. A helper thread forgets its handles when this changes. */
export let collections: u32 = 0;

function movedTo(row: Row): Row {
  return load<u32>(row & ~TAG) == 0 ? load<u32>(row & ~TAG, 4) : EMPTY;
}

function move(row: Row): Row {
  const moved = inline.always(movedTo(row));
  if (moved != EMPTY) return moved;
  const source = row & ~TAG;
  const bytes = Rows.bytes(row);
  const target = u32(Arena.take(bytes));
  Rows.copy(row, target, bytes);
  if ((row & TAG) == PATCH) store<u32>(target + bytes - 4, move(Rows.base(row)));
  store<u32>(source, 0);
  store<u32>(source, target | (row & TAG), 4);
  return target | (row & TAG);
}

export function collect(): void {
  const oldChain = Arena.detach();
  for (let matrix = newestMatrix; matrix; matrix = matrix.older) {
    for (let vertex: u32 = 0; vertex < matrix.size; vertex++) {
      const row = matrix.row(vertex);
      if (row == EMPTY || Rows.isSingle(row)) continue;
      matrix.rows.set(vertex, move(row));
      if (Rows.base(matrix.row(vertex)) != EMPTY && matrix.changed.has(vertex) && matrix.previous.get(vertex) != EMPTY)
        matrix.previous.set(vertex, move(matrix.previous.get(vertex)));
    }
  }
  renameInterned(movedTo);
  UnionCache.clear();
  collections++;
  Arena.release(oldChain);
  liveBytes = Arena.bytes();
}

export function setMemoryLimit(pages: u32): void {
  memoryLimit = u64(pages) << 16;
}

/** Collects once enough has been allocated to repay the copying and the scanning, and sooner when memory is short. */
export function collectIfDue(): void {
  const bytes = Arena.bytes();
  const isPressed = bytes > memoryLimit >> 2 && bytes > liveBytes + (liveBytes >> 1) + (memoryLimit >> 4);
  let threshold = 3 * liveBytes + SLACK_BYTES;
  for (let matrix = newestMatrix; matrix && bytes > threshold; matrix = matrix.older) threshold += 4 * u64(matrix.size);
  if (isPressed || bytes > threshold) collect();
}
