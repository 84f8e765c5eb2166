import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CfpqError, parseGrammar, parseJsonSchema, printGrammar, query } from "../../src/index.js";
import { runs } from "../support/arbitrary.js";

/** The tokens that may spell a value: its type's, or its own. A name may also be spelled `key`. */
function tokensOf(value, listed) {
  const separated = (parts) => parts.flatMap((part, at) => (at === 0 ? part : [[","], ...part]));
  if (Array.isArray(value)) return [["["], ...separated(value.map((item) => tokensOf(item, listed))), ["]"]];
  if (typeof value === "string") return [["string", `'${value}'`]];
  if (typeof value === "number") return [[Number.isInteger(value) ? "integer" : "number", `${value}`]];
  if (typeof value !== "object" || value === null) return [[`${value}`]];
  const members = Object.entries(value).map(([name, inner]) => [
    listed.includes(name) ? [`${name}:`] : [`${name}:`, "key"],
    ...tokensOf(inner, listed),
  ]);
  return [["{"], ...separated(members), ["}"]];
}

/** Which of the documents the grammar accepts, by one query on a path for each. */
async function accepted(grammar, documents, listed = []) {
  const spellings = documents.map((document) => tokensOf(document, listed));
  const edges = spellings.flatMap((tokens, which) =>
    tokens.flatMap((labels, at) => labels.map((label) => [`${which}.${at}`, label, `${which}.${at + 1}`])),
  );
  const result = await query(edges, grammar);
  return documents.filter((_, which) => result.has(`${which}.0`, `${which}.${spellings[which].length}`));
}

const string = { type: "string" };
const tree = {
  properties: { value: { type: "integer" }, children: { type: "array", items: { $ref: "#" } } },
  required: ["value"],
};

test.each([
  ["types", { type: ["number", "null"] }, [1, 1.5, null], ["x", true, [], {}]],
  ["true", true, [1, { a: [{}, null] }], []],
  ["false", false, [], [1, {}]],
  [
    "enum",
    { type: ["string", "object"], enum: ["red", 3, { a: [1, 2] }] },
    ["red", { a: [1, 2] }],
    ["blue", 3, { a: [1] }],
  ],
  [
    "optional properties",
    { properties: { a: string, b: string, c: string }, required: ["b"] },
    [{ b: "" }, { a: "", b: "" }, { a: "", b: "", c: "" }],
    [{}, { a: "", c: "" }, { b: 1 }, { b: "", a: "" }, { b: "", z: "" }],
  ],
  ["a map", { additionalProperties: string }, [{}, { x: "", y: "" }], [{ x: 1 }]],
  ["patternProperties", { patternProperties: { "^x": string } }, [{ x1: "" }], [{ x1: 1 }]],
  [
    "names like tokens",
    { required: ["string", "x_i", "__proto__"] },
    [JSON.parse('{"string":1,"x_i":2,"__proto__":3}')],
    [{ string: 1 }],
  ],
  ["counted items", { items: string, minItems: 1, maxItems: 2 }, [[""], ["", ""]], [[], ["", "", ""], [1]]],
  ["a tuple", { prefixItems: [string, { const: 1 }], items: false }, [[], [""], ["", 1]], [[1], ["", 1, 1]]],
  ["an older tuple", { items: [string], additionalItems: { type: "null" } }, [["", null, null]], [["", ""]]],
  [
    "recursion",
    tree,
    [{ value: 1, children: [{ value: 2, children: [{ value: 3 }] }, { value: 4 }] }],
    [{ value: 1, children: [{ value: 2, children: [{}] }] }],
  ],
  [
    "a union beside properties",
    { properties: { a: string, b: string }, oneOf: [{ required: ["a"] }, { required: ["b"] }] },
    [{ a: "" }, { b: "" }],
    [{}, { a: 1 }],
  ],
  ["an escaped pointer", { $ref: "#/$defs/a~1b%20c", $defs: { "a/b c": string } }, [""], [1]],
  ["an anchor", { $ref: "#it", $defs: { a: { $anchor: "it", ...string } } }, [""], [1]],
  ["an $id", { $id: "https://example.com/a/root", $ref: "b", $defs: { b: { $id: "/a/b", ...string } } }, [""], [1]],
  ["keywords beside $ref", { $ref: "#/$defs/a", enum: ["x", 1], $defs: { a: string } }, ["x"], ["y", 1]],
  [
    "the same in draft 7",
    { $schema: "http://json-schema.org/draft-07/schema#", $ref: "#/$defs/a", enum: ["x"], $defs: { a: string } },
    ["x", "y"],
    [1],
  ],
  ["a union that names itself", { anyOf: [{ $ref: "#" }, string] }, [""], [1]],
])("%s", async (_, schema, valid, invalid) => {
  const grammar = parseJsonSchema(schema);
  for (const each of [grammar, parseGrammar(printGrammar(grammar))])
    expect(await accepted(each, [...valid, ...invalid])).toEqual(valid);
});

