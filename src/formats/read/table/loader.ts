// Drives wasm/loader/, which reads the plain lines of tables and keeps their edges until the graph is built.
import { base64 } from "../../../generated/wasm-loader.js";
import { assemble, checkSize, type EdgeSink } from "../../../graph/assemble.js";
import { WITHOUT_INDEX } from "../../../graph/builder.js";
import type { Graph } from "../../../graph/graph.js";
import { plainIndex } from "../../../graph/indices.js";
import { MAX_VERTICES } from "../../../graph/limits.js";
import { checkWellFormed, SEED } from "../../../graph/name-bytes.js";
import { Names, tooManyNames } from "../../../graph/names.js";
import { optionalInstance, Spare } from "../../../support/address-space.js";
import { fromBase64 } from "../../../support/base64.js";
import { CfpqError } from "../../../support/errors.js";
import { type Columns, NONE } from "./columns.js";
import type { Dialect } from "./dialect.js";

/** Addresses above 2 GiB come back negative. */
type Address = number;

interface Exports {
  readonly memory: WebAssembly.Memory;
  clear(): void;
  reserve(bytes: number): Address;
  createNames(seed: number, most: number): Address;
  addName(names: Address, start: Address, length: number): number;
  hasName(names: Address, start: Address, length: number): number;
  nameCount(names: Address): number;
  writeKeys(names: Address, keys: Address): void;
  textStart(names: Address): Address;
  textLength(names: Address): number;
  setDialect(delimiter: number, isLiteral: boolean, isSingleQuoted: boolean): void;
  setColumns(from: number, to: number, label: number, index: number, needed: number, width: number): void;
  setTable(label: number, largestVertex: number, header: Address, headerLength: number): void;
  scanLines(start: Address, end: Address, vertices: Address, labels: Address, indices: Address): Address;
  scannedLines(): number;
  addEdge(from: number, label: number, to: number, index: number): void;
  edgeCount(): number;
  countSpellings(counts: Address): void;
  sortColumn(column: number, next: Address, implied: Address, sorted: Address): void;
}

export interface Table {
  readonly dialect: Dialect;
  readonly columns: Columns;
  /** The label of every edge, where no column gives one. */
  readonly label?: string;
  /** A line that starts so is not plain: it may be the header again. */
  readonly header?: string;
  /** Vertices other than the numbers up to this are not plain. */
  readonly largestVertex?: number;
}

/** An instance no larger than this is kept for the next graph, since making one costs more than a small graph. */
const KEPT_BYTES = 2 ** 22;
const [FROM, TO, INDEX] = [1, 2, 3];

const encoder = new TextEncoder();
let compiled: WebAssembly.Module | undefined;
const idle = new Spare<Exports>();

function outOfMemory(): never {
  throw new CfpqError("out-of-memory", "out of memory: the graph's edges and names must fit 4 GiB while it loads");
}

function instantiate(): Exports {
  compiled ??= new WebAssembly.Module(fromBase64(base64));
  return new WebAssembly.Instance(compiled, { host: { outOfMemory, tooManyNames } }).exports as unknown as Exports;
}

/** A stretch of the module's memory that grows to fit what is put in it. */
class Space {
  start = 0;
  #capacity = 0;

  constructor(readonly wasm: Exports) {}

  fit(length: number): Uint8Array {
    if (length > this.#capacity) {
      this.#capacity = 2 * length;
      this.start = this.wasm.reserve(this.#capacity) >>> 0;
    }
    return new Uint8Array(this.wasm.memory.buffer, this.start, length);
  }
}

export class Loader implements EdgeSink {
  readonly #wasm: Exports;
  readonly #vertices: Address;
  readonly #labels: Address;
  readonly #indices: Address;
  readonly #block: Space;
  readonly #name: Space;
  #blockLength = 0;

  /** Undefined where WebAssembly is missing, forbidden or short of addresses. Tables are then read row by row, to the same graph. */
  static open(): Loader | undefined {
    const wasm = idle.take() ?? optionalInstance(instantiate);
    return wasm && new Loader(wasm);
  }

  private constructor(wasm: Exports) {
    wasm.clear();
    this.#wasm = wasm;
    this.#vertices = wasm.createNames(SEED, MAX_VERTICES);
    this.#labels = wasm.createNames(SEED, MAX_VERTICES);
    this.#indices = wasm.createNames(SEED, MAX_VERTICES);
    this.#block = new Space(wasm);
    this.#name = new Space(wasm);
  }

