// Matrices to and from the host's RowTable, whose layout is that of row.ts with offsets in place of addresses.
// Both ways, the table is one array here: the handles, then the words.
import { Accumulator } from "./accumulator";
import { Words } from "./arrays";
import { collectIfDue } from "./collect";
import { allocate } from "./heap";
import { Matrix } from "./matrix";
import { lookUp, resetMemo, UNKNOWN } from "./memo";
import { EMPTY, Row, Rows, TAG } from "./row";

/** No row may have offset 0, which is the empty row's handle. */
const FIRST_OFFSET: u32 = 4;

let writtenBytes: u64 = 0;

/** Gives each stored row its offset. With a `table`, also writes it there. */
function layOut(matrix: Matrix, table: Words, vertex: u32): void {
  const row = matrix.row(vertex);
  const isStored = row != EMPTY && !Rows.isSingle(row);
  const offset = u32(writtenBytes);
  let handle = isStored ? offset | (row & TAG) : row;
  if (Rows.isBlocks(row)) {
    const entry = lookUp(0, row, 0);
    if (entry.value == UNKNOWN) entry.value = handle;
    handle = entry.value;
  }
  const bytes = isStored && (handle & ~TAG) == offset ? Rows.bytes(row) : 0;
  writtenBytes += bytes;
  if (!changetype<usize>(table)) return;
  table.set(vertex, handle);
  const target = changetype<usize>(table.from(matrix.size)) + offset;
  if (bytes > 64) memory.copy(target, row, bytes);
  else for (let at: u32 = 0; at < bytes; at += 4) store<u32>(target + at, load<u32>((row & ~TAG) + at));
}

function layOutAll(matrix: Matrix, table: Words): void {
  resetMemo(1);
  writtenBytes = FIRST_OFFSET;
  for (let vertex: u32 = 0; vertex < matrix.size; vertex++) layOut(matrix, table, vertex);
}

/** The host releases the table. `tableWords` then says how many words follow its handles. */
export function toTable(matrix: Matrix): Words {
  layOutAll(matrix, changetype<Words>(0));
  const table = changetype<Words>(allocate(4 * u64(matrix.size) + writtenBytes));
  table.set(matrix.size, 0);
  layOutAll(matrix, table);
  return table;
}

export function tableWords(): u32 {
  return u32(writtenBytes >> 2);
}

/** The row equal to one that lies outside the arena. */
function adopt(foreign: Row): Row {
  if (!Rows.isBlocks(foreign)) {
    Accumulator.addColumns(Rows.listColumns(foreign), Rows.listLength(foreign));
    return Accumulator.take();
  }
  const entry = lookUp(0, foreign, 0);
  if (entry.value == UNKNOWN) {
    for (let at: u32 = 0; at < Rows.blockCount(foreign); at++)
      Accumulator.addBlock(Rows.numbers(foreign).get(at), v128.load(Rows.bits(foreign) + (at << 4)));
    entry.value = Accumulator.take();
  }
  return entry.value;
}

export function fromTable(size: u32, table: Words): Matrix {
  collectIfDue();
  resetMemo(1);
  const matrix = Matrix.empty(size);
  for (let vertex: u32 = 0; vertex < size; vertex++) {
    const handle = table.get(vertex);
    matrix.setRow(
      vertex,
      handle == EMPTY || Rows.isSingle(handle) ? handle : adopt(changetype<u32>(table.from(size)) + handle),
    );
  }
  return matrix;
}
