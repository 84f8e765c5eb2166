// The first part of an index file: one record of JSON, with what is neither an edge nor a pair.
import type { ByteReader, ByteWriter } from "./bytes.js";

/** Each name, with its members. A list of entries has no trouble with a name such as `__proto__`. */
export type Lists = readonly (readonly [name: string, members: readonly string[]])[];

export interface Description {
  /** The number of pairs. */
  readonly count: number;
  /** As `printGrammar` writes it. */
  readonly grammar: string;
  readonly sets: Lists;
  /** The namespaces of each RDF prefix. */
  readonly prefixes: Lists;
  readonly keptVertices: number;
}

export const listsOf = (sets: ReadonlyMap<string, ReadonlySet<string>> = new Map()): Lists =>
  Array.from(sets, ([name, members]) => [name, [...members]]);

export const setsOf = (lists: Lists): Map<string, Set<string>> =>
  new Map(lists.map(([name, members]) => [name, new Set(members)]));

export function writeDescription(description: Description, out: ByteWriter): void {
  const text = new TextEncoder().encode(JSON.stringify(description));
  out.varint(text.length);
  out.bytes(text);
}

const isText = (value: unknown): boolean => typeof value === "string";
const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isLists = (value: unknown): boolean =>
  Array.isArray(value) &&
  value.every((entry) => Array.isArray(entry) && isText(entry[0]) && Array.isArray(entry[1]) && entry[1].every(isText));

export function readDescription(input: ByteReader): Description {
  const text = new TextDecoder().decode(input.bytes(input.varint()));
  let description: Description;
  try {
    description = JSON.parse(text) ?? {};
  } catch {
    return input.fail("its description is not JSON");
  }
  const { count, grammar, sets, prefixes, keptVertices } = description;
  const isSound = isCount(count) && isText(grammar) && isLists(sets) && isLists(prefixes) && isCount(keptVertices);
  return isSound ? description : input.fail("its description lacks a member");
}
