// Which encoding a file's first bytes announce, and its conversion to UTF-8.
import { CfpqError } from "../../support/errors.js";
import type { Chunks } from "./bytes.js";

/** Enough for any XML declaration, and for the mark of a tar archive. */
export const HEAD_BYTES = 264;
const TAR_MARK_AT = 257;
/** Bytes are converted this many at a time, so that no string grows with the input. */
const PIECE_BYTES = 2 ** 20;

const MARKS: readonly (readonly [mark: string, charset: string])[] = [
  ["\xef\xbb\xbf", "utf-8"],
  ["\xff\xfe\0\0", "utf-32le"],
  ["\0\0\xfe\xff", "utf-32be"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];

const rowsFrom = (command: string): string => `pass its rows as CSV, as in: ${command} | cfpq query - GRAMMAR`;
const pythonRows = (module: string, frame: string): string =>
  `python -c "import ${module}; print(${frame}.to_csv(index=False))"`;

const PARQUET = `a Parquet file; ${rowsFrom(`duckdb -csv -c "FROM read_parquet('FILE')"`)}`;
const ARROW = `an Arrow file; ${rowsFrom(pythonRows("pandas", "pandas.read_feather('FILE')"))}`;
const SQLITE = `an SQLite database; ${rowsFrom('sqlite3 -csv -header FILE "SELECT * FROM edges"')}`;

/** What a file of rows that is not text is, and how to pass them, by its extension. */
export const BINARY_TABLES: ReadonlyMap<string, string> = new Map([
  ["parquet", PARQUET],
  ["arrow", ARROW],
  ["feather", ARROW],
  ["sqlite", SQLITE],
  ["sqlite3", SQLITE],
]);

const NOT_TEXT: readonly (readonly [magic: string, kind: string])[] = [
  ["PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook; save it as CSV"],
  ["\xfd7zXZ", "packed with xz; unpack it first"],
  ["\x28\xb5\x2f\xfd", "packed with zstd; unpack it first"],
  ["BZh91AY&SY", "packed with bzip2; unpack it first"],
  ["PAR1\x15", PARQUET],
  ["ARROW1\0", ARROW],
  ["FEA1\0", ARROW],
  // Arrow's stream format starts with no name, only the mark that comes before each of its messages.
  [
    "\xff\xff\xff\xff",
    `an Arrow stream; ${rowsFrom(pythonRows("pyarrow", "pyarrow.ipc.open_stream('FILE').read_pandas()"))}`,
  ],
  ["SQLite format 3\0", SQLITE],
  ["version https://git-lfs", 'a Git LFS pointer; fetch the file with "git lfs pull"'],
];

/** UTF-16 with no mark shows in its separators and digits, whose zero bytes all fall on the same side. */
function unmarkedUtf16(start: string): string | undefined {
  if (!start.includes("\0")) return undefined;
  const zeros = [0, 0];
  for (let at = 0; at < start.length; at++) if (start[at] === "\0") zeros[at & 1]++;
  const [most, least] = [Math.max(...zeros), Math.min(...zeros)];
  if (most < start.length / 8 || least > most / 4) return undefined;
  return zeros[0] === most ? "utf-16be" : "utf-16le";
}

/** A byte-order mark decides, then the user, then the content. Undefined means UTF-8, unless that proves wrong. */
export function charsetOf(head: Uint8Array, asked: string | undefined, file?: string): string | undefined {
  const start: string = Reflect.apply(String.fromCharCode, undefined, head.subarray(0, HEAD_BYTES));
  const isTar = start.startsWith("ustar", TAR_MARK_AT) && start[TAR_MARK_AT - 1] === "\0";
  const kind = isTar ? "a tar archive; unpack it first" : NOT_TEXT.find(([magic]) => start.startsWith(magic))?.[1];
  if (kind) throw new CfpqError("bad-file", `this is ${kind}`, { file });
  // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
  const declared = /^<\?xml[^>]*\sencoding\s*=\s*["'](?!utf-?(?:8|16|32))([\w.:-]+)/i.exec(start)?.[1];
  return MARKS.find(([mark]) => start.startsWith(mark))?.[1] ?? asked ?? unmarkedUtf16(start) ?? declared;
}

type Decode = (bytes?: Uint8Array) => string;

/** `TextDecoder` has no UTF-32. */
function utf32Decoder(isLittleEndian: boolean): Decode {
  let [point, taken] = [0, 0];
  return (bytes) => {
    if (!bytes && taken > 0) throw new RangeError("the last character is cut short");
    let text = "";
    for (const byte of bytes ?? []) {
      point = isLittleEndian ? point + byte * 256 ** taken : point * 256 + byte;
      if (++taken < 4) continue;
      text += String.fromCodePoint(point);
      [point, taken] = [0, 0];
    }
    return text;
  };
}

/** Decodes a stream piece by piece. A call with no bytes ends it. */
export function decoderFor(charset: string, file?: string): Decode {
  if (/^utf-32[lb]e$/i.test(charset)) return utf32Decoder(/le$/i.test(charset));
  try {
    const decoder = new TextDecoder(charset, { fatal: true });
    // Streaming also keeps Node 20 from its shortcut that reads windows-1252 as Latin-1.
    return (bytes) => decoder.decode(bytes, { stream: bytes !== undefined });
  } catch (cause) {
    const message = `unknown encoding "${charset}"; the charset option takes one such as windows-1252, shift_jis or macintosh`;
    throw new CfpqError("bad-option", message, { file, cause });
  }
}

export async function* asUtf8(chunks: Chunks, charset: string, file?: string): Chunks {
  const encoder = new TextEncoder();
  const decode = decoderFor(charset, file);
  const convert = (bytes?: Uint8Array): Uint8Array => {
    try {
      return encoder.encode(decode(bytes));
    } catch (cause) {
      const message = `the text is not valid ${charset}; save it as UTF-8, or name its encoding with the charset option`;
      throw new CfpqError("bad-file", message, { file, cause });
    }
  };
  for await (const chunk of chunks)
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) yield convert(chunk.subarray(at, at + PIECE_BYTES));
  yield convert();
}
