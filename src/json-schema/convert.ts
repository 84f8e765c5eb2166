// A JSON Schema as a grammar over JSON's tokens (Alpay and Sarioglu, section 7). docs/json-schemas.md gives the mapping.
import {
  type Expression,
  Grammar,
  type Nonterminal,
  type Rule,
  reachableRules,
  symbolsOf,
} from "../grammar/grammar.js";
import { getOrInsert } from "../support/collections.js";
import { CfpqError } from "../support/errors.js";
import { ANYTHING, type Conjunction, conjoin, literalsOf, typesOf } from "./conjunction.js";
import { arrayBody, type Body, type Feature, objectBody, type Writer } from "./containers.js";
import { type Schema, SchemaDocument } from "./document.js";
import { choice, type JsonType, sequence, token } from "./tokens.js";

/**
 * A bound on symbols written plus keywords read. An `allOf` of n `anyOf`s has 2ⁿ cases, so a short schema can pass it.
 */
const MAX_WORK = 4_000_000;

const scalarTokens = (type: JsonType): Expression[] => (type === "boolean" ? ["true", "false"] : [type]).map(token);

/** Converts one schema, and records the keywords and references that the grammar leaves out. */
export class Conversion implements Writer {
  readonly document: SchemaDocument;
  readonly ignored = new Set<string>();
  readonly external = new Set<string>();
  readonly features = new Set<Feature>();
  readonly #rules: Rule[] = [];
  readonly #values = new Map<string, { expression?: Expression }>();
  /** A work list in place of recursion, so that a deep schema cannot overflow the stack. */
  readonly #pending: [Nonterminal, Conjunction][] = [];
  readonly #ids = new Map<unknown, number>();
  readonly #file?: string;
  #serial = 0;
  #work = 0;

  constructor(schema: unknown, file?: string) {
    this.document = new SchemaDocument(schema, file);
    this.#file = file;
  }

  spend(work: number): void {
    this.#work += work;
    if (this.#work <= MAX_WORK) return;
    const message = `the schema's grammar passes the limit of ${MAX_WORK} symbols; split it, or combine fewer unions`;
    throw new CfpqError("limit", message, { file: this.#file });
  }

  valueFor(schemas: readonly Schema[], unions: readonly (readonly Schema[])[] = []): Expression | undefined {
    const sure = unions.filter((union) => union.length === 1).flat();
    const base = { members: [], unions: unions.filter((union) => union.length !== 1) };
    return this.#expressionOf(conjoin(this.document, base, [...schemas, ...sure], this));
  }

  define(stem: string, bodies: (self: Nonterminal) => readonly Body[]): Nonterminal | undefined {
    const head = this.#fresh(stem);
    return this.#write(head, bodies(head)) ? head : undefined;
  }

  grammar(): Grammar {
    const root = conjoin(this.document, ANYTHING, [this.document.root], this) ?? { members: [], unions: [[]] };
    const start: Nonterminal = { kind: "nonterminal", name: "S" };
    this.#values.set(this.#keyOf(root), { expression: start });
    this.#pending.push([start, root]);
    // A nonterminal is named before its rules are known. If it then has none, a unit cycle says that it derives nothing.
    for (const [head, conjunction] of this.#pending)
      if (!this.#write(head, this.#bodiesOf(conjunction))) this.#write(head, [[head]]);
    const rules = reachableRules(new Grammar(this.#rules, start.name));
    return new Grammar(
      rules.map((rule, at) => ({ ...rule, line: at + 1 })),
      start.name,
      this.#file && `the grammar of ${this.#file}`,
    );
  }

  /** The nonterminal of the values that nothing restricts, if the grammar has any. */
  get anyValue(): string | undefined {
    const expression = this.#values.get(this.#keyOf(ANYTHING))?.expression;
    return expression?.kind === "nonterminal" ? expression.name : undefined;
  }

  #fresh(stem: string): Nonterminal {
    return { kind: "nonterminal", name: `${stem}${++this.#serial}` };
  }

  /** Whether any of the bodies could be written. */
  #write({ name }: Nonterminal, bodies: readonly Body[]): boolean {
    const whole = bodies.filter((body): body is Expression[] => !body.includes(undefined)).map(sequence);
    for (const body of whole) {
      this.spend(symbolsOf(body).length);
      this.#rules.push({ head: name, body, line: 0 });
    }
    return whole.length > 0;
  }

  #keyOf({ members, unions }: Conjunction): string {
    const idOf = (part: unknown): number => getOrInsert(this.#ids, part, () => this.#ids.size);
    // A union's list may be made afresh each time, so it is known by its branches.
    this.spend(unions.reduce((sum, union) => sum + union.length, 0));
    return JSON.stringify([members.map(idOf).sort(), unions.map((union) => union.map(idOf)).sort()]);
  }

  /** Scalars are written in place, as terminals. Objects, arrays and unions get a nonterminal. */
  #expressionOf(conjunction: Conjunction | undefined): Expression | undefined {
    if (!conjunction) return undefined;
    return getOrInsert(this.#values, this.#keyOf(conjunction), () => {
      const { members, unions } = conjunction;
      for (const { type, required } of members) this.spend([type, required].flat().length);
      const types = typesOf(this.document, members);
      if (unions.length === 0 && types.length > 0) {
        const literals = literalsOf(this.document, members, this);
        if (literals) return { expression: choice(literals.map(sequence)) };
        if (!types.includes("object") && !types.includes("array"))
          return { expression: choice(types.flatMap(scalarTokens)) };
      }
      if (types.length === 0) return {};
      const head = this.#fresh(unions.length > 0 ? "Union" : "Value");
      this.#pending.push([head, conjunction]);
      return { expression: head };
    }).expression;
  }

  #bodiesOf({ members, unions }: Conjunction): Body[] {
    const { document } = this;
    if (unions.length > 0) {
      const [union, ...undecided] = unions;
      const branches = union.map((branch) => {
        const schema = document.schemaIn(union, branch, "a branch");
        return this.#expressionOf(conjoin(document, { members, unions: undecided }, [schema], this));
      });
      return Array.from(new Set(branches), (branch) => [branch]);
    }
    return (
      literalsOf(document, members, this) ??
      typesOf(document, members).flatMap((type): Body[] => {
        if (type === "object") return [objectBody(this, members)];
        return type === "array" ? [arrayBody(this, members)] : scalarTokens(type).map((scalar) => [scalar]);
      })
    );
  }
}
