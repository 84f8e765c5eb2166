// An answer's pairs as chunks of bytes. Each name is escaped and encoded once, and then only copied.
import type { Relation } from "../../backends/relation.js";

/** How a pair is written: `before`, a vertex, `between`, a vertex, `after`. */
interface Style {
  readonly before?: string;
  readonly between: string;
  readonly after: string;
  readonly cellOf: (vertex: number) => string;
}

/** A vertex's pairs. `tailOf` gives ASCII text to follow the pair at a place in the row. */
export interface TailedRow {
  readonly from: number;
  readonly row: Uint32Array;
  readonly tailOf: (item: number) => string;
}

const CHUNK_BYTES = 2 ** 16;
/** Cells are copied a word at a time, which may run this far past their end. */
const WORD = 4;

const encoder = new TextEncoder();

/** The vertices' cells, each followed by the same ending, in one buffer. */
class Cells {
  readonly starts: Uint32Array;
  readonly lengths: Uint32Array;
  view = new DataView(new ArrayBuffer(CHUNK_BYTES));
  #bytes = new Uint8Array(this.view.buffer);
  #filled = 0;

  constructor(
    count: number,
    readonly textOf: (vertex: number) => string,
  ) {
    this.starts = new Uint32Array(count);
    this.lengths = new Uint32Array(count);
  }

  make(vertex: number): number {
    const text = this.textOf(vertex);
    const needed = this.#filled + 3 * text.length + WORD;
    if (needed > this.#bytes.length) {
      const larger = new Uint8Array(Math.ceil(1.5 * needed));
      larger.set(this.#bytes);
      this.#bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    let length = 0;
    for (; length < text.length && text.charCodeAt(length) < 128; length++)
      this.#bytes[this.#filled + length] = text.charCodeAt(length);
    if (length < text.length) length = encoder.encodeInto(text, this.#bytes.subarray(this.#filled)).written;
    this.starts[vertex] = this.#filled;
    this.lengths[vertex] = length;
    this.#filled += length;
    return length;
  }
}

function copy(source: DataView, start: number, length: number, target: DataView, at: number): number {
  for (let done = 0; done < length; done += WORD) target.setInt32(at + done, source.getInt32(start + done, true), true);
  return at + length;
}

/** Fills chunks with pairs. */
class PairWriter {
  readonly #sources: Cells;
  readonly #targets: Cells;
  #chunk = new DataView(new ArrayBuffer(CHUNK_BYTES));
  #filled = 0;

  constructor(size: number, { before = "", between, after, cellOf }: Style) {
    this.#sources = new Cells(size, (vertex) => before + cellOf(vertex) + between);
    this.#targets = new Cells(size, (vertex) => cellOf(vertex) + after);
  }

  /** Writes a row from its item `first` on, as far as the chunk has room, and gives the item that it came to. */
  write(from: number, row: Uint32Array, first: number, tailOf?: TailedRow["tailOf"]): number {
    const [sources, targets] = [this.#sources, this.#targets];
    const fromLength = sources.lengths[from] || sources.make(from);
    let filled = this.#filled;
    let item = first;
    for (; item < row.length; item++) {
      const to = row[item];
      const toLength = targets.lengths[to] || targets.make(to);
      const tail = tailOf ? tailOf(item) : "";
      const needed = fromLength + toLength + tail.length + WORD;
      if (filled + needed > this.#chunk.byteLength) {
        if (filled > 0) break;
        this.#chunk = new DataView(new ArrayBuffer(needed));
      }
      filled = copy(sources.view, sources.starts[from], fromLength, this.#chunk, filled);
      filled = copy(targets.view, targets.starts[to], toLength, this.#chunk, filled);
      for (let at = 0; at < tail.length; at++) this.#chunk.setUint8(filled++, tail.charCodeAt(at));
    }
    this.#filled = filled;
    return item;
  }

  take(): Uint8Array {
    const bytes = new Uint8Array(this.#chunk.buffer, 0, this.#filled);
    this.#chunk = new DataView(new ArrayBuffer(CHUNK_BYTES));
    this.#filled = 0;
    return bytes;
  }
}

/** An answer of one row uses each name once, so it is only joined. That is several times quicker in a short process. */
function* loneRow(
  from: number,
  row: Uint32Array,
  { before = "", between, after, cellOf }: Style,
): Generator<Uint8Array> {
  const head = before + cellOf(from) + between;
  for (let item = 0; item < row.length; ) {
    const cells: string[] = [];
    for (let length = 0; item < row.length && length < CHUNK_BYTES; item++) {
      const cell = cellOf(row[item]);
      cells.push(cell);
      length += head.length + cell.length;
    }
    yield encoder.encode(head + cells.join(after + head) + after);
  }
}

export function* styled(relation: Relation, style: Style): Generator<Uint8Array> {
  const { size, sources } = relation;
  let writer: PairWriter | undefined;
  for (let at = 0; at < (sources?.length ?? size); at++) {
    const from = sources ? sources[at] : at;
    const row = relation.row(from);
    if (row.length === relation.count) return yield* loneRow(from, row, style);
    for (let item = 0; item < row.length; ) {
      writer ??= new PairWriter(size, style);
      item = writer.write(from, row, item);
      if (item < row.length) yield writer.take();
    }
  }
  if (writer) yield writer.take();
}

export function* styledWithTails(size: number, rows: Iterable<TailedRow>, style: Style): Generator<Uint8Array> {
  const writer = new PairWriter(size, style);
  for (const { from, row, tailOf } of rows)
    for (let item = 0; item < row.length; ) {
      item = writer.write(from, row, item, tailOf);
      if (item < row.length) yield writer.take();
    }
  yield writer.take();
}
