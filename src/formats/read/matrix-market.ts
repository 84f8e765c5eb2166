// A MatrixMarket file as the edges of one label. Ids stay as written, whether they count from 0 or from 1.
//
// The files that write/pairs.ts makes may say what their ids stand for, in comments of version 1:
//   %cfpq1 shift 1           each id is its vertex's name plus one
//   %cfpq1 vertex ID "NAME"  the name, as a JSON string
import type { EdgeSink } from "../../graph/assemble.js";
import { CfpqError } from "../../support/errors.js";
import { blockOf, type TextReader } from "../io/text.js";
import { warnAt } from "../options.js";
import type { Reading } from "./reading.js";
import { readBody } from "./table/body.js";
import { columnsAt, NONE } from "./table/columns.js";
import { BLANKS } from "./table/dialect.js";
import { Loader } from "./table/loader.js";
import { excerpt, type Row } from "./table/rows.js";

const BANNER =
  /^\s*%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+(pattern|integer|unsigned-integer|real|double|complex)\s+(general|symmetric|skew-symmetric|hermitian)(?![\w-])\s*(?![a-z\s])(.*)$/i;
const VERTEX_NOTE = /^%cfpq1 vertex (\d+) (".*")$/s;
const DIALECT = { delimiter: BLANKS };

/** Fortran writes `1.0D+00`, and `1.0+100` where the exponent leaves no room for a letter. C writes `inf` and `nan`. */
const VALUE = /^[-+]?(?:(\d+\.?\d*|\.\d+)(?:[edq][-+]?\d+|[-+]\d+)?|inf(?:inity)?|nan(?:\(\w*\))?)$/i;

/** By its digits, since a value too small for a double is still an edge. Undefined for what is no value. */
function isZeroValue(field: string): boolean | undefined {
  const found = VALUE.exec(field);
  return found ? found[1] !== undefined && !/[1-9]/.test(found[1]) : undefined;
}

const isWhole = (field: string): boolean => /^\d+$/.test(field);

/** The lines up to the one with the matrix's size. */
interface Preamble {
  readonly isDense: boolean;
  /** The number of fields that hold an entry's value. */
  readonly valueCount: number;
  readonly symmetry: string;
  readonly rowCount: number;
  readonly columnCount: number;
  readonly entryCount: number;
  /** What follows the banner's last word, and its line. */
  readonly stray: { readonly text: string; readonly line: number };
  /** Gives an id's vertex, where the file has names. */
  readonly nameOf?: (id: string) => string;
}

type Fail = (message: string, line?: number) => never;

async function readPreamble(
  reader: TextReader,
  declared: Reading["declared"],
  fail: Fail,
): Promise<{ preamble: Preamble; rest: string; line: number }> {
  const names = new Map<string, string>();
  let isShifted = false;
  let banner: string[] | undefined;
  let [line, bannerLine] = [0, 0];
  for (let block = await reader.read(); block; block = await reader.read())
    for (const { 0: whole, 1: written, index } of block.text.matchAll(/(?!$)([^\r\n]*)(?:\r\n?|\n|$)/g)) {
      line++;
      const text = written.trim();
      if (text === "") continue;
      if (!banner) bannerLine = line;
      banner ??=
        BANNER.exec(text.toLowerCase()) ??
        fail('expected "%%MatrixMarket matrix coordinate pattern general" or the like', line);
      const [, id, name] = VERTEX_NOTE.exec(text) ?? [];
      try {
        if (id) names.set(id, JSON.parse(name));
      } catch {
        fail("the vertex's name is not a JSON string", line);
      }
      isShifted ||= text === "%cfpq1 shift 1";
      if (text.startsWith("%")) continue;
      const [, layout, field, symmetry, strayText] = banner;
      const isDense = layout === "array";
      const size = text.split(/\s+/);
      if (size.length !== (isDense ? 2 : 3) || !size.every(isWhole))
        fail(`expected the size, as "ROWS COLUMNS${isDense ? "" : " ENTRIES"}"`, line);
      const [rowCount, columnCount, listed] = size.map(Number);
      const triangle = (rowCount * (rowCount + (symmetry === "skew-symmetric" ? -1 : 1))) / 2;
      const entryCount = listed ?? (symmetry === "general" ? rowCount * columnCount : triangle);
      const valueCount = field === "complex" ? 2 : field === "pattern" && !isDense ? 0 : 1;
      const shifted = (id: string): string => String(BigInt(id) - 1n);
      const nameOf = isShifted ? shifted : names.size > 0 ? (id: string) => names.get(id) ?? id : undefined;
      if (isShifted || names.size === 0) declared.addMatrix(Math.max(rowCount, columnCount), isShifted);
      else for (const vertex of names.values()) declared.add(vertex);
      const stray = { text: strayText, line: bannerLine };
      const preamble = { isDense, valueCount, symmetry, rowCount, columnCount, entryCount, stray, nameOf };
      return { preamble, rest: block.text.slice(index + whole.length), line: line + 1 };
    }
  return fail("the file ends before the matrix's size");
}

