// The fast path: plain lines go from bytes to numbered edges, with no string in between. It stops at any line that
// needs thought, such as a comment, an escaped quote or a fault, and leaves that line to rows.ts.
import { type GraphBuilder, WITHOUT_INDEX } from "../../graph/builder.js";
import { MAX_DIGITS, type Names } from "../../graph/names.js";
import { CR, LF } from "../text.js";
import { type Columns, NONE } from "./columns.js";
import { BLANKS, type Dialect } from "./rows.js";

// What a byte is. The first three can go on a name, and those from SEPARATOR on end one.
const ORDINARY = 0;
/** Means something at the start of a field. */
const MARK = 1;
const PADDING = 2;
const SEPARATOR = 3;
const LINE_END = 4;
const UNUSUAL = 5;

const [TAB, SPACE, QUOTE, APOSTROPHE, ZERO, BACKSLASH] = Array.from("\t \"'0\\", (text) => text.charCodeAt(0));
const TEXT = -1;
const NOT_PLAIN = -1;

const kindsByDialect = new Map<string, Uint8Array>();

function kindsOf({ delimiter, isLiteral }: Dialect): Uint8Array {
  const key = delimiter + isLiteral;
  const known = kindsByDialect.get(key);
  if (known) return known;
  const kinds = new Uint8Array(256).fill(UNUSUAL, 0, SPACE);
  if (!isLiteral) for (const mark of "\"'#%/") kinds[mark.charCodeAt(0)] = MARK;
  kinds[SPACE] = kinds[TAB] = delimiter === BLANKS ? SEPARATOR : isLiteral ? ORDINARY : PADDING;
  kinds[delimiter.charCodeAt(0)] = SEPARATOR;
  kinds[LF] = kinds[CR] = LINE_END;
  kindsByDialect.set(key, kinds);
  return kinds;
}

export interface ScanOptions {
  readonly dialect: Dialect;
  readonly columns: Columns;
  /** The label of every edge, where no column gives one. */
  readonly label?: string;
  /** A line that starts so is not plain: it may be the header again. */
  readonly header?: string;
  /** Vertices other than the numbers up to this are not plain. */
  readonly largestVertex?: number;
}

export class Scanner {
  /** The number of the line that the scan has come to. */
  line = 1;
  readonly #builder: GraphBuilder;
  readonly #columns: Columns;
  readonly #kinds: Uint8Array;
  readonly #isSpaced: boolean;
  readonly #label: number;
  readonly #header: Uint8Array;
  readonly #largestVertex: number;
  /** For each field of the line: where it starts, where it ends, and the number that it is, or TEXT. */
  readonly #fields: Int32Array;
  #fieldCount = 0;

  constructor(builder: GraphBuilder, { dialect, columns, label, header = "\0", largestVertex }: ScanOptions) {
    this.#builder = builder;
    this.#columns = columns;
    this.#kinds = kindsOf(dialect);
    this.#isSpaced = dialect.delimiter === BLANKS;
    this.#label = label === undefined ? NONE : builder.labels.add(label);
    this.#header = new TextEncoder().encode(header);
    this.#largestVertex = largestVertex ?? NONE;
    this.#fields = new Int32Array(3 * columns.width);
  }

