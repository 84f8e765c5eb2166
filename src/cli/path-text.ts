// Paths, derivations and programs as text and as JSON, in pieces.
import { tableCell } from "../formats/write/pairs.js";
import type { PathEdge } from "../paths/edge-names.js";
import { lengthInJson } from "../paths/length.js";
import { type Derivation, isEdge, type Path } from "../paths/path.js";

/** Deeper lines of a derivation give their depth as a number, or the text would grow with its square. */
const MOST_INDENTS = 40;
/** A path of up to this many edges is written as one string, which is quicker. */
const FEW_EDGES = 1024;

export const tableLine = (cells: readonly (string | undefined)[]): string =>
  `${cells.map((cell) => tableCell(cell ?? "")).join("\t")}\n`;

export function* mapped<Item, Changed>(items: Iterable<Item>, change: (item: Item) => Changed): Generator<Changed> {
  for (const item of items) yield change(item);
}

export function* jsonList(items: Iterable<unknown>): Generator<string> {
  let separator = "";
  yield "[";
  for (const item of items) {
    yield separator + JSON.stringify(item);
    separator = ",";
  }
  yield "]";
}

/** An object whose last member is a list that may be too long for one string. */
export function* jsonWithList(first: object, key: string, items: Iterable<unknown>): Generator<string> {
  yield JSON.stringify({ ...first, [key]: 0 }).slice(0, -2);
  yield* jsonList(items);
  yield "}";
}

/** `heading` has the members that come first. */
export function* pathJson(
  path: Path,
  heading: object,
  { edges, program }: Record<"edges" | "program", boolean>,
): Generator<string> {
  yield JSON.stringify({ ...heading, length: lengthInJson(path.length) }).slice(0, -1);
  if (edges) {
    yield ',"edges":';
    yield* path.length <= FEW_EDGES ? [JSON.stringify([...path])] : jsonList(path);
  }
  if (program) {
    const { steps, ...header } = path.program();
    yield ',"program":';
    yield* jsonWithList(header, "steps", steps);
  }
  yield "}";
}

export const edgeLines = (edges: Iterable<PathEdge>): Iterable<string> => mapped(edges, tableLine);

const word = (name: string): string => (/^[^\s"()\p{Cc}]+$/u.test(name) ? name : JSON.stringify(name));
const edgeText = (edge: PathEdge): string => `(${(edge as readonly string[]).map(word).join(" ")})`;
const useText = ({ rule, from, to, length }: Pick<Derivation, "rule" | "from" | "to"> & { length: unknown }): string =>
  `${rule}  [${word(from)} to ${word(to)}, length ${length}]`;

export function* programLines(path: Path): Generator<string> {
  yield `# length ${path.length}\n`;
  for (const [number, step] of path.program().steps.entries()) {
    const body = step.body.map((part) => (typeof part === "number" ? `P${part}` : edgeText(part)));
    yield `P${number} = ${body.join(" ") || "epsilon"}  # ${useText(step)}\n`;
  }
}

/** A part that occurs twice is written out once. */
export function* derivationLines({ derivation }: Path): Generator<string> {
  const shown = new Set<Derivation>();
  const stack: [part: Derivation | PathEdge, depth: number][] = [[derivation, 0]];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const [part, depth] = top;
    const indent = "  ".repeat(Math.min(depth, MOST_INDENTS)) + (depth > MOST_INDENTS ? `${depth}: ` : "");
    if (isEdge(part)) yield `${indent}${edgeText(part)}\n`;
    else if (shown.has(part) && part.children.length > 0) yield `${indent}${useText(part)} as above\n`;
    else {
      shown.add(part);
      yield `${indent}${useText(part)}\n`;
      for (const child of part.children.toReversed()) stack.push([child, depth + 1]);
    }
  }
}