/** A plain validator, for the keywords of the random schemas below. */
function satisfies(value, schema, root) {
  if (typeof schema === "boolean") return schema;
  const holds = (inner, part = value) => satisfies(part, inner, root);
  const type = Array.isArray(value) ? "array" : value === null ? "null" : typeof value;
  if (schema.$ref) return holds(root);
  if (schema.anyOf) return schema.anyOf.some((inner) => holds(inner));
  if (schema.allOf) return schema.allOf.every((inner) => holds(inner));
  if (schema.type !== type) return false;
  if (type === "array")
    return (
      value.length >= schema.minItems &&
      value.length <= (schema.maxItems ?? 9) &&
      value.every((item) => holds(schema.items, item))
    );
  if (type !== "object") return true;
  const members = Object.entries(value);
  return (
    schema.required.every((name) => name in value) &&
    members.every(([name, inner]) => holds(schema.properties[name] ?? schema.additionalProperties, inner))
  );
}

test("random schemas accept what a validator accepts", async () => {
  const schemasOf = (depth) => {
    const scalar = fc.constantFrom(string, { type: "number" }, { type: "null" }, true, true, false);
    if (depth === 0) return scalar;
    const part = schemasOf(depth - 1);
    const inner = fc.oneof({ arbitrary: part, weight: 4 }, fc.constant({ $ref: "#" }));
    const object = fc.record({
      type: fc.constant("object"),
      properties: fc.record({ a: inner, b: inner }),
      required: fc.subarray(["a", "b"]),
      additionalProperties: inner,
    });
    const array = fc.record({
      type: fc.constant("array"),
      items: inner,
      minItems: fc.nat(2),
      maxItems: fc.constantFrom(undefined, 0, 2),
    });
    const both = (of) => fc.record({ allOf: fc.tuple(of, of) });
    return fc.oneof(
      scalar,
      object,
      array,
      both(object),
      both(array),
      both(part),
      fc.record({ anyOf: fc.tuple(part, part) }),
    );
  };
  // Members come in the order a, b, z, and the schemas list a and b in that order.
  const valuesOf = (depth) => {
    const scalar = fc.constantFrom("x", 1, 1.5, null);
    if (depth === 0) return scalar;
    const part = valuesOf(depth - 1);
    return fc.oneof(
      scalar,
      fc.array(part, { maxLength: 3 }),
      fc.record({ a: part, b: part, z: part }, { requiredKeys: [] }),
    );
  };
  let valid = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.noBias(schemasOf(2)),
      fc.array(fc.noBias(valuesOf(2)), { minLength: 30, maxLength: 30 }),
      async (schema, values) => {
        const grammar = parseJsonSchema(schema);
        const expected = values.filter((value) => satisfies(value, schema, schema));
        // A listed name can also be spelled `key`, so a grammar may accept more unless the spelling is fixed.
        expect(await accepted(grammar, expected)).toEqual(expected);
        const strictly = await accepted(grammar, values, ["a", "b"]);
        expect(strictly.filter((value) => !expected.includes(value))).toEqual([]);
        valid += strictly.length;
      },
    ),
    runs(120),
  );
  expect(valid).toBeGreaterThan(100);
});

