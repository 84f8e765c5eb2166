// Reclaims dead rows by copying the live ones to a new chain of chunks. It runs only between slices, when the matrices
// and their deltas, and the main thread's search, hold every handle that matters. The memo and the union cache are given up.
import { Matrix, newestMatrix } from "../matrix/matrix";
import { Arena } from "../memory/arena";
import { firstOf, wordsFor } from "../memory/bitmap";
import { Memo } from "../memory/memo";
import { renameInterned } from "../rows/intern";
import { move, movedTo } from "../rows/move";
import { Rows } from "../rows/row";
import { UnionCache } from "../rows/union-cache";
import { OpenNodes } from "./open-nodes";
import { doUnits, handOutFrom, hasWorkers, job } from "./pool";

/** Rows may take this much before any collection. Copying sooner costs more than the fresh pages that it saves. */
const SLACK_BYTES: u64 = 24 << 20;
/** Visiting a row misses the cache, which takes as long as faulting in this many bytes. */
const BYTES_PER_ROW: u64 = 32;
const WORDS_PER_UNIT: u32 = 8;

@unmanaged
class Collection {
  /** How many have begun. */
  count: u32;
  newestMatrix: Matrix;
  isShared: bool;
}

const collection = changetype<Collection>(memory.data(offsetof<Collection>(), 64));
let collectionsSeen: u32 = 0;
let liveBytes: u64 = 0;
let memoryLimit: u64 = u64(1) << 32;

function moveWord(matrix: Matrix, word: u32): void {
  const isRacing = collection.isShared;
  const page = matrix.rows.page(word);
  for (let bits = matrix.occupied.word(word); bits; bits &= bits - 1) {
    const row = page.get(u32(ctz(bits)));
    if (Rows.isSingle(row)) continue;
    page.set(u32(ctz(bits)), move(row, isRacing));
    const vertex = firstOf(word, bits);
    if (Rows.hasBase(row) && matrix.changed.has(vertex) && matrix.previous.get(vertex))
      matrix.previous.set(vertex, move(matrix.previous.get(vertex), isRacing));
  }
}

function moveRange(unit: u32): void {
  const first = unit * WORDS_PER_UNIT;
  for (let matrix = collection.newestMatrix; matrix; matrix = matrix.older)
    if (matrix.hasRows)
      for (let word = first; word < min(first + WORDS_PER_UNIT, wordsFor(matrix.size)); word++) moveWord(matrix, word);
}

/** Makes this thread forget its handles, if a collection has begun since it last looked. */
export function noticeCollection(): void {
  if (collectionsSeen == collection.count) return;
  collectionsSeen = collection.count;
  Arena.leaveChunk();
  UnionCache.clear();
  Memo.clear();
}

/** A collection must repay the copying, and the `overhead` in bytes. It comes sooner when memory is short. */
function allowance(overhead: u64): u64 {
  const pressed = max(memoryLimit >> 2, liveBytes + (liveBytes >> 1) + (memoryLimit >> 4));
  return min(3 * liveBytes + SLACK_BYTES + overhead, pressed);
}

/** The arena signals once it is past the least allowance. The overhead is counted only then, and may put it off. */
export function isCollectionDue(): bool {
  if (!Arena.isFull()) return false;
  let overhead = BYTES_PER_ROW * OpenNodes.top();
  for (let matrix = newestMatrix; matrix; matrix = matrix.older)
    if (matrix.hasRows) overhead += BYTES_PER_ROW * matrix.occupied.count(matrix.size) + (matrix.size >> 3);
  if (Arena.bytes() + (overhead >> 3) > allowance(overhead)) return true;
  Arena.allow(allowance(overhead));
  return false;
}

export function collect(): void {
  const oldChain = Arena.detach();
  collection.count++;
  collection.newestMatrix = newestMatrix;
  collection.isShared = hasWorkers();
  noticeCollection();
  job.prepare = noticeCollection;
  job.doUnit = moveRange;
  job.units = 0;
  for (let matrix = newestMatrix; matrix; matrix = matrix.older)
    job.units = max(job.units, wordsFor(matrix.size) / WORDS_PER_UNIT + 1);
  handOutFrom(0);
  doUnits(collection.isShared, false);
  OpenNodes.moveBases();
  renameInterned(movedTo);
  Arena.release(oldChain);
  liveBytes = Arena.bytes();
  Arena.allow(allowance(0));
}

export function setMemoryLimit(pages: u32): void {
  memoryLimit = u64(pages) << 16;
  Arena.allow(allowance(0));
}

export function collectIfDue(): void {
  if (isCollectionDue()) collect();
}
