// Plain lines of a table, from bytes to numbered edges. The scan stops at any line that is not plain, such as a
// comment, an escaped quote or a fault, and leaves it to src/formats/read/table/rows.ts, with which it must agree.
import { addEdge, WITHOUT_INDEX } from "./edges";
import { allocate } from "./memory";
import { MAX_DIGITS, Names, numberIn, TEXT, ZERO } from "./names";

// Classes of byte. The first three can be inside a name, and those from SEPARATOR on end one.
const ORDINARY: u8 = 0;
/** Special only at the start of a field, as a quote or a comment sign is. */
const MARK: u8 = 1;
const PADDING: u8 = 2;
const SEPARATOR: u8 = 3;
const LINE_END: u8 = 4;
const UNUSUAL: u8 = 5;

const TAB: u32 = 9;
const LF: u32 = 10;
const CR: u32 = 13;
const SPACE: u32 = 32;
const QUOTE: u32 = 34;
const HASH: u32 = 35;
const PERCENT: u32 = 37;
const APOSTROPHE: u32 = 39;
const SLASH: u32 = 47;
const BACKSLASH: u32 = 92;

const NONE: i32 = -1;
const NOT_PLAIN: usize = 0;
const KINDS = memory.data(256);

@unmanaged
class Field {
  start: usize = 0;
  end: usize = 0;
  /** The number that it is, or TEXT. */
  value: i32 = 0;
}

let isSpaced = false;
let quote: u32 = QUOTE;
let fields: usize = 0;
let fieldsEnd: usize = 0;
let filled: usize = 0;
let needed: usize = 0;
// Each is the address of its column's field, or 0.
let from: usize = 0;
let to: usize = 0;
let label: usize = 0;
let index: usize = 0;
let fixedLabel: u32 = 0;
let largestVertex: i32 = NONE;
let header: usize = 0;
let headerLength: usize = 0;
let lines: u32 = 0;

function kindOf(byte: u32): u8 {
  return load<u8>(byte, KINDS);
}

/** A space as the delimiter stands for any run of spaces and tabs. In a literal table, no byte is a mark or padding. */
export function setDialect(delimiter: u32, isLiteral: bool, isSingleQuoted: bool): void {
  quote = isSingleQuoted ? APOSTROPHE : QUOTE;
  isSpaced = delimiter === SPACE;
  memory.fill(KINDS, ORDINARY, 256);
  memory.fill(KINDS, UNUSUAL, SPACE);
  for (let byte = QUOTE; byte <= SLASH && !isLiteral; byte++)
    if (byte === QUOTE || byte === HASH || byte === PERCENT || byte === APOSTROPHE || byte === SLASH)
      store<u8>(KINDS + byte, MARK);
  const blank = isSpaced ? SEPARATOR : isLiteral ? ORDINARY : PADDING;
  store<u8>(KINDS + SPACE, blank);
  store<u8>(KINDS + TAB, blank);
  store<u8>(KINDS + delimiter, SEPARATOR);
  store<u8>(KINDS + LF, LINE_END);
  store<u8>(KINDS + CR, LINE_END);
}

function fieldAt(column: i32): usize {
  return column === NONE ? 0 : fields + column * offsetof<Field>();
}

/** Takes the members of `Columns`, in src/formats/read/table/columns.ts. */
export function setColumns(fromAt: i32, toAt: i32, labelAt: i32, indexAt: i32, fewest: i32, width: i32): void {
  fields = allocate(u64(width) * offsetof<Field>());
  fieldsEnd = fieldAt(width);
  needed = fieldAt(fewest);
  from = fieldAt(fromAt);
  to = fieldAt(toAt);
  label = fieldAt(labelAt);
  index = fieldAt(indexAt);
}

/**
 * `labelId` is for edges with no column for it. Unless `largest` is NONE, only the numbers up to it are plain vertices.
 * A line that starts with the header's bytes, if there are any, is not plain.
 */
export function setTable(labelId: u32, largest: i32, headerStart: usize, length: usize): void {
  fixedLabel = labelId;
  largestVertex = largest;
  header = allocate(length);
  headerLength = length;
  memory.copy(header, headerStart, length);
}

/** How many lines the last scan passed. */
export function scannedLines(): u32 {
  return lines;
}

function mayBeHeader(start: usize): bool {
  for (let at: usize = 0; at < headerLength; at++) if (load<u8>(start + at) !== load<u8>(header + at)) return false;
  return true;
}