test("it warns of ignored keywords and of other documents", async () => {
  const warnings = [];
  const schema = { items: [{ ...string, pattern: "^a", title: "t" }, { $ref: "other.json#/a" }], maxItems: 1000 };
  const grammar = parseJsonSchema(JSON.stringify(schema), { file: "s.json", onWarning: (text) => warnings.push(text) });
  expect(warnings).toEqual([
    "s.json: the grammar ignores maxItems above 64, pattern",
    "s.json: other documents are not fetched, so any value stands for other.json#/a",
  ]);
  expect(await accepted(grammar, [["b", { any: [] }]])).toHaveLength(1);
});

test.each([
  [{ openapi: "3.0.0", components: {} }, "the schema restricts nothing, so the grammar is that of any JSON value"],
  [{ type: "string", nullable: true }, "the grammar ignores nullable"],
])("%j gets a warning", (schema, warning) => {
  const warnings = [];
  parseJsonSchema(schema, { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([warning]);
});

test("a schema has a grammar's limit on its length", () => {
  expect(() => parseJsonSchema("{}".padEnd(2 ** 24 + 1))).toThrow(expect.objectContaining({ code: "limit" }));
});

describe("bad input", () => {
  const cyclic = {};
  cyclic.items = cyclic;

  test.each([
    ['{\n"type": "string",\n}', /^s.json:3: not valid JSON/],
    ["[]", /must be an object, true or false/],
    [{ properties: { a: { type: "text" } } }, /at #\/properties\/a: "type" must be among/],
    [{ items: { $ref: "#/$defs/missing" } }, /at #\/items: "\$ref": "#\/\$defs\/missing" points to no schema/],
    [{ $ref: "#/constructor" }, /points to no schema/],
    [{ anyOf: [3] }, /at #\/anyOf: "a branch" must be a schema/],
    [cyclic, /write cycles with \$ref/],
  ])("case %# names the place and the cause", (schema, message) =>
    expect(() => parseJsonSchema(schema, { file: "s.json" })).toThrow(message),
  );

  test("deep nesting takes no call stack", () => {
    const nested = (open, middle, close) => open.repeat(12_000) + middle + close.repeat(12_000);
    expect(parseJsonSchema(nested('{"items":', "false", "}")).rules.length).toBeGreaterThan(12_000);
    expect(printGrammar(parseJsonSchema(`{"const":${nested("[", "", "]")}}`))).toHaveLength(4 + 4 * 12_000 + 1);
  });

  test("unions that multiply are refused", () => {
    const allOf = Array.from({ length: 40 }, (_, at) => ({
      anyOf: [{ required: [`a${at}`] }, { required: [`b${at}`] }],
    }));
    expect(() => parseJsonSchema({ allOf })).toThrow(expect.objectContaining({ code: "limit" }));
  });

  const KEYWORDS = `type enum const properties required additionalProperties patternProperties items prefixItems
    additionalItems minItems maxItems anyOf oneOf allOf $ref $id $anchor $schema $defs __proto__`.split(/\s+/);
  const { nonsense } = fc.letrec((tie) => ({
    nonsense: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("#", "#/items", "#/$defs", "#a", "%", "//[", "object", "array", -1, 2, 1e300, null, true, false),
      fc.array(tie("nonsense"), { maxLength: 3 }),
      { arbitrary: fc.dictionary(fc.constantFrom(...KEYWORDS), tie("nonsense"), { maxKeys: 3 }), weight: 3 },
    ),
  }));
  const sound = JSON.stringify({
    ...tree,
    $defs: { a: { anyOf: [string, { enum: [1, [2]] }] } },
    allOf: [{ $ref: "#/$defs/a" }],
  });
  const damaged = fc
    .tuple(fc.nat(sound.length), fc.nat(6), fc.string({ unit: fc.constantFrom(...'{}[]",:#/a1\\'), maxLength: 3 }))
    .map(([at, cut, inserted]) => sound.slice(0, at) + inserted + sound.slice(at + cut));

  test("damaged schemas give a grammar or a typed error", () =>
    fc.assert(
      fc.property(
        fc.oneof(
          damaged,
          nonsense.map((value) => JSON.stringify(value)),
        ),
        (text) => {
          let grammar;
          try {
            grammar = parseJsonSchema(text);
          } catch (error) {
            expect(error).toBeInstanceOf(CfpqError);
            return;
          }
          expect(parseGrammar(printGrammar(grammar)).start).toBe("S");
        },
      ),
      runs(2000),
    ));
});
