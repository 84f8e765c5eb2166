// Reads a grammar, with arrows (`S -> a S? b`) or without (`S a X`). docs/grammars.md gives the syntax.
import { CfpqError } from "../support/errors.js";
import { Grammar, type Rule, unknownStart, withMirrors } from "./grammar.js";
import { BodyParser } from "./parse-body.js";
import { splitRules } from "./split-rules.js";
import type { Fail } from "./tokens.js";

export interface GrammarOptions {
  /** The start symbol. By default the one under `Count:`, else `S`, else the first head. */
  readonly start?: string;
  /** The file's name, for messages. */
  readonly file?: string;
}

/** @internal */
export const isJsonObject = (text: string): boolean => /^\s*\{\s*(?:"[^"\n]*"\s*:|\}\s*$)/.test(text);

/** @throws {CfpqError} `bad-grammar`, with the line and the cause; `limit`. */
export function parseGrammar(text: string, { start, file }: GrammarOptions = {}): Grammar {
  const fail: Fail = (line, message) => {
    throw new CfpqError("bad-grammar", message, { file, line });
  };
  if (typeof text !== "string") fail(undefined, "a grammar must be text, or what parseGrammar returned");
  if (isJsonObject(text))
    fail(undefined, "this is JSON; give a JSON Schema to parseJsonSchema, and use what it returns");
  const { texts, counted } = splitRules(text, file, fail);
  if (texts.length === 0) fail(undefined, 'the grammar has no rules; write one such as "S -> a S b | a b"');
  if (start === undefined && counted.length > 1)
    fail(counted[1].line, "Count: names one start symbol, and no more; keep one, or choose it with the start option");
  const heads = new Set(texts.map(({ head }) => head.text));
  const rules = texts.flatMap(({ head, body }): Rule[] => new BodyParser(body, heads, fail).rules(head));
  const chosen = start ?? counted[0]?.text ?? (heads.has("S") ? "S" : rules[0].head);
  if (!heads.has(chosen)) fail(start === undefined ? counted[0].line : undefined, unknownStart(chosen, rules));
  return new Grammar(withMirrors(rules), chosen, file);
}
