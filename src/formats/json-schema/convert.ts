// A JSON Schema as a grammar over JSON's tokens (Alpay and Sarioglu, section 7). docs/json-schemas.md gives the mapping.
import {
  type Expression,
  Grammar,
  type Nonterminal,
  type Rule,
  reachableRules,
  symbolsOf,
} from "../../grammar/grammar.js";
import { remember } from "../../support/collections.js";
import { CfpqError, located, type Place } from "../../support/errors.js";
import type { Watch } from "../../support/monitor.js";
import { ANYTHING, type Conjunction, conjoin, literalsOf, typesOf } from "./conjunction.js";
import { arrayBody, type Body, objectBody, type Writer } from "./containers.js";
import { type Schema, SchemaDocument } from "./document.js";
import { choice, type JsonType, sequence, token } from "./tokens.js";

export interface JsonSchemaOptions {
  /** The file's name, for messages. */
  readonly file?: string;
  /** Told of the keywords and references that the grammar leaves out. */
  readonly onWarning?: Watch["onWarning"];
}

/** Symbols written and keywords read. Unions that must all hold multiply, so a short schema can ask for 2ⁿ. */
const MAX_WORK = 4_000_000;

const scalarTokens = (type: JsonType): Expression[] => (type === "boolean" ? ["true", "false"] : [type]).map(token);

class Conversion implements Writer {
  readonly ignored = new Set<string>();
  readonly external = new Set<string>();
  readonly #rules: Rule[] = [];
  readonly #values = new Map<string, { expression?: Expression }>();
  /** Nested values wait here, which keeps deep schemas off the call stack. */
  readonly #pending: [Nonterminal, Conjunction][] = [];
  readonly #ids = new Map<unknown, number>();
  readonly #file?: string;
  #serial = 0;
  #work = 0;

  constructor(
    readonly document: SchemaDocument,
    file?: string,
  ) {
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
    const idOf = (part: unknown): number => remember(this.#ids, part, () => this.#ids.size);
    // A union's list may be made afresh each time, so it is known by its branches.
    this.spend(unions.reduce((sum, union) => sum + union.length, 0));
    return JSON.stringify([members.map(idOf).sort(), unions.map((union) => union.map(idOf)).sort()]);
  }

  /** Scalars are written in place, as terminals. Objects, arrays and unions get a nonterminal. */
  #expressionOf(conjunction: Conjunction | undefined): Expression | undefined {
    if (!conjunction) return undefined;
    return remember(this.#values, this.#keyOf(conjunction), () => {
      const { members, unions } = conjunction;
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

/** @internal A schema's grammar, with the keywords and the references to other documents that it leaves out. */
export function convertSchema(
  schema: unknown,
  file?: string,
): { grammar: Grammar; ignored: string[]; external: string[] } {
  const conversion = new Conversion(new SchemaDocument(schema, file), file);
  return { grammar: conversion.grammar(), ignored: [...conversion.ignored].sort(), external: [...conversion.external] };
}

/** @internal */
export function parseJson(text: string, place: Place): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch (cause) {
    const { message } = cause as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    const line = place.line ?? (position ? text.slice(0, Number(position)).split("\n").length : undefined);
    throw new CfpqError("bad-grammar", `this is not JSON (${message})`, { ...place, line, cause });
  }
}

function textOf(schema: unknown, file?: string): string {
  try {
    return typeof schema === "string" ? schema : (JSON.stringify(schema) ?? "null");
  } catch (cause) {
    throw new CfpqError("bad-grammar", "the schema cannot be written as JSON; write cycles with $ref", { file, cause });
  }
}

/** References to other documents beyond this many are counted, not listed. */
const LISTED = 3;

/**
 * The grammar of the token sequences of a schema's documents.
 * @param schema The schema, or its JSON text.
 * @throws {CfpqError} `bad-grammar`, with the place and the cause, or `limit`.
 */
export function parseJsonSchema(
  schema: string | object | boolean,
  { file, onWarning }: JsonSchemaOptions = {},
): Grammar {
  const { grammar, ignored, external } = convertSchema(parseJson(textOf(schema, file), { file }), file);
  if (ignored.length > 0) onWarning?.(located(`the grammar ignores ${ignored.join(", ")}`, { file }));
  if (external.length > 0) {
    const more = external.length > LISTED ? ` and ${external.length - LISTED} more` : "";
    const listed = external.slice(0, LISTED).join(", ") + more;
    onWarning?.(located(`other documents are not fetched, so any value stands for ${listed}`, { file }));
  }
  return grammar;
}
