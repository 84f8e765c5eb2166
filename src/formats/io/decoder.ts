// From the bytes of whole lines to their text: as UTF-8, or else in the commonest code page, but never in both.
import { CfpqError } from "../../support/errors.js";
import { type TextOptions, warnAt } from "../options.js";
import { decoderFor } from "./charset.js";
import { countLineEnds } from "./lines.js";

const FALLBACK = "windows-1252";
const LINE = /[^\r\n]*(?:\r\n?|\n|$)/g;
const BEYOND_ASCII = /[^\0-\x7f]+/g;
/** UTF-8 starts the accented letters of western languages with a byte up to this. */
const LAST_LATIN_LEAD = 0xc5;

const strict = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

export function utf8Of(bytes: Uint8Array): string | undefined {
  try {
    return strict.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Two of the code page's characters may be UTF-8 by chance, as those that end `„Gruß“` are. */
const isSurelyUtf8 = (run: Uint8Array): boolean =>
  run.length > 1 && (run.length > 2 || run[0] <= LAST_LATIN_LEAD) && utf8Of(run) !== undefined;

export class Decoder {
  /** What the lines beyond ASCII have been so far. */
  #seen: "utf-8" | typeof FALLBACK | undefined;

  constructor(private readonly options: TextOptions) {}

  /** For text whose encoding is known, and has been converted. */
  expectUtf8(): void {
    this.#seen = "utf-8";
  }

  /** `line` is the number of the first. `isUtf8` says that the text is exactly what the bytes hold as UTF-8. */
  decode(bytes: Uint8Array, line: number): { text: string; isUtf8: boolean } {
    const valid = utf8Of(bytes);
    const zero = valid === undefined ? bytes.indexOf(0) : valid.indexOf("\0");
    if (zero >= 0)
      this.#fail(
        "this is not text: it holds a zero byte; if it is UTF-16, set the charset option to utf-16le or utf-16be",
        line + countLineEnds(valid?.slice(0, zero) ?? new TextDecoder().decode(bytes.subarray(0, zero))),
      );
    if (valid?.length === bytes.length) return { text: valid, isUtf8: true };
    const decoded = valid === undefined || this.#seen === FALLBACK ? this.#decodeLegacy(bytes, line) : valid;
    this.#seen ??= "utf-8";
    // Files that were joined end to end have a byte-order mark at each seam.
    const text = decoded.includes("\ufeff") ? decoded.replace(/^\ufeff+/gm, "") : decoded;
    return { text, isUtf8: text === valid };
  }

  /** Text with no UTF-8 beyond ASCII is taken for the code page. A mixture could split one name in two. */
  #decodeLegacy(bytes: Uint8Array, firstLine: number): string {
    const text = decoderFor(FALLBACK)(bytes);
    let line = firstLine - 1;
    // The code page has one character for each byte, so offsets in the text are offsets in the bytes.
    for (const { 0: written, index: start } of text.matchAll(LINE)) {
      line++;
      const own = bytes.subarray(start, start + written.length);
      const runs = Array.from(written.matchAll(BEYOND_ASCII), ({ 0: run, index }) =>
        own.subarray(index, index + run.length),
      );
      if (runs.length === 0) continue;
      const charset = utf8Of(own) === undefined ? FALLBACK : "utf-8";
      if ((this.#seen && this.#seen !== charset) || (charset === FALLBACK && runs.some(isSurelyUtf8)))
        this.#fail(
          "the file is only partly UTF-8; save it in one encoding, or name its encoding with the charset option",
          line,
        );
      if (!this.#seen && charset === FALLBACK)
        warnAt(this.options, `not UTF-8, so read as ${FALLBACK}; name the encoding with the charset option`, line);
      this.#seen = charset;
    }
    return text;
  }

  #fail(message: string, line: number): never {
    throw new CfpqError("bad-file", message, { file: this.options.file, line });
  }
}