/** The places of a dense matrix's values: by columns, and from the diagonal down if it is symmetric. */
function* densePlaces({ rowCount, columnCount, symmetry }: Preamble): Generator<string[], undefined> {
  const below = symmetry === "skew-symmetric" ? 1 : 0;
  for (let column = 1; column <= columnCount; column++)
    for (let row = symmetry === "general" ? 1 : column + below; row <= rowCount; row++) yield [`${row}`, `${column}`];
}

export async function readMatrixMarket(reader: TextReader, builder: EdgeSink, reading: Reading): Promise<void> {
  const { file, label = "" } = reading;
  const fail: Fail = (message, line) => {
    throw new CfpqError("bad-graph", message, { file, line });
  };
  const { preamble, rest, line } = await readPreamble(reader, reading.declared, fail);
  const { isDense, valueCount, symmetry, rowCount, columnCount, entryCount, stray, nameOf = String } = preamble;
  if (stray.text !== "") warnAt(reading, `${excerpt(stray.text)} after the banner is ignored`, stray.line);
  const places = densePlaces(preamble);
  const width = (isDense ? 0 : 2) + valueCount;
  const edgesBefore = builder.edgeCount;
  // Entries and edges differ in number by the zeros, and by the reverse edges of a symmetric matrix.
  let surplus = 0;

  const take = ({ fields, line }: Row): void => {
    if (fields[0].startsWith("%")) return;
    const zeros = fields.slice(width - valueCount).map(isZeroValue);
    if (fields.length !== width || zeros.includes(undefined) || (!isDense && !fields.slice(0, 2).every(isWhole)))
      fail(`expected "${[...(isDense ? [] : ["ROW", "COLUMN"]), ...Array(valueCount).fill("VALUE")].join(" ")}"`, line);
    const place = isDense ? entryCount > 0 && places.next().value : fields;
    if (!place) fail(`the matrix has only ${entryCount} entries`, line);
    if (Number(place[0]) > rowCount || Number(place[1]) > columnCount)
      fail(`the entry lies outside the ${rowCount} by ${columnCount} matrix`, line);
    const [from, to] = place.slice(0, 2).map((id) => nameOf(id.replace(/^0+(?=\d)/, "")));
    const isZero = valueCount > 0 && zeros.every(Boolean);
    const hasReverse = !isZero && symmetry !== "general" && from !== to;
    if (!isZero) builder.add(from, label, to);
    if (hasReverse) builder.add(to, label, from);
    surplus += Number(hasReverse) - Number(isZero);
  };
  const isPlain = width === 2 && !isDense && symmetry === "general" && !preamble.nameOf;
  const loader = isPlain && builder instanceof Loader ? builder : undefined;
  const columns = columnsAt(0, 1, NONE, NONE, 2);
  loader?.startTable({ dialect: DIALECT, columns, label, largestVertex: Math.min(rowCount, columnCount) });
  await readBody(blockOf(rest), line, reader, { dialect: DIALECT, file, loader, take });
  const found = builder.edgeCount - edgesBefore - surplus;
  if (found !== entryCount) fail(`the size line promises ${entryCount} entries, but the file has ${found}`, line - 1);
}
