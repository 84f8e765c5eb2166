// Reads a table's text to its end: plain lines by the loader, and the others row by row.
import { CfpqError } from "../../../support/errors.js";
import { CR, LF } from "../../io/lines.js";
import { type Block, blockOf, type TextReader } from "../../io/text.js";
import { splitRows } from "./csv.js";
import { BLANKS, type Dialect } from "./dialect.js";
import type { Loader } from "./loader.js";
import { INNER_COMMENT, type Row, type Rows, UNCLOSED } from "./rows.js";

/** A quoted field still open after this many characters is taken for a stray quote. */
const MAX_QUOTED_LENGTH = 2 ** 20;
/** Such as the no-break space, which is trimmed from a field's ends. */
const UNUSUAL_SPACE = /[^\S \t\r\n]/;

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export interface Body {
  readonly dialect: Dialect;
  readonly file?: string;
  /** One that has been told of the table. Without one, every row goes to `take`. */
  readonly loader?: Loader;
  readonly take: (row: Row) => void;
}

/** The offset after the first line end from `start` on. */
function endOfLine(bytes: Uint8Array, start: number): number {
  let at = start;
  while (bytes[at] !== LF && bytes[at] !== CR) at++;
  return at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1);
}

const suitsLoader = ({ bytes, text }: Block, { delimiter }: Dialect): boolean =>
  !(text.length < bytes.length && UNUSUAL_SPACE.test(text)) &&
  !(delimiter !== BLANKS && text.includes("#") && text.includes(INNER_COMMENT));

/** Reads `first`, which starts at `firstLine`, and then all that the reader has left. */
export async function readBody(first: Block, firstLine: number, reader: TextReader, body: Body): Promise<void> {
  const { dialect, file, loader, take } = body;
  let line = firstLine;
  let open = "";
  const takeAll = ({ rows, rest, fault, line: next }: Rows): void => {
    for (const row of rows) take(row);
    [line, open] = [next, rest];
    if (fault || rest.length > MAX_QUOTED_LENGTH) throw new CfpqError("bad-graph", fault ?? UNCLOSED, { file, line });
  };
  for (let block: Block | undefined = first; block; block = await reader.read(open ? undefined : line)) {
    const { bytes, text } = /[\r\n]/.test(block.text.slice(-1)) ? block : blockOf(block.text && `${block.text}\n`);
    if (!loader || !suitsLoader({ bytes, text }, dialect)) {
      takeAll(await splitRows(open + text, dialect, line));
      continue;
    }
    loader.startBlock(bytes);
    // The stretch that is split row by row is one line, and doubles for as long as no plain line follows it.
    for (let at = 0, stretch = 0; at < bytes.length; ) {
      const { stop, lines } = open ? { stop: at, lines: 0 } : loader.scan(at);
      line += lines;
      if (stop === bytes.length) break;
      at = endOfLine(bytes, Math.min(stop + (lines > 0 ? 0 : stretch), bytes.length - 1));
      stretch = 2 * (at - stop);
      const written = open + decoder.decode(bytes.subarray(stop, at));
      const rows = splitRows(written, dialect, line);
      takeAll(rows instanceof Promise ? await rows : rows);
    }
  }
  if (open) throw new CfpqError("bad-graph", UNCLOSED, { file, line });
}
