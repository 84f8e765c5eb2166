// Reads a grammar: a notation's reader makes rules of tokens, and one parser takes their bodies.
// docs/grammars.md gives the syntax.
import { CfpqError } from "../support/errors.js";
import { plusAsUnion, syntaxIn } from "./doubts.js";
import { expand, withHeadEdges } from "./expand.js";
import { Grammar, unknownStart } from "./grammar.js";
import { foreignNotation } from "./notations/foreign.js";
import { type GrammarFormat, notationOf, READERS } from "./notations/notations.js";
import { BodyParser } from "./parse-body.js";
import { MAX_GRAMMAR_LENGTH, tooLarge } from "./split-rules.js";
import type { Fail } from "./tokens.js";

/** How a grammar's text is read. Every call that takes such a text takes these. */
export interface GrammarReading {
  /** The start symbol. By default the one that the text names, else `S`, else the first head. */
  readonly start?: string;
  /** The notation, in place of the one that the text and the file's extension show. */
  readonly grammarFormat?: GrammarFormat;
  /** An edge whose label heads a rule is a pair of that nonterminal, as in Graspan and Datalog. */
  readonly headEdges?: boolean;
}

export interface GrammarOptions extends GrammarReading {
  /** The file's name, for messages. Its extension may show the notation. */
  readonly file?: string;
}

/** @internal */
export const isJsonObject = (text: string): boolean => /^\s*\{\s*(?:"[^"\n]*"\s*:|\}\s*$)/.test(text);

/** @throws {CfpqError} `bad-grammar`, with the line and the cause; `limit`. */
export function parseGrammar(text: string, { start, file, grammarFormat, headEdges }: GrammarOptions = {}): Grammar {
  const refuse: Fail = (line, message) => {
    throw new CfpqError("bad-grammar", message, { file, line });
  };
  if (typeof text !== "string") refuse(undefined, "a grammar must be text, or what parseGrammar returned");
  if (isJsonObject(text))
    refuse(undefined, "this is JSON; give a JSON Schema to parseJsonSchema, and use what it returns");
  if (text.length > MAX_GRAMMAR_LENGTH) tooLarge(`${MAX_GRAMMAR_LENGTH} characters`, file);
  const lines = text.split(/\r\n|\r|\n/);
  const notation = grammarFormat ?? notationOf(lines, file);
  const foreign = foreignNotation(lines);
  if (foreign?.isCertain && grammarFormat !== "plain") refuse(foreign.line, foreign.message);
  const fail: Fail = foreign ? () => refuse(foreign.line, foreign.message) : refuse;

  const draft = READERS[notation]({ lines, file, fail });
  const { starts, isExtended = false, isBare = false } = draft;
  if (draft.rules.length === 0) fail(undefined, 'the grammar has no rules; write one such as "S -> a S b | a b"');
  if (start === undefined && starts.length > 1)
    fail(
      starts[1].line,
      "a text names one start symbol, under Count: or after %start; keep one, or choose it with the start option",
    );
  const heads = new Set(draft.rules.map(({ head }) => head.text));
  const vocabulary = { heads: isBare ? new Set<string>() : heads, isExtended, fail };
  const rules = draft.rules.flatMap((rule) => new BodyParser(rule, vocabulary).rules());

  const named = start === undefined ? starts[0] : undefined;
  if (named && !heads.has(named.text)) fail(named.line, unknownStart(named.text, rules));
  const source = {
    rules,
    isExtended,
    isBare,
    headEdges: Boolean(headEdges || draft.headEdges),
    isStartGuessed: !named,
    syntax: syntaxIn(draft.rules, lines),
    doubts: plusAsUnion(draft.rules),
  };
  return expand(source, named?.text ?? (heads.has("S") ? "S" : rules[0].head), file).startingAt(start);
}

/** @internal The grammar that a call was given, as text or parsed, under that call's options. */
export function grammarOf(given: Grammar | string, { start, grammarFormat, headEdges }: GrammarReading): Grammar {
  if (!(given instanceof Grammar)) return parseGrammar(given, { start, grammarFormat, headEdges });
  return (headEdges ? withHeadEdges(given) : given).startingAt(start);
}
