// Writes an answer's pairs as bytes. Each name is escaped and encoded once, and then only copied.
import type { Relation } from "../backends/relation.js";
import type { Names } from "../graph/names.js";
import { isChangedBySpreadsheets, isFormula } from "./spreadsheet.js";

export const PAIR_FORMATS = ["tsv", "csv", "jsonl", "mtx"] as const;
export type PairFormat = (typeof PAIR_FORMATS)[number];

export interface WriteOptions {
  /** Keeps every name as text in a spreadsheet. */
  readonly spreadsheet?: boolean;
  readonly onWarning?: (message: string) => void;
}

/** How a pair is written: `before`, a vertex, `between`, a vertex, `after`. */
interface Style {
  readonly before?: string;
  readonly between: string;
  readonly after: string;
  readonly cellOf: (vertex: number) => string;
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
  write(from: number, row: Uint32Array, first: number): number {
    const [sources, targets] = [this.#sources, this.#targets];
    const fromLength = sources.lengths[from] || sources.make(from);
    let filled = this.#filled;
    let item = first;
    for (; item < row.length; item++) {
      const to = row[item];
      const toLength = targets.lengths[to] || targets.make(to);
      const needed = fromLength + toLength + WORD;
      if (filled + needed > this.#chunk.byteLength) {
        if (filled > 0) break;
        this.#chunk = new DataView(new ArrayBuffer(needed));
      }
      filled = copy(sources.view, sources.starts[from], fromLength, this.#chunk, filled);
      filled = copy(targets.view, targets.starts[to], toLength, this.#chunk, filled);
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

function* styled(relation: Relation, style: Style): Generator<Uint8Array> {
  const writer = new PairWriter(relation.size, style);
  for (let from = 0; from < relation.size; from++) {
    const row = relation.row(from);
    for (let item = 0; item < row.length; ) {
      item = writer.write(from, row, item);
      if (item < row.length) yield writer.take();
    }
  }
  yield writer.take();
}

/** What a reader of tables would split, trim or take for a comment. */
const UNSAFE = {
  tsv: /[\t\r\n"]|^(?:[\s#]|(?:%+|\/\/)(?:\s|$)|$)|\s$/,
  csv: /[,;\t\r\n"]|^(?:[\s#]|(?:%+|\/\/)(?:\s|$)|$)|\s$/,
};

/** A name as a field of a table. CSV is what spreadsheets open, so a formula in it is always guarded. */
export function tableCell(name: string, format: "tsv" | "csv" = "tsv", spreadsheet = false): string {
  const isUnsafe = UNSAFE[format].test(name);
  const isAtRisk = spreadsheet ? isChangedBySpreadsheets(name) : format === "csv" && isFormula(name);
  if (!isUnsafe && !isAtRisk) return name;
  // In quotes, a name's own apostrophe would be taken for a guard.
  const guard = isAtRisk || (name.startsWith("'") && isChangedBySpreadsheets(name)) ? "'" : "";
  return `"${guard}${name.replaceAll('"', '""')}"`;
}

/** MatrixMarket has only numbers from 1. matrix-market.ts gives the comments that lead back to other names. */
function* matrixMarket(relation: Relation, names: Names, { onWarning }: WriteOptions): Generator<Uint8Array | string> {
  let [least, most] = [1, 0];
  for (let vertex = 0; vertex < names.count && least >= 0; vertex++) {
    const name = names.nameOf(vertex);
    const number = /^(?:0|[1-9]\d{0,14})$/.test(name) ? Number(name) : -1;
    [least, most] = [Math.min(least, number), Math.max(most, number)];
  }
  yield "%%MatrixMarket matrix coordinate pattern general\n";
  if (least === 0) {
    onWarning?.("MatrixMarket counts from 1 and this graph from 0, so each id is its vertex plus one");
    yield "%cfpq1 shift 1\n";
  }
  for (let vertex = 0; least < 0 && vertex < names.count; vertex++)
    yield `%cfpq1 vertex ${vertex + 1} ${JSON.stringify(names.nameOf(vertex))}\n`;
  const size = least < 0 ? names.count : most + 1 - least;
  yield `${size} ${size} ${relation.count}\n`;
  const cellOf = (vertex: number): string => String(least < 0 ? vertex + 1 : Number(names.nameOf(vertex)) + 1 - least);
  yield* styled(relation, { between: " ", after: "\n", cellOf });
}

/** The items of a JSON array of `[from, to]`. */
export function* jsonPairs(relation: Relation, names: Names): Generator<Uint8Array> {
  const cellOf = (vertex: number): string => JSON.stringify(names.nameOf(vertex));
  let firstComma = 1;
  for (const chunk of styled(relation, { before: ",[", between: ",", after: "]", cellOf })) {
    yield chunk.subarray(firstComma);
    firstComma = 0;
  }
}

export function* writePairs(
  relation: Relation,
  names: Names,
  format: PairFormat,
  options: WriteOptions = {},
): Generator<Uint8Array | string> {
  if (format === "mtx") return yield* matrixMarket(relation, names, options);
  if (format === "jsonl") {
    const cellOf = (vertex: number): string => JSON.stringify(names.nameOf(vertex));
    return yield* styled(relation, { before: '{"from":', between: ',"to":', after: "}\n", cellOf });
  }
  // Without the mark, Excel reads UTF-8 as the system's code page.
  if (options.spreadsheet) yield "\ufeff";
  if (format === "csv") yield "from,to\n";
  const cellOf = (vertex: number): string => tableCell(names.nameOf(vertex), format, options.spreadsheet);
  yield* styled(relation, { between: format === "csv" ? "," : "\t", after: "\n", cellOf });
}