  /** Adds the edges of the plain lines from `start` on, and gives where it stopped. The bytes end with a line end. */
  scan(bytes: Uint8Array, start: number): number {
    let at = start;
    while (at < bytes.length) {
      const end = this.#mayBeHeader(bytes, at) ? NOT_PLAIN : this.#split(bytes, at);
      if (end === NOT_PLAIN || (this.#fieldCount > 0 && !this.#addEdge(bytes))) break;
      at = end + 1;
      if (bytes[end] === CR && at < bytes.length && bytes[at] === LF) at++;
      this.line++;
    }
    return at;
  }

  #mayBeHeader(bytes: Uint8Array, start: number): boolean {
    const header = this.#header;
    for (let at = 0; at < header.length; at++) if (bytes[start + at] !== header[at]) return false;
    return true;
  }

  /** Fills `fields`, and gives the place of the line's end. */
  #split(bytes: Uint8Array, lineStart: number): number {
    const kinds = this.#kinds;
    const fields = this.#fields;
    const blank = this.#isSpaced ? SEPARATOR : PADDING;
    let filled = 0;
    for (let at = lineStart; ; at++) {
      let byte = bytes[at];
      while (kinds[byte] === blank) byte = bytes[++at];
      if (kinds[byte] === LINE_END) {
        this.#fieldCount = (filled / 3) | 0;
        return at;
      }
      if (filled === fields.length) return NOT_PLAIN;
      let start = at;
      let value = 0;
      for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) value = (Math.imul(value, 10) + byte - ZERO) | 0;
      let end = at;
      if (at === start || at - start > MAX_DIGITS || (bytes[start] === ZERO && at - start > 1)) value = TEXT;
      if (kinds[byte] < SEPARATOR) {
        value = TEXT;
        if (at === start && kinds[byte] === MARK && !isNameStart(bytes, at)) {
          end = byte === QUOTE ? this.#closingQuote(bytes, ++start) : NOT_PLAIN;
          if (end === NOT_PLAIN) return NOT_PLAIN;
          at = end + 1;
        } else {
          while (kinds[bytes[at]] < SEPARATOR) at++;
          for (end = at; kinds[bytes[end - 1]] === PADDING; ) end--;
        }
      }
      fields[filled++] = start;
      fields[filled++] = end;
      fields[filled++] = value;
      const next = kinds[bytes[at]];
      if (next === SEPARATOR) continue;
      this.#fieldCount = (filled / 3) | 0;
      return next === LINE_END ? at : NOT_PLAIN;
    }
  }

  #closingQuote(bytes: Uint8Array, start: number): number {
    if (bytes[start] === APOSTROPHE) return NOT_PLAIN;
    for (let at = start; ; at++) {
      if (bytes[at] === QUOTE) return at;
      if (bytes[at] === LF || bytes[at] === CR || (bytes[at] === BACKSLASH && this.#isSpaced)) return NOT_PLAIN;
    }
  }

  #addEdge(bytes: Uint8Array): boolean {
    const { from, to, label, index, needed } = this.#columns;
    const builder = this.#builder;
    const fields = this.#fields;
    if (this.#fieldCount < needed || !this.#isVertex(from) || !this.#isVertex(to)) return false;
    if (label !== NONE && fields[3 * label] === fields[3 * label + 1]) return false;
    const hasIndex = index !== NONE && index < this.#fieldCount && fields[3 * index] < fields[3 * index + 1];
    if (hasIndex && fields[3 * index + 2] === TEXT) return false;
    if (label !== NONE && !this.#isSpaced && holdsIndex(bytes, fields[3 * label], fields[3 * label + 1])) return false;
    builder.addIds(
      this.#idOf(builder.vertices, bytes, from),
      label === NONE ? this.#label : this.#idOf(builder.labels, bytes, label),
      this.#idOf(builder.vertices, bytes, to),
      hasIndex ? builder.indices.addNumber(fields[3 * index + 2]) : WITHOUT_INDEX,
    );
    return true;
  }

  #isVertex(column: number): boolean {
    const fields = this.#fields;
    const value = fields[3 * column + 2];
    if (this.#largestVertex === NONE) return fields[3 * column] < fields[3 * column + 1];
    return value !== TEXT && value <= this.#largestVertex;
  }

  #idOf(names: Names, bytes: Uint8Array, column: number): number {
    const fields = this.#fields;
    const value = fields[3 * column + 2];
    return value === TEXT ? names.addBytes(bytes, fields[3 * column], fields[3 * column + 1]) : names.addNumber(value);
  }
}

/** `%1` and `/usr` start names, though `% ` and `// ` start comments. */
function isNameStart(bytes: Uint8Array, at: number): boolean {
  const mark = String.fromCharCode(bytes[at]);
  return (mark === "%" || mark === "/") && bytes[at + 1] > SPACE && bytes[at + 1] !== bytes[at];
}

/** Whether a label ends with a space and digits, as `load_i 5` in one field does. */
function holdsIndex(bytes: Uint8Array, start: number, end: number): boolean {
  let at = end - 1;
  while (at > start && bytes[at] >= ZERO && bytes[at] <= ZERO + 9) at--;
  return at < end - 1 && bytes[at] === SPACE;
}
