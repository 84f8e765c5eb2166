// Reads a grammar, with arrows (`S -> a S? b`) or without (`S a X`). docs/grammars.md gives the syntax.
import { CfpqError } from "../support/errors.js";
import { Grammar, type Rule, unknownStart, withMirrors } from "./grammar.js";
import { BodyParser } from "./parse-body.js";
import { EMPTY_WORDS, hasArrow, type Token, tokenize } from "./tokens.js";

export interface GrammarOptions {
  /** The start symbol. By default the one under `Count:`, else `S`, else the first head. */
  readonly start?: string;
  /** The file's name, for messages. */
  readonly file?: string;
}

/** In characters. */
export const MAX_GRAMMAR_LENGTH = 2 ** 24;
/** Each token costs several objects, here and in a plan. This many leave room in Node's default heap. */
const MAX_TOKENS = 2 ** 20;

const SECTION = /^\s*(Production|Insert|Follow|Count):(?=\s|$)/;

interface RuleText {
  readonly head: Token;
  readonly body: Token[];
}

/** @throws {CfpqError} `bad-grammar`, with the line and the cause; `limit`. */
export function parseGrammar(text: string, { start, file }: GrammarOptions = {}): Grammar {
  const fail = (line: number | undefined, message: string): never => {
    throw new CfpqError("bad-grammar", message, { file, line });
  };
  if (typeof text !== "string") fail(undefined, "a grammar must be text, or what parseGrammar returned");
  const tooLarge = (limit: string): never => {
    throw new CfpqError("limit", `the grammar exceeds the limit of ${limit}; indexed symbols make it smaller`, {
      file,
    });
  };
  if (text.length > MAX_GRAMMAR_LENGTH) tooLarge(`${MAX_GRAMMAR_LENGTH} characters`);
  const lines = text.split(/\r\n|\r|\n/);
  const arrows = lines.some(hasArrow);
  const texts: RuleText[] = [];
  const counted: Token[] = [];
  let section = "Production";
  let openGroups = 0;
  let tokenCount = 0;

  lines.forEach((written, at) => {
    if (written === "") return;
    const line = at + 1;
    const heading = hasArrow(written) ? null : SECTION.exec(written);
    if (heading) section = heading[1];
    if (section === "Insert" || section === "Follow") return;
    const tokens: Token[] = [];
    for (const token of tokenize(written.slice(heading?.[0].length), arrows, { file, line })) {
      if (++tokenCount > MAX_TOKENS) tooLarge(`${MAX_TOKENS} symbols and operators`);
      tokens.push(token);
    }
    if (tokens.length === 0) return;
    if (section === "Count") {
      if (counted.length + tokens.length > 1) fail(line, "Count: names one start symbol, and no more");
      counted.push(tokens[0]);
      return;
    }
    const opensRule = !arrows || tokens[1]?.kind === "arrow";
    if (opensRule) {
      const [head] = tokens;
      if (head.kind !== "name" || EMPTY_WORDS.has(head.text))
        fail(line, `"${head.text}" cannot head a rule: use a plain name`);
      texts.push({ head, body: [] });
      openGroups = 0;
    } else if (texts.length === 0 || (tokens[0].kind !== "|" && openGroups <= 0))
      fail(line, 'expected a rule such as "S -> a S b", or a line that continues one with "|"');
    const body = tokens.slice(opensRule ? (arrows ? 2 : 1) : 0);
    if (!arrows && body.filter(({ kind }) => kind !== "^").length > 2)
      fail(line, 'a rule without an arrow is "HEAD [X [Y]]"; write longer ones as "HEAD -> X Y Z"');
    for (const token of body) {
      texts[texts.length - 1].body.push(token);
      openGroups += Number(token.kind === "(") - Number(token.kind === ")");
    }
  });

  if (texts.length === 0) fail(undefined, 'the grammar has no rules; write one such as "S -> a S b | a b"');
  // Alone in a text, such a head is a file's name or a regular expression, and would derive just the empty word.
  const [{ head: first }] = texts;
  if (!arrows && texts.length === 1 && /\w[./\\*+?|)]/.test(first.text))
    fail(first.line, `"${first.text}" is no rule; give a grammar's text, such as "S -> a+ b"`);
  const heads = new Set(texts.map(({ head }) => head.text));
  const rules = texts.flatMap(({ head, body }): Rule[] => new BodyParser(body, heads, fail).rules(head));
  const chosen = start ?? counted[0]?.text ?? (heads.has("S") ? "S" : rules[0].head);
  if (!heads.has(chosen)) fail(start === undefined ? counted[0].line : undefined, unknownStart(chosen, rules));
  return new Grammar(withMirrors(rules), chosen, file);
}
