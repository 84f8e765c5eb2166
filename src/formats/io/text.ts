// The one place where input becomes text: unpacked, decoded, checked, and cut into blocks of whole lines.

import { MAX_DOCUMENT_BYTES, MAX_LINE_BYTES } from "../../graph/limits.js";
import { CfpqError } from "../../support/errors.js";
import { Monitor } from "../../support/monitor.js";
import { printBytes } from "../../support/print-bytes.js";
import type { TextOptions } from "../options.js";
import { type Chunks, type Content, chunksOf, resumed, takeHead } from "./bytes.js";
import { asUtf8, charsetOf, HEAD_BYTES } from "./charset.js";
import { Decoder } from "./decoder.js";
import { gunzip, isGzip } from "./gzip.js";
import { countLineEnds, wholeLines } from "./lines.js";

const encoder = new TextEncoder();

/** Whole lines, both as UTF-8 and as a string. The bytes are valid until the next block is read. */
export interface Block {
  readonly bytes: Uint8Array;
  readonly text: string;
}

export const blockOf = (text: string): Block => ({ text, bytes: encoder.encode(text) });

/** The lines that are not blank, with their numbers. */
export const filledLines = (text: string, firstLine: number): { text: string; line: number }[] =>
  text
    .split(/\r\n?|\n/)
    .map((written, at) => ({ text: written, line: firstLine + at }))
    .filter((each) => each.text.trim() !== "");

/**
 * A content's bytes, unpacked, and in UTF-8 if their encoding is given or shows in the first `headBytes`. The decoder is
 * then told so.
 */
export async function* converted(
  content: Content,
  headBytes: number,
  decoder: Decoder,
  { file, charset: asked }: TextOptions,
): Chunks {
  let chunks = chunksOf(content);
  try {
    let head = await takeHead(chunks, headBytes);
    if (isGzip(head)) {
      chunks = gunzip(resumed(head, chunks), file);
      head = await takeHead(chunks, headBytes);
    }
    const charset = typeof content === "string" ? undefined : charsetOf(head, asked, file);
    if (charset) decoder.expectUtf8();
    const all = resumed(head, chunks);
    yield* charset && charset !== "utf-8" ? asUtf8(all, charset, file) : all;
  } finally {
    await chunks.return();
  }
}

export class TextReader {
  /** The number of the first line of the block last read. */
  line = 1;
  readonly #options: TextOptions;
  readonly #monitor: Monitor;
  readonly #decoder: Decoder;
  readonly #blocks: Chunks;
  #last = "";
  #unread: Block | undefined;

  constructor(content: Content, options: TextOptions) {
    this.#options = options;
    this.#monitor = new Monitor({ signal: options.signal });
    this.#decoder = new Decoder(options);
    const bytes = converted(content, HEAD_BYTES, this.#decoder, options);
    this.#blocks = wholeLines(bytes, (start) => this.#checkLongLine(start));
  }

  /** The next block. A caller that has counted the lines so far saves counting them again by giving the next's number. */
  async read(line?: number): Promise<Block | undefined> {
    const unread = this.#unread;
    this.#unread = undefined;
    if (unread) return unread;
    this.line = line ?? this.line + countLineEnds(this.#last);
    this.#last = "";
    if (this.#monitor.due) await this.#monitor.pause();
    const { done, value } = await this.#blocks.next();
    if (done) return undefined;
    const { text, isUtf8 } = this.#decoder.decode(value, this.line);
    this.#last = text;
    return isUtf8 ? { text, bytes: value } : blockOf(text);
  }

  /** The text of the next block, which stays to be read. */
  async peek(): Promise<string> {
    this.#unread = await this.read();
    return this.#unread?.text ?? "";
  }

  async readAll(limit = MAX_DOCUMENT_BYTES, hint = "check that this is the right file"): Promise<string> {
    let [text, size] = ["", 0];
    for (let block = await this.read(); block; block = await this.read()) {
      size += block.bytes.length;
      if (size > limit)
        throw new CfpqError("limit", `the text exceeds the limit of ${printBytes(limit)}; ${hint}`, {
          file: this.#options.file,
        });
      text += block.text;
    }
    return text;
  }

  /** Lets go of the source, which need not have been read to its end. */
  async close(): Promise<void> {
    await this.#blocks.return();
  }

  #checkLongLine(start: Uint8Array): void {
    const isDocument = /^\s*[[{<]/.test(new TextDecoder().decode(start.subarray(0, HEAD_BYTES)));
    const limit = isDocument ? MAX_DOCUMENT_BYTES : MAX_LINE_BYTES;
    const place = { file: this.#options.file, line: this.line };
    if (start.length >= limit)
      throw new CfpqError("limit", `the line exceeds the limit of ${printBytes(limit)}`, place);
  }
}

/** Runs `use` on the content's text, and then lets go of the content. */
export async function withText<Value>(
  content: Content,
  options: TextOptions,
  use: (reader: TextReader) => Promise<Value>,
): Promise<Value> {
  const reader = new TextReader(content, options);
  try {
    return await use(reader);
  } finally {
    await reader.close();
  }
}

export const decodeText = (content: Content, options: TextOptions = {}, limit?: number): Promise<string> =>
  withText(content, options, (reader) => reader.readAll(limit));
