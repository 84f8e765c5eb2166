// The numbers that an index file is made of: little-endian words, and varints of seven bits a byte, lowest first.
import { CfpqError } from "../../support/errors.js";

/** What a reader has found wrong with a file. */
export const damaged = (cause: string, file?: string): CfpqError =>
  new CfpqError("bad-file", `the index is damaged: ${cause}; restore it from a copy, or build it again`, { file });

const VARINT_LIMIT = 2 ** 32;

export class ByteWriter {
  length = 0;
  #bytes = new Uint8Array(2 ** 10);

  byte(value: number): void {
    if (this.length === this.#bytes.length) this.#grow(1);
    this.#bytes[this.length++] = value;
  }

  word(value: number): void {
    for (let shift = 0; shift < 32; shift += 8) this.byte(value >>> shift);
  }

  /** Below 2³². */
  varint(value: number): void {
    let rest = value;
    for (; rest >= 128; rest >>>= 7) this.byte(rest | 128);
    this.byte(rest);
  }

  bytes(values: Uint8Array): void {
    if (this.length + values.length > this.#bytes.length) this.#grow(values.length);
    this.#bytes.set(values, this.length);
    this.length += values.length;
  }

  /** What was written since the last call. */
  take(): Uint8Array<ArrayBuffer> {
    const written = this.#bytes.slice(0, this.length);
    this.length = 0;
    return written;
  }

  #grow(count: number): void {
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.#bytes);
    this.#bytes = larger;
  }
}

/** It never reads past the end. */
export class ByteReader {
  at = 0;

  constructor(
    private readonly source: Uint8Array,
    private readonly file?: string,
  ) {}

  get isAtEnd(): boolean {
    return this.at === this.source.length;
  }

  fail(cause: string): never {
    throw damaged(cause, this.file);
  }

  /** Signed. */
  word(): number {
    const { source, at } = this;
    this.skip(4);
    return source[at] | (source[at + 1] << 8) | (source[at + 2] << 16) | (source[at + 3] << 24);
  }

  /** It must be less than `limit`. */
  varint(limit = VARINT_LIMIT): number {
    const { source } = this;
    let byte = source[this.at++];
    let value = byte & 127;
    for (let scale = 128; byte >= 128 && scale < VARINT_LIMIT; scale *= 128) {
      byte = source[this.at++];
      value += (byte & 127) * scale;
    }
    // Past the end, the byte is undefined.
    return byte < 128 && value < limit ? value : this.fail("a number is out of range, or cut short");
  }

  skip(count: number): void {
    this.at += count;
    if (this.at > this.source.length) this.fail("a record passes the end of its page");
  }

  bytes(count: number): Uint8Array {
    this.skip(count);
    return this.source.subarray(this.at - count, this.at);
  }
}