/** `%1` and `/usr` start names, though `% ` and `// ` start comments. */
function isNameStart(at: usize): bool {
  const mark = u32(load<u8>(at));
  const next = u32(load<u8>(at, 1));
  return (mark === PERCENT || mark === SLASH) && next > SPACE && next !== mark;
}

function closingQuote(start: usize): usize {
  if (load<u8>(start) === APOSTROPHE) return NOT_PLAIN;
  let at = start;
  for (let byte = u32(load<u8>(at)); byte !== quote; byte = load<u8>(++at))
    if (byte === LF || byte === CR || (byte === BACKSLASH && isSpaced)) return NOT_PLAIN;
  return at;
}

/** Fills the fields up to `filled`, and gives the address of the line's end. */
function split(lineStart: usize): usize {
  const blank = isSpaced ? SEPARATOR : PADDING;
  let place = fields;
  let at = lineStart;
  while (true) {
    let byte = u32(load<u8>(at));
    while (kindOf(byte) === blank) byte = load<u8>(++at);
    if (kindOf(byte) === LINE_END) break;
    if (place === fieldsEnd) return NOT_PLAIN;
    let start = at;
    let value: i32 = 0;
    for (; byte - ZERO <= 9; byte = load<u8>(++at)) value = 10 * value + (byte - ZERO);
    let end = at;
    if (at - start - 1 >= MAX_DIGITS || (load<u8>(start) === ZERO && at - start > 1)) value = TEXT;
    if (at === start && kindOf(byte) === MARK && !isNameStart(at)) {
      end = byte === quote ? closingQuote(++start) : NOT_PLAIN;
      if (end === NOT_PLAIN) return NOT_PLAIN;
      at = end + 1;
      value = numberIn(start, end);
    } else if (kindOf(byte) < SEPARATOR) {
      while (kindOf(load<u8>(at)) < SEPARATOR) at++;
      for (end = at; kindOf(load<u8>(end - 1)) === PADDING; ) end--;
      value = end === at ? TEXT : numberIn(start, end);
    }
    const field = changetype<Field>(place);
    field.start = start;
    field.end = end;
    field.value = value;
    place += offsetof<Field>();
    const next = kindOf(load<u8>(at));
    if (next === LINE_END) break;
    if (next !== SEPARATOR) return NOT_PLAIN;
    at++;
  }
  filled = place;
  return at;
}

function isVertex(field: Field): bool {
  return largestVertex === NONE ? field.start < field.end : u32(field.value) <= u32(largestVertex);
}

/** False if the field ends with a space and digits, as `load_i 5` does: the host splits those. */
function isLabel(field: Field): bool {
  if (field.start === field.end) return false;
  let at = field.end - 1;
  while (at > field.start && u32(load<u8>(at)) - ZERO <= 9) at--;
  return at === field.end - 1 || load<u8>(at) !== SPACE;
}

function idOf(names: Names, place: usize): u32 {
  const field = changetype<Field>(place);
  return names.add(field.value, field.start, field.end);
}

function addLine(vertices: Names, labels: Names, indices: Names): bool {
  if (filled < needed || !isVertex(changetype<Field>(from)) || !isVertex(changetype<Field>(to))) return false;
  if (label !== 0 && !isLabel(changetype<Field>(label))) return false;
  const given = changetype<Field>(index);
  const hasIndex = index !== 0 && index < filled && given.start < given.end;
  if (hasIndex && given.value === TEXT) return false;
  const source = idOf(vertices, from);
  const target = idOf(vertices, to);
  const labelId = label === 0 ? fixedLabel : idOf(labels, label);
  addEdge(source, labelId, target, hasIndex ? idOf(indices, index) : WITHOUT_INDEX);
  return true;
}

/** Adds the edges of the plain lines from `start` on, and gives where it stopped. The bytes end with a line end. */
export function scanLines(start: usize, end: usize, vertices: Names, labels: Names, indices: Names): usize {
  let at = start;
  for (lines = 0; at < end; lines++) {
    const lineEnd = headerLength > 0 && mayBeHeader(at) ? NOT_PLAIN : split(at);
    if (lineEnd === NOT_PLAIN || (filled > fields && !addLine(vertices, labels, indices))) break;
    at = lineEnd + 1;
    if (load<u8>(lineEnd) === CR && at < end && load<u8>(at) === LF) at++;
  }
  return at;
}