  get edgeCount(): number {
    return this.#wasm.edgeCount();
  }

  add(from: string, label: string, to: string, index?: string): void {
    this.#checkSize();
    const indexId = index === undefined ? WITHOUT_INDEX : this.#idOf(this.#indices, plainIndex(index));
    const source = this.#idOf(this.#vertices, from);
    this.#wasm.addEdge(source, this.#idOf(this.#labels, label), this.#idOf(this.#vertices, to), indexId);
  }

  hasVertex(name: string): boolean {
    const length = this.#put(name);
    return this.#wasm.hasName(this.#vertices, this.#name.start, length) !== 0;
  }

  /** Says how the blocks that follow are to be scanned. */
  startTable({ dialect, columns, label, header = "", largestVertex = NONE }: Table): void {
    const wasm = this.#wasm;
    wasm.setDialect(dialect.delimiter.charCodeAt(0), dialect.isLiteral ?? false, dialect.isSingleQuoted ?? false);
    wasm.setColumns(columns.from, columns.to, columns.label, columns.index, columns.needed, columns.width);
    const labelId = label === undefined ? 0 : this.#idOf(this.#labels, label);
    const headerLength = this.#put(header);
    wasm.setTable(labelId, Math.min(largestVertex, 2 ** 31 - 1), this.#name.start, headerLength);
  }

  /** Takes whole lines, the last with its line end. */
  startBlock(bytes: Uint8Array): void {
    this.#checkSize();
    this.#block.fit(bytes.length).set(bytes);
    this.#blockLength = bytes.length;
  }

  /** Adds the edges of the block's plain lines from an offset on. Gives where it stopped, and after how many lines. */
  scan(offset: number): { stop: number; lines: number } {
    const { start } = this.#block;
    const end = start + this.#blockLength;
    const stop = this.#wasm.scanLines(start + offset, end, this.#vertices, this.#labels, this.#indices) >>> 0;
    return { stop: stop - start, lines: this.#wasm.scannedLines() };
  }

  build(guessedFromGrammar = false): Graph {
    const wasm = this.#wasm;
    const { edgeCount } = this;
    const tables = [this.#vertices, this.#labels, this.#indices];
    const spellingCount = 2 * wasm.nameCount(this.#labels);
    // Every result passes through this one place on its way out.
    const scratch = wasm.reserve(4 * Math.max(edgeCount, spellingCount, ...tables.map(wasm.nameCount))) >>> 0;
    const [next, implied] = [wasm.reserve(4 * spellingCount), wasm.reserve(4 * spellingCount)];
    const { buffer } = wasm.memory;
    const words = (start: Address, length: number): Uint32Array => new Uint32Array(buffer, start >>> 0, length);
    const [vertices, labels, indices] = tables.map((names) => {
      wasm.writeKeys(names, scratch);
      const text = new Uint8Array(buffer, wasm.textStart(names) >>> 0, wasm.textLength(names));
      return Names.adopt(new Int32Array(buffer, scratch, wasm.nameCount(names)).slice(), text.slice());
    });
    words(scratch, spellingCount).fill(0);
    wasm.countSpellings(scratch);
    const graph = assemble({
      vertices,
      labels,
      indices,
      guessedFromGrammar,
      counts: words(scratch, spellingCount).slice(),
      sort(starts, impliedIndices) {
        const sorted = (column: number): Uint32Array => {
          words(next, spellingCount).set(starts);
          wasm.sortColumn(column, next, implied, scratch);
          return words(scratch, edgeCount).slice();
        };
        if (impliedIndices) words(implied, spellingCount).set(impliedIndices);
        return { from: sorted(FROM), to: sorted(TO), index: impliedIndices ? sorted(INDEX) : new Uint32Array(0) };
      },
    });
    if (buffer.byteLength <= KEPT_BYTES) idle.keep(wasm);
    return graph;
  }

  #checkSize(): void {
    checkSize(this.edgeCount, this.#wasm.nameCount(this.#labels));
  }

  /** Puts a name's UTF-8 in its space, and gives its length. */
  #put(name: string): number {
    checkWellFormed(name);
    return encoder.encodeInto(name, this.#name.fit(3 * name.length)).written;
  }

  #idOf(names: Address, name: string): number {
    const length = this.#put(name);
    return this.#wasm.addName(names, this.#name.start, length);
  }
}
