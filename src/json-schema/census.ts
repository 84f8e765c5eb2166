// The grammar classes of many JSON Schemas (Alpay and Sarioglu, section 7).

export interface Entry {
  /** The group that it is counted in: the `set` of its line, or else the path that it was found under. */
  readonly set: string;
  readonly name: string;
  /** The schema, or the error that reading it gave. */
  readonly schema: unknown;
}

import { classesByShape } from "../grammar/classes/classes.js";
import { groupsOf, mostWeight } from "../grammar/classes/shape.js";
import { groupBy } from "../support/collections.js";
import { CfpqError } from "../support/errors.js";
import { FEATURES, type Feature } from "./containers.js";
import { Conversion } from "./convert.js";

/** `strictly-linear` is the paper's test: at most one nonterminal in each rule, helpers included. */
const CLASSES = [
  "strictly-linear",
  "linear",
  "metalinear",
  "superlinear",
  "bounded-dimension",
  "one-counter",
  "regular",
] as const;
type SchemaClass = (typeof CLASSES)[number];

export interface Finding {
  readonly set: string;
  readonly name: string;
  readonly rules: number;
  readonly nonterminals: number;
  readonly classes: readonly SchemaClass[];
  readonly features: readonly Feature[];
  readonly ignored: readonly string[];
  /** References to other documents, which stand for any value. */
  readonly external: readonly string[];
}

export interface Failure {
  readonly set: string;
  readonly name: string;
  readonly error: string;
}

function findingOf({ set, name, schema }: Entry): Finding {
  const conversion = new Conversion(schema, name);
  const grammar = conversion.grammar();
  const groups = groupsOf(grammar);
  const outcomes = classesByShape(grammar, groups);
  const isStrict = grammar.rules.every(({ body }) => mostWeight(body, () => 1) <= 1);
  const { features, anyValue = "" } = conversion;
  if (anyValue !== "") features.add("any-value");
  // A repetition is one nonterminal that names itself. Longer cycles come from `$ref`, or are those of any value.
  if (groups.some(({ heads }) => heads.size > 1 && !heads.has(anyValue))) features.add("recursive-ref");
  return {
    set,
    name,
    rules: grammar.rules.length,
    nonterminals: grammar.rulesOf.size,
    classes: CLASSES.filter((each) => (each === "strictly-linear" ? isStrict : outcomes[each][0])),
    features: FEATURES.filter((each) => features.has(each)),
    ignored: [...conversion.ignored].sort(),
    external: [...conversion.external],
  };
}

export function examine(entry: Entry): Finding | Failure {
  try {
    if (entry.schema instanceof CfpqError) throw entry.schema;
    return findingOf(entry);
  } catch (error) {
    if (!(error instanceof CfpqError)) throw error;
    return { set: entry.set, name: entry.name, error: error.message };
  }
}

interface Tally {
  /** Those that were converted. */
  readonly schemas: number;
  readonly medianRules: number;
  readonly classes: Readonly<Record<SchemaClass, number>>;
}

export interface Summary extends Tally {
  readonly failed: number;
  /** Among the schemas that are not strictly linear, how many have each feature. */
  readonly features: Readonly<Record<Feature, number>>;
  readonly sets: Readonly<Record<string, Tally>>;
}

/** For each key, how many of the findings list it under `field`. */
function countEach<Key extends string>(
  keys: readonly Key[],
  findings: readonly Finding[],
  field: "classes" | "features",
) {
  const countOf = (key: Key): number => findings.filter((finding) => finding[field].some((its) => its === key)).length;
  return Object.fromEntries(keys.map((key) => [key, countOf(key)])) as Record<Key, number>;
}

const tally = (findings: readonly Finding[]): Tally => ({
  schemas: findings.length,
  medianRules: findings.map(({ rules }) => rules).sort((a, b) => a - b)[findings.length >> 1] ?? 0,
  classes: countEach(CLASSES, findings, "classes"),
});

export function summarise(outcomes: readonly (Finding | Failure)[]): Summary {
  const findings = outcomes.filter((outcome): outcome is Finding => !("error" in outcome));
  const general = findings.filter(({ classes }) => !classes.includes("strictly-linear"));
  const sets = Array.from(
    groupBy(findings, ({ set }) => set),
    ([set, own]) => [set, tally(own)],
  );
  return {
    ...tally(findings),
    failed: outcomes.length - findings.length,
    features: countEach(FEATURES, general, "features"),
    sets: Object.fromEntries(sets),
  };
}
