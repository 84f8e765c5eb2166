// The container of an index file. docs/index-format.md defines it, and it is a promise for good.
//
//   magic number, version, page count          16 bytes
//   for each page: part, records, bytes, CRC   16 bytes
//   CRC of all the above                        4 bytes
//   the pages, in that order
//
// A part is a list of records, and a page holds whole records of one part. So a reader can fetch and check a few records
// without touching the rest of the file.
import { joined } from "../../support/collections.js";
import { CfpqError } from "../../support/errors.js";
import { lowerBound } from "../../support/sorted.js";
import { ByteReader, ByteWriter, damaged } from "./bytes.js";
import { crc32 } from "./checksum.js";

/** As in PNG, the first and last bytes show a transfer that dropped the high bit or changed line ends. */
const MAGIC = Uint8Array.of(0x89, 0x43, 0x46, 0x50, 0x51, 0x0d, 0x0a, 0x1a);
const VERSION = 1;
const HEADER_BYTES = 16;
const ENTRY_BYTES = 16;
const CHECKSUM_BYTES = 4;
/** A page ends with the record that takes it to this size. Readers accept any. */
const PAGE_BYTES = 2 ** 12;

/** A part's number in the file is its position here. */
const PARTS = ["description", "vertices", "labels", "indices", "edges", "sets", "rows"] as const;
export type Part = (typeof PARTS)[number];

export class PageWriter {
  readonly #directory = new ByteWriter();
  readonly #pages: Uint8Array[] = [];

  /** `write` writes the record of a given number. */
  addPart(part: Part, count: number, write: (record: number, out: ByteWriter) => void): void {
    const out = new ByteWriter();
    for (let record = 0, first = 0; record < count; record++) {
      write(record, out);
      if (out.length < PAGE_BYTES && record < count - 1) continue;
      const page = out.take();
      for (const word of [PARTS.indexOf(part), record + 1 - first, page.length, crc32(page)])
        this.#directory.word(word);
      this.#pages.push(page);
      first = record + 1;
    }
  }

  finish(): Uint8Array {
    const out = new ByteWriter();
    out.bytes(MAGIC);
    out.word(VERSION);
    out.word(this.#pages.length);
    out.bytes(this.#directory.take());
    const header = out.take();
    out.word(crc32(header));
    return joined([header, out.take(), ...this.#pages], Uint8Array);
  }
}

/** A file's bytes, wherever they are. */
export interface Source {
  readonly length: number;
  /** Only bytes within `length` are asked for. */
  read(start: number, count: number): Uint8Array;
}

interface Page {
  readonly start: number;
  readonly length: number;
  readonly checksum: number;
}

/** The pages of one part. */
interface Shelf {
  readonly pages: Page[];
  /** The number of each page's first record, and then the number of records. */
  readonly firsts: number[];
}

export class PageReader {
  readonly #shelves: Shelf[] = PARTS.map(() => ({ pages: [], firsts: [0] }));
  readonly #checked = new Set<Page>();

  /** @throws {CfpqError} `bad-file`, here and from every method. */
  constructor(
    private readonly source: Source,
    readonly file?: string,
  ) {
    const directory = this.#directory();
    const entries = new DataView(directory.buffer, directory.byteOffset, directory.length);
    let start = HEADER_BYTES + directory.length + CHECKSUM_BYTES;
    for (let at = 0; at < directory.length; at += ENTRY_BYTES) {
      const shelf = this.#shelves[entries.getUint32(at, true)];
      const records = entries.getUint32(at + 4, true);
      const length = entries.getUint32(at + 8, true);
      // Every record takes a byte, so no count that is read later can pass the size of the file.
      if (!shelf || records === 0 || records > length)
        throw damaged("its directory describes an impossible page", file);
      shelf.firsts.push(shelf.firsts[shelf.pages.length] + records);
      shelf.pages.push({ start, length, checksum: entries.getInt32(at + 12, true) });
      start += length;
    }
    if (start > source.length) throw damaged(`it is cut short, at ${source.length} of its ${start} bytes`, file);
    if (start < source.length) throw damaged(`it has ${source.length - start} bytes after its end`, file);
  }

  countOf(part: Part): number {
    return this.#shelfOf(part).firsts.at(-1) as number;
  }

  /**
   * Calls `read` for each record of a part, and it must read exactly that record. If some records are `wanted`, in
   * ascending order, it is called only for those and for the ones before them in their pages.
   */
  forEach(part: Part, read: (record: number, input: ByteReader) => void, wanted?: ArrayLike<number>): void {
    this.forEachRun(
      part,
      (first, end, input) => {
        for (let record = first; record < end; record++) read(record, input);
      },
      wanted,
    );
  }

  /** The same, with one call for the records of a page, which is quicker where they are tiny. */
  forEachRun(
    part: Part,
    read: (first: number, end: number, input: ByteReader) => void,
    wanted?: ArrayLike<number>,
  ): void {
    const { pages, firsts } = this.#shelfOf(part);
    for (let page = 0; page < pages.length; page++) {
      const end = firsts[page + 1];
      const last = wanted ? (wanted[lowerBound(wanted, end) - 1] ?? -1) : end - 1;
      if (last < firsts[page]) continue;
      const input = new ByteReader(this.#bytesOf(pages[page]), this.file);
      read(firsts[page], last + 1, input);
      if (last === end - 1 && !input.isAtEnd) input.fail("a page has bytes after its last record");
    }
  }

  checkAll(): void {
    for (const { pages } of this.#shelves) for (const page of pages) if (!this.#checked.has(page)) this.#bytesOf(page);
  }

  #shelfOf(part: Part): Shelf {
    return this.#shelves[PARTS.indexOf(part)];
  }

  #bytesOf(page: Page): Uint8Array {
    const bytes = this.source.read(page.start, page.length);
    if (crc32(bytes) !== page.checksum)
      throw damaged(`the page at byte ${page.start} has the wrong checksum`, this.file);
    this.#checked.add(page);
    return bytes;
  }

  #directory(): Uint8Array {
    const { source, file } = this;
    const header = source.read(0, Math.min(HEADER_BYTES, source.length));
    const cutShort = (): CfpqError => damaged(`it is cut short, at ${source.length} bytes`, file);
    if (header.length === 0 || header.subarray(0, MAGIC.length).some((byte, at) => byte !== MAGIC[at]))
      throw new CfpqError("bad-file", "this is not an index; make one with cfpq index, or with an index's save", {
        file,
      });
    if (header.length < HEADER_BYTES) throw cutShort();
    const fields = new ByteReader(header.subarray(MAGIC.length));
    const [version, pageCount] = [fields.word() >>> 0, fields.word() >>> 0];
    if (version === 0) throw damaged("its version is 0", file);
    if (version > VERSION) {
      const cause = `the index is in version ${version} of the format, and this release reads up to version ${VERSION}`;
      throw new CfpqError("bad-file", `${cause}; upgrade cfpq, or build the index again`, { file });
    }
    const end = HEADER_BYTES + ENTRY_BYTES * pageCount;
    if (end + CHECKSUM_BYTES > source.length) throw cutShort();
    const bytes = source.read(0, end + CHECKSUM_BYTES);
    if (crc32(bytes.subarray(0, end)) !== new ByteReader(bytes.subarray(end)).word())
      throw damaged("its directory has the wrong checksum", file);
    return bytes.subarray(HEADER_BYTES, end);
  }
}
