// Edges wait in a chain of regions until they are sorted by label. A region starts with the end of its records and
// the next region. A record is (spelling, from, to), and then the index if the spelling is odd; a spelling is twice a
// label's id, plus one where an index was given.
import { anyRegion } from "./memory";

export const WITHOUT_INDEX: i32 = -1;
const REGION_BYTES: usize = 1 << 16;
const HEADER_BYTES: usize = 8;
const LONGEST_RECORD: usize = 16;
const INDEX_COLUMN: u32 = 3;

let count: u32 = 0;
let first: usize = 0;
let last: usize = 0;
let filled: usize = 0;
let limit: usize = 0;

export function clearEdges(): void {
  count = 0;
  first = last = filled = limit = 0;
}

export function edgeCount(): u32 {
  return count;
}

function closeRegion(next: usize): void {
  if (last === 0) return;
  store<usize>(last, filled);
  store<usize>(last, next, 4);
}

function startRegion(): void {
  const region = anyRegion(REGION_BYTES);
  closeRegion(region);
  if (first === 0) first = region;
  last = region;
  limit = load<usize>(region);
  filled = region + HEADER_BYTES;
}

export function addEdge(from: u32, label: u32, to: u32, index: i32): void {
  if (filled + LONGEST_RECORD > limit) startRegion();
  const hasIndex = u32(index !== WITHOUT_INDEX);
  store<u32>(filled, 2 * label + hasIndex);
  store<u32>(filled, from, 4);
  store<u32>(filled, to, 8);
  store<i32>(filled, index, 12);
  filled += 12 + 4 * hasIndex;
  count++;
}

function countRegion(region: usize, counts: usize): void {
  for (let at = region + HEADER_BYTES, end = load<usize>(region); at < end; at += 12 + 4 * (load<u32>(at) & 1)) {
    const place = counts + 4 * load<u32>(at);
    store<u32>(place, load<u32>(place) + 1);
  }
}

/** Ends the adding, and adds each spelling's number of edges to `counts`. */
export function countSpellings(counts: usize): void {
  closeRegion(0);
  for (let region = first; region !== 0; region = load<usize>(region, 4)) countRegion(region, counts);
}

function sortRegion(region: usize, column: u32, next: usize, implied: usize, sorted: usize): void {
  for (let at = region + HEADER_BYTES, end = load<usize>(region); at < end; at += 12 + 4 * (load<u32>(at) & 1)) {
    const spelling = load<u32>(at);
    const place = load<u32>(next + 4 * spelling);
    store<u32>(next + 4 * spelling, place + 1);
    const isImplied = column === INDEX_COLUMN && (spelling & 1) === 0;
    store<u32>(sorted + 4 * place, load<u32>(isImplied ? implied + 4 * spelling : at + 4 * column));
  }
}

/**
 * Writes one column of the records, 1 to 3, to `sorted`. `next` has each spelling's first place, and is used up.
 * `implied` has the index of each spelling that comes without one.
 */
export function sortColumn(column: u32, next: usize, implied: usize, sorted: usize): void {
  for (let region = first; region !== 0; region = load<usize>(region, 4))
    sortRegion(region, column, next, implied, sorted);
}
