// Matrices to and from the host's RowTable, whose layout is that of row.ts with offsets in place of addresses.
// Both ways, the table is one array here: the handles, then the words.
import { Accumulator } from "./accumulator";
import { Stack, Words } from "./arrays";
import { collectIfDue } from "./collect";
import { Matrix } from "./matrix";
import { recall, record, resetMemo, UNKNOWN } from "./memo";
import { EMPTY, PATCH, Row, Rows, TAG } from "./row";

/** Copies a row to the end of the table, and returns its handle there. */
function append(table: Stack, size: u32, row: Row): Row {
  const offset = (table.length - size) << 2;
  const bytes = Rows.bytes(row);
  Rows.copy(row, table.extend(bytes >> 2), bytes);
  return offset | (row & TAG);
}

function exported(table: Stack, size: u32, row: Row): Row {
  let base = Rows.base(row);
  if (base != EMPTY) {
    const known = recall(0, base, EMPTY);
    base = known != UNKNOWN ? known : record(0, base, EMPTY, 0, append(table, size, base));
  }
  if (!Rows.hasList(row)) return base == EMPTY ? row : base;
  const handle = append(table, size, row);
  if ((row & TAG) == PATCH) table.items.set(table.length - 1, base);
  return handle;
}

let tableLength: u32 = 0;

/** The host releases the table. `lastTableLength` says how many words it has in all. */
export function toTable(matrix: Matrix): Words {
  resetMemo(1);
  const table = Stack.empty();
  // The first word goes unused, because offset 0 is the empty row's handle.
  table.extend(matrix.size + 1);
  table.items.set(matrix.size, 0);
  for (let vertex: u32 = 0; vertex < matrix.size; vertex++) {
    const row = matrix.row(vertex);
    const handle = row == EMPTY || Rows.isSingle(row) ? row : exported(table, matrix.size, row);
    table.items.set(vertex, handle);
  }
  tableLength = table.length;
  return table.detach();
}

export function lastTableLength(): u32 {
  return tableLength;
}

function importedBase(base: Row): Row {
  const known = recall(0, base, EMPTY);
  if (known != UNKNOWN) return known;
  for (let at: u32 = 0; at < Rows.blockCount(base); at++)
    Accumulator.addBlock(Rows.numbers(base).get(at), v128.load(Rows.bits(base) + (at << 4)));
  return record(0, base, EMPTY, 0, Accumulator.take());
}

function imported(words: u32, handle: Row): Row {
  const foreign = words + handle;
  if (!Rows.hasList(handle)) return importedBase(foreign);
  if ((handle & TAG) == PATCH) Accumulator.add(importedBase(words + Rows.base(foreign)));
  Accumulator.addColumns(Rows.listColumns(foreign), Rows.listLength(foreign));
  return Accumulator.take();
}

export function fromTable(size: u32, table: Words): Matrix {
  collectIfDue();
  resetMemo(1);
  const matrix = Matrix.empty(size);
  for (let vertex: u32 = 0; vertex < size; vertex++) {
    const handle = table.get(vertex);
    matrix.setRow(
      vertex,
      handle == EMPTY || Rows.isSingle(handle) ? handle : imported(changetype<u32>(table.from(size)), handle),
    );
  }
  return matrix;
}
