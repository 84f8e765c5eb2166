import { parseJson } from "../formats/io/parse-json.js";
import type { Grammar } from "../grammar/grammar.js";
import { MAX_GRAMMAR_LENGTH } from "../grammar/split-rules.js";
import { CfpqError, listFirst, located, type Place } from "../support/errors.js";
import type { Watch } from "../support/monitor.js";
import { Conversion } from "./convert.js";

export interface JsonSchemaOptions {
  /** The file's name, for messages. */
  readonly file?: string;
  /** Told of the keywords and references that the grammar leaves out. */
  readonly onWarning?: Watch["onWarning"];
}

/** @internal A schema is a grammar, and has the same limit. */
export function parseSchemaText(text: string, place: Place): unknown {
  if (text.length <= MAX_GRAMMAR_LENGTH) return parseJson(text, "bad-grammar", place);
  throw new CfpqError("limit", `the schema exceeds the limit of ${MAX_GRAMMAR_LENGTH} characters; split it`, place);
}

function textOf(schema: unknown, file?: string): string {
  try {
    return typeof schema === "string" ? schema.replace(/^\ufeff/, "") : (JSON.stringify(schema) ?? "null");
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
  const conversion = new Conversion(parseSchemaText(textOf(schema, file), { file }), file);
  const grammar = conversion.grammar();
  const [ignored, external] = [[...conversion.ignored].sort(), [...conversion.external]];
  const warn = (message: string): void => onWarning?.(located(message, { file }));
  if (ignored.length > 0) warn(`the grammar ignores ${ignored.join(", ")}`);
  if (conversion.anyValue === grammar.start && ignored.length + external.length === 0)
    warn("the schema restricts nothing, so the grammar is that of any JSON value");
  if (external.length > 0)
    warn(`other documents are not fetched, so any value stands for ${listFirst(external, LISTED)}`);
  return grammar;
}
