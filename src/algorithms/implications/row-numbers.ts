// Numbers the pairs of a nonterminal and a vertex as they come into use: with thousands of indices, nearly all never do.
import { Uint32List } from "../../support/collections.js";

/** An entry of a Map takes about as much memory as this many of an array. It is an estimate, and is not tuned. */
const ENTRIES_PER_MAPPED = 16;

export class RowNumbers {
  /** Each row's nonterminal and vertex. */
  readonly symbols = new Uint32List();
  readonly vertices = new Uint32List();
  /** For each nonterminal, its rows by vertex: a Map while they are few, and then an array with −1 for none. */
  readonly #rows: (Map<number, number> | Int32Array)[];

  constructor(
    symbolCount: number,
    private readonly vertexCount: number,
  ) {
    this.#rows = Array.from({ length: symbolCount }, () => new Map());
  }

  /** The row of a pair, or −1 if it has none yet. */
  find(symbol: number, vertex: number): number {
    const rows = this.#rows[symbol];
    return rows instanceof Int32Array ? rows[vertex] : (rows.get(vertex) ?? -1);
  }

  readonly rowOf = (symbol: number, vertex: number): number => {
    const row = this.find(symbol, vertex);
    return row >= 0 ? row : this.#add(symbol, vertex);
  };

  #add(symbol: number, vertex: number): number {
    const row = this.symbols.length;
    this.symbols.push(symbol);
    this.vertices.push(vertex);
    const rows = this.#rows[symbol];
    if (rows instanceof Int32Array) rows[vertex] = row;
    else if (rows.set(vertex, row).size * ENTRIES_PER_MAPPED > this.vertexCount) {
      const array = new Int32Array(this.vertexCount).fill(-1);
      for (const [its, number] of rows) array[its] = number;
      this.#rows[symbol] = array;
    }
    return row;
  }
}
