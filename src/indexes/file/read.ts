// Reads an index file, or just the parts of it that a question needs. Each page is checked before it is used, and each
// number before it is trusted.
import type { Report } from "../../api/result.js";
import type { RowTable } from "../../backends/row-table.js";
import type { Grammar } from "../../grammar/grammar.js";
import { parseGrammar } from "../../grammar/parse.js";
import type { Graph } from "../../graph/graph.js";
import type { Names } from "../../graph/names.js";
import { CfpqError } from "../../support/errors.js";
import {
  type Dictionary,
  FROM,
  graphOf,
  hasSeparateIndex,
  INDEX,
  namesOnly,
  RECORD,
  SPELLING,
  TO,
} from "../graph/records.js";
import type { Bits } from "../rows/bits.js";
import { remembering, TableBuilder } from "../rows/tables.js";
import type { Snapshot, Subject } from "../subject.js";
import { type ByteReader, damaged } from "./bytes.js";
import { type Description, readDescription, setsOf } from "./description.js";
import { readNames } from "./names.js";
import { PageReader, type Source } from "./pages.js";
import { readSet, skipSet } from "./sets.js";

/** The figures of an answer that was read, and not solved. */
export const UNSOLVED: Report = { algorithm: "closure", backend: "js", rounds: 0, solveMs: 0, warnings: [] };

export class IndexFile {
  readonly #pages: PageReader;
  readonly #description: Description;
  readonly #names: Pick<Dictionary, "vertices" | "prefixes">;

  /** @throws {CfpqError} `bad-file`, here and from every method. */
  constructor(source: Source, file?: string) {
    const pages = new PageReader(source, file);
    this.#pages = pages;
    const descriptions: Description[] = [];
    pages.forEach("description", (_, input) => descriptions.push(readDescription(input)));
    const size = pages.countOf("vertices");
    if (descriptions.length !== 1 || pages.countOf("rows") !== size || descriptions[0].keptVertices > size)
      throw damaged("its parts do not fit together", file);
    [this.#description] = descriptions;
    this.#names = { vertices: readNames(pages, "vertices"), prefixes: setsOf(this.#description.prefixes) };
  }

  static of(bytes: Uint8Array, file?: string): IndexFile {
    return new IndexFile({ length: bytes.length, read: (start, count) => bytes.subarray(start, start + count) }, file);
  }

  /** The number of pairs. */
  get count(): number {
    return this.#description.count;
  }

  /** A graph of the vertices alone. */
  vertices(): Graph {
    return namesOnly(this.#names);
  }

  grammar(): Grammar {
    try {
      return parseGrammar(this.#description.grammar);
    } catch (error) {
      throw error instanceof CfpqError
        ? damaged(`its grammar cannot be read (${error.message})`, this.#pages.file)
        : error;
    }
  }

  /** Checks even the pages that no question has needed. */
  checkAll(): void {
    this.#pages.checkAll();
  }

  /** The rows of these vertices, which ascend without repeats, or of all. The others are empty. */
  answer(sources?: Uint32Array): RowTable {
    const pages = this.#pages;
    const size = pages.countOf("rows");
    const setCount = pages.countOf("sets");
    // Chosen rows wait here until it is known which shared sets they need.
    const chosen: [vertex: number, shared: number, own: Bits][] = [];
    const whole = sources ? undefined : new TableBuilder(size, this.#sharedSets());
    pages.forEach(
      "rows",
      (vertex, input) => {
        const shared = input.varint(setCount + 1);
        if (whole) whole.set(vertex, shared, readSet(input, size));
        else if (vertex === sources?.[chosen.length]) chosen.push([vertex, shared, readSet(input, size)]);
        else skipSet(input);
      },
      sources,
    );
    const builder =
      whole ?? new TableBuilder(size, this.#sharedSets(Int32Array.from(chosen, ([, shared]) => shared - 1).sort()));
    for (const row of chosen) builder.set(...row);
    const answer = builder.finish();
    if (!sources && answer.count !== this.count) throw damaged("its rows do not add up to its count", pages.file);
    return answer;
  }

  /** All of it. It shares nothing with the file's bytes. */
  snapshot(): Snapshot {
    return { subject: this.subject(), graph: this.graph(), answer: this.answer() };
  }

  subject(): Subject {
    const { sets, keptVertices } = this.#description;
    return { grammar: this.grammar(), sets: setsOf(sets), keptVertices };
  }

  graph(): Graph {
    const pages = this.#pages;
    const { vertices } = this.#names;
    const [labels, indices] = [readNames(pages, "labels"), readNames(pages, "indices")];
    if (![vertices, labels, indices].every(areDistinct)) throw damaged("it has a name twice", pages.file);
    const records = new Int32Array(RECORD * pages.countOf("edges"));
    pages.forEach("edges", (edge, input) => {
      const at = RECORD * edge;
      records[at + SPELLING] = input.varint(2 * labels.count);
      records[at + FROM] = input.varint(vertices.count);
      records[at + TO] = input.varint(vertices.count);
      if (hasSeparateIndex(records[at + SPELLING])) records[at + INDEX] = input.varint(indices.count);
    });
    return graphOf(records, { ...this.#names, labels, indices });
  }

  /** Finds the shared sets, all or those `wanted`, and gives a function that decodes one by its number from 1. */
  #sharedSets(wanted?: Int32Array): (number: number) => Bits {
    const pages = this.#pages;
    const inputs = new Array<ByteReader>(pages.countOf("sets"));
    const offsets = new Uint32Array(inputs.length);
    pages.forEach(
      "sets",
      (at, input) => {
        inputs[at] = input;
        offsets[at] = input.at;
        skipSet(input);
      },
      wanted,
    );
    return remembering((number) => {
      const input = inputs[number - 1];
      input.at = offsets[number - 1];
      return readSet(input, this.#names.vertices.count);
    });
  }
}

/** Adding a name that is there already builds the hash tables, which number each distinct name once. */
function areDistinct(names: Names): boolean {
  const { count } = names;
  if (count > 0) names.add(names.nameOf(0));
  return names.count === count;
}
