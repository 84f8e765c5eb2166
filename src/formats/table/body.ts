// Reads a table's text to its end: plain lines by the loader, and the others row by row.
import { CfpqError } from "../../support/errors.js";
import { type Block, blockOf, CR, LF, type TextReader } from "../text.js";
import type { Loader } from "./loader.js";
import { type Dialect, needsCsv, type Row, type Rows, splitLines, splitRows, UNCLOSED } from "./rows.js";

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
    if (!loader || open || (text.length < bytes.length && UNUSUAL_SPACE.test(text))) {
      takeAll(await splitRows(open + text, dialect, line));
      continue;
    }
    loader.startBlock(bytes);
    for (let at = 0; ; ) {
      const { stop, lines } = loader.scan(at);
      at = stop;
      line += lines;
      if (at === bytes.length) break;
      let end = at;
      while (bytes[end] !== LF && bytes[end] !== CR) end++;
      end += bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1;
      const written = decoder.decode(bytes.subarray(at, end));
      if (needsCsv(written, dialect)) {
        takeAll(await splitRows(decoder.decode(bytes.subarray(at)), dialect, line));
        break;
      }
      takeAll(splitLines(written, dialect, line));
      at = end;
    }
  }
  if (open) throw new CfpqError("bad-graph", UNCLOSED, { file, line });
}
