// Holds the matrices in use to a memory limit. It looks between operations, so one of them can pass the limit briefly.
import { CfpqError } from "../../support/errors.js";
import { printBytes } from "../../support/print-bytes.js";
import type { Rows } from "./algebra.js";
import type { Row } from "./rows.js";

/** About what V8 takes for an entry of a map, and for a typed array beside its contents. */
const ENTRY_BYTES = 40;
const ARRAY_BYTES = 200;

export class Meter {
  readonly #matrices = new Set<Rows>();
  /** No less than the bytes in use. Only when it passes the limit are they counted. */
  #bound = 0;

  constructor(private readonly limit: number) {}

  /** Notes that a matrix is in use, and that its rows at these vertices are new. */
  hold(rows: Rows, vertices: Iterable<number> = rows.keys()): void {
    if (this.limit === Infinity) return;
    this.#matrices.add(rows);
    for (const vertex of vertices) this.#bound += ENTRY_BYTES + ARRAY_BYTES + (rows.get(vertex) as Row).byteLength;
    if (this.#bound > this.limit) this.#bound = this.#count();
    if (this.#bound <= this.limit) return;
    const cause = `the query needs more than the memory limit of ${printBytes(this.limit)}`;
    throw new CfpqError("out-of-memory", `out of memory: ${cause}`);
  }

  drop(rows: Rows): void {
    this.#matrices.delete(rows);
  }

  #count(): number {
    let bytes = 0;
    const distinct = new Set<Row>();
    for (const rows of this.#matrices) {
      bytes += ENTRY_BYTES * rows.size;
      for (const row of rows.values()) distinct.add(row);
    }
    for (const row of distinct) bytes += ARRAY_BYTES + row.byteLength;
    return bytes;
  }
}
