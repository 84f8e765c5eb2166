// What a value must satisfy: several schemas at once, and one branch of each of several unions.
// `$ref` and `allOf` only add to it, so recursive schemas give finitely many, and each becomes one nonterminal.
import type { Terminal } from "../grammar/grammar.js";
import type { JsonObject, Schema, SchemaDocument } from "./document.js";
import { type JsonType, spell, TYPES, typeOf } from "./tokens.js";

export interface Conjunction {
  /** The schemas that must all hold, with `$ref` and `allOf` already expanded. */
  readonly members: readonly JsonObject[];
  /** The lists of the `anyOf` and `oneOf` that are still to be decided. */
  readonly unions: readonly (readonly unknown[])[];
}

export const ANYTHING: Conjunction = { members: [], unions: [] };

/** Where no `type` is given, these keywords say which is meant. */
const HINTS: readonly [types: readonly JsonType[], keywords: readonly string[]][] = [
  [["object"], ["properties", "required", "additionalProperties", "patternProperties"]],
  [["array"], ["items", "prefixItems", "minItems", "maxItems"]],
  [["string"], ["pattern", "minLength", "maxLength"]],
  [
    ["integer", "number"],
    ["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "multipleOf"],
  ],
];

const SHAPING = new Set(["type", "enum", "const", ...HINTS.flatMap(([, keywords]) => keywords)]);

/** Keywords that restrict documents, but not in the grammar. */
const IGNORED = new Set(
  `pattern format minLength maxLength minimum maximum exclusiveMinimum exclusiveMaximum multipleOf divisibleBy
  uniqueItems contains minContains maxContains unevaluatedItems minProperties maxProperties propertyNames dependencies
  dependentRequired dependentSchemas unevaluatedProperties not if then else extends disallow $dynamicRef $recursiveRef
  nullable`.split(/\s+/),
);

/** Draft 3 writes `"required": true` in a property's own schema, where it says nothing of that value. */
const has = (schema: JsonObject, keyword: string): boolean =>
  schema[keyword] !== undefined && !(keyword === "required" && typeof schema.required === "boolean");

export const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);

/** What reading a schema leaves out, and the work that it takes. */
export interface Ledger {
  readonly ignored: Set<string>;
  /** References to other documents. */
  readonly external: Set<string>;
  spend(work: number): void;
}

/** `base` and all the `schemas`, or `undefined` if one of them is `false`. */
export function conjoin(
  document: SchemaDocument,
  base: Conjunction,
  schemas: readonly Schema[],
  ledger: Ledger,
): Conjunction | undefined {
  const members = [...base.members];
  const unions = new Set(base.unions);
  const seen = new Set(members);
  ledger.spend(members.length + unions.size);
  const stack = [...schemas].reverse();
  for (let schema = stack.pop(); schema !== undefined; schema = stack.pop()) {
    ledger.spend(1);
    if (schema === false) return undefined;
    if (schema === true || seen.has(schema)) continue;
    const owner = schema;
    seen.add(owner);
    const listed = (name: string): readonly unknown[] | undefined =>
      document.keyword(owner, name, isList, "a list of schemas");
    if (owner.$ref === undefined || !document.refStandsAlone) {
      const keywords = Object.keys(owner);
      ledger.spend(keywords.length);
      for (const keyword of keywords) if (IGNORED.has(keyword)) ledger.ignored.add(keyword);
      if (keywords.some((keyword) => SHAPING.has(keyword) && has(owner, keyword))) members.push(owner);
      for (const union of [listed("anyOf"), listed("oneOf")]) if (union) unions.add(union);
      for (const part of [...(listed("allOf") ?? [])].reverse()) stack.push(document.schemaIn(owner, part, "allOf"));
    }
    if (owner.$ref === undefined) continue;
    const target = document.resolve(owner);
    if (target === undefined) ledger.external.add(String(owner.$ref));
    else stack.push(target);
  }
  return { members, unions: [...unions] };
}

function typesNamed(document: SchemaDocument, owner: JsonObject): JsonType[] {
  return (isList(owner.type) ? owner.type : [owner.type]).flatMap((name): readonly JsonType[] => {
    if (name === "any") return TYPES;
    if (name === "number") return ["integer", "number"];
    const type = TYPES.find((each) => each === name);
    return type
      ? [type]
      : document.fail(
          owner,
          `"type" must be among ${TYPES.join(", ")}${typeof name === "string" ? `, not ${JSON.stringify(name.slice(0, 60))}` : ""}`,
        );
  });
}

/** The types that every member allows. */
export function typesOf(document: SchemaDocument, members: readonly JsonObject[]): readonly JsonType[] {
  const stated = members.filter((member) => has(member, "type")).map((member) => typesNamed(document, member));
  if (stated.length > 0 || members.some((member) => has(member, "enum") || has(member, "const")))
    return TYPES.filter((type) => stated.every((types) => types.includes(type)));
  const hinted = HINTS.filter(([, keywords]) => members.some((member) => keywords.some((each) => has(member, each))));
  return hinted.length > 0 ? hinted.flatMap(([types]) => types) : TYPES;
}

/** The spellings of the values that every `enum` and `const` lists, or `undefined` if there is no such keyword. */
export function literalsOf(
  document: SchemaDocument,
  members: readonly JsonObject[],
  ledger: Ledger,
): Terminal[][] | undefined {
  const types = typesOf(document, members);
  const lists = members
    .flatMap((member) => [
      document.keyword(member, "enum", isList, "a list"),
      has(member, "const") ? [member.const] : undefined,
    ])
    .filter((list) => list !== undefined)
    .map((list) => {
      const spellings = list.filter((value) => types.includes(typeOf(value))).map(spell);
      ledger.spend(spellings.reduce((sum, tokens) => sum + tokens.length, list.length));
      const keys = spellings.map((tokens) => JSON.stringify(tokens.map(({ name }) => name)));
      return new Map(keys.map((key, at) => [key, spellings[at]]));
    });
  if (lists.length === 0) return undefined;
  return [...lists[0]].filter(([key]) => lists.every((list) => list.has(key))).map(([, tokens]) => tokens);
}
