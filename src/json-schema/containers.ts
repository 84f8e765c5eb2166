// Objects and arrays, as chains of rules that each take one member or item and name what may follow it.
import type { Expression, Nonterminal } from "../grammar/grammar.js";
import { isList, type Ledger } from "./conjunction.js";
import { isObject, type JsonObject, type Schema, type SchemaDocument } from "./document.js";
import { COMMA, nameToken, OTHER_NAME, token } from "./tokens.js";

/** The symbols of one rule's body. With an `undefined` among them, nothing fits there and the rule is left out. */
export type Body = readonly (Expression | undefined)[];

/** What a schema has that can call for a second nonterminal in a rule. */
export const FEATURES = ["nested-value", "unbounded-array", "open-object", "any-value", "recursive-ref"] as const;
export type Feature = (typeof FEATURES)[number];

export interface Writer extends Ledger {
  readonly features: Set<Feature>;
  readonly document: SchemaDocument;
  /** For the values that satisfy all the schemas, and one schema of each union. */
  valueFor(schemas: readonly Schema[], unions?: readonly (readonly Schema[])[]): Expression | undefined;
  /** A new nonterminal with these rules, or `undefined` if none is left. */
  define(stem: string, bodies: (self: Nonterminal) => readonly Body[]): Nonterminal | undefined;
}

/** `minItems` and `maxItems` cost a rule for each item, and larger ones mostly stand for "no limit". */
const MAX_COUNTED_ITEMS = 64;

const schemaAt = (document: SchemaDocument, owner: JsonObject, name: string): Schema[] =>
  owner[name] === undefined ? [] : [document.schemaIn(owner, owner[name], name)];

const isCount = (value: unknown): value is number => Number.isInteger(value) && (value as number) >= 0;
const isRequired = (value: unknown): value is readonly string[] | boolean =>
  typeof value === "boolean" || (isList(value) && value.every((name) => typeof name === "string"));

/** Listed properties come in the order of the schema, and then any others. */
export function objectBody(writer: Writer, members: readonly JsonObject[]): Body {
  const { document } = writer;
  const shapes = members.map((member) => {
    const patterned = document.keyword(member, "patternProperties", isObject, "an object") ?? {};
    return {
      listed: document.keyword(member, "properties", isObject, "an object") ?? {},
      required: document.keyword(member, "required", isRequired, "a list of names"),
      patterns: Object.keys(patterned).flatMap((pattern) => schemaAt(document, patterned, pattern)),
      others: schemaAt(document, member, "additionalProperties"),
    };
  });
  const required = new Set(shapes.flatMap((shape) => (isList(shape.required) ? shape.required : [])));
  const listed = new Set(shapes.flatMap((shape) => Object.keys(shape.listed)));
  const names = [...new Set([...listed, ...required])];
  writer.spend(shapes.reduce((sum, { patterns }) => sum + patterns.length + names.length, 0));
  if (shapes.some(({ patterns }) => patterns.length > 0)) writer.ignored.add("the patterns of patternProperties");

  const unlisted = shapes.map(({ patterns, others }) => [...patterns, ...others]).filter((union) => union.length > 0);
  const other = unlisted.length > 0 || listed.size === 0 ? writer.valueFor([], unlisted) : undefined;
  if (other) writer.features.add("open-object");
  const close = token("}");
  // `rest` follows a member, and so starts with a comma. `first` follows the opening brace.
  let rest: Expression | undefined = other
    ? writer.define("Rest", (self) => [[close], [COMMA, OTHER_NAME, other, self]])
    : close;
  let first: Expression | undefined = close;
  const lastFirst = names.findIndex((name) => required.has(name));
  if (other && lastFirst < 0) first = writer.define("Members", () => [[close], [OTHER_NAME, other, rest]]);
  for (let at = names.length - 1; at >= 0; at--) {
    const name = names[at];
    const schemas = shapes.flatMap((shape) => {
      if (Object.hasOwn(shape.listed, name)) return schemaAt(document, shape.listed, name);
      return shape.patterns.length > 0 ? [] : shape.others;
    });
    const isOptional = !required.has(name) && !schemas.some((schema) => isObject(schema) && schema.required === true);
    const value = writer.valueFor(schemas);
    if (value?.kind === "nonterminal") writer.features.add("nested-value");
    const member = [nameToken(name), value, rest];
    const skipping = (next?: Expression): Body => [isOptional ? next : undefined];
    if (lastFirst < 0 || at <= lastFirst) first = writer.define("Members", () => [member, skipping(first)]);
    if (at > 0) rest = writer.define("Rest", () => [[COMMA, ...member], skipping(rest)]);
  }
  return [token("{"), first];
}

export function arrayBody(writer: Writer, members: readonly JsonObject[]): Body {
  const { document } = writer;
  const shapes = members.map((member) => {
    const isOldTuple = isList(member.items);
    const name = isOldTuple ? "items" : "prefixItems";
    const tuple = document.keyword(member, name, isList, "a list of schemas") ?? [];
    writer.spend(tuple.length * members.length);
    return {
      tuple: tuple.map((item) => document.schemaIn(member, item, name)),
      others: schemaAt(document, member, isOldTuple ? "additionalItems" : "items"),
    };
  });
  const counts = (name: string): number[] =>
    members.flatMap((member) => {
      const count = document.keyword(member, name, isCount, "a whole number") ?? [];
      if (!(Number(count) > MAX_COUNTED_ITEMS)) return count;
      writer.ignored.add(`${name} above ${MAX_COUNTED_ITEMS}`);
      return [];
    });
  const least = counts("minItems").reduce((a, b) => Math.max(a, b), 0);
  const most = counts("maxItems").reduce((a, b) => Math.min(a, b), Infinity);
  const itemAt = (at: number): Expression | undefined =>
    writer.valueFor(shapes.flatMap(({ tuple, others }) => (at < tuple.length ? [tuple[at]] : others)));

  const close = token("]");
  const counted = most < Infinity ? most : shapes.reduce((a, { tuple }) => Math.max(a, tuple.length), least || 1);
  const repeated = most < Infinity ? undefined : itemAt(counted);
  if (repeated) writer.features.add("unbounded-array");
  let rest: Expression | undefined = counted < least ? undefined : close;
  if (repeated) rest = writer.define("Items", (self) => [[close], [COMMA, repeated, self]]);
  for (let at = counted - 1; at >= 0; at--)
    rest = writer.define("Items", () => [
      [at < least ? undefined : close],
      [...(at > 0 ? [COMMA] : []), itemAt(at), rest],
    ]);
  return [token("["), rest];
}
