// Splits a line of a grammar into tokens. Each syntax has its own lexicon, which says what is an operator and what a name.
import { CfpqError, type Place } from "../support/errors.js";

type Operator = "|" | "*" | "+" | "?" | "(" | ")" | "^" | "/" | "!" | "." | "&" | "-" | "=" | ";";

export interface Token {
  /** `bounds` is `{2,5}` and `test` is `[Set]`. `edges` is made by no text, and stands for the edges of a label, if any. */
  readonly kind: "name" | "quoted" | "arrow" | "bounds" | "test" | "edges" | Operator;
  readonly text: string;
  readonly line: number;
  /** As it was written, with any quotes. */
  readonly written?: string;
  /** No space parts it from the token before. */
  readonly isAttached?: boolean;
}

export type Fail = (line: number | undefined, message: string) => never;

export const EMPTY_WORDS: ReadonlySet<string> = new Set(["epsilon", "eps", "ε", "$"]);

/** The longest symbol. It also bounds the stack of the patterns below, which grows with each repetition. */
const MAX_SYMBOL_LENGTH = 2 ** 16;
const SOME = `{1,${MAX_SYMBOL_LENGTH + 1}}`;
const ANY = `{0,${MAX_SYMBOL_LENGTH}}`;
const ARROW = "->|→|::=";
const QUOTED = String.raw`"(?:[^"\\]|\\.)${ANY}"|'(?:[^'\\]|\\.)${ANY}'`;
/** An `<IRI>` may hold any punctuation. */
const IRI = String.raw`<[^\s<>"]+>(?:_r)?(?:_i)?`;
/** BNF's `<noun phrase>`. */
const PHRASE = String.raw`<[^\s<>"][^<>"]{0,1024}>(?:_r)?(?:_i)?`;
/** A quote inside a name, as in `S'`, is part of the name. */
const NAME = String.raw`(?!["'])(?:(?!${ARROW})[^\s|*+?()^#])${SOME}`;
/** As in SPARQL, dots stand only inside a name, and a backslash lets it hold punctuation. */
const LETTER = String.raw`(?:\\[^\s\w]|(?!${ARROW}|(?<=_i)=)[^\s|*+?()^#/!.;[\]{}])`;
const EXTENDED_NAME = String.raw`(?!["'])${LETTER}(?:\.{0,8}${LETTER})${ANY}`;
const EXTENDED_OPERATOR = String.raw`[|*+?()^/!.;]|(?<=_i["']?)=|[&-](?![^\s()^!."'<[])|\{[^{}]{0,64}\}|\[[^[\]]{0,1024}\]`;

const lexicon = (operator: string, name: string): RegExp =>
  new RegExp(String.raw`(\s*)(?:(#.*|$)|(${ARROW})|(${operator})|(${QUOTED})|(${name}))`, "sy");

const LEXICONS = {
  plain: lexicon("[|*+?()^]", `${IRI}|${NAME}`),
  bnf: lexicon("[|*+?()^]", `${PHRASE}|${NAME}`),
  /** Without arrows there are no operators, so that `(` and `*` can be labels. */
  arrowless: lexicon(String.raw`\^`, String.raw`(?!["'])\S+`),
  extended: lexicon(EXTENDED_OPERATOR, `${IRI}|${PHRASE}|${EXTENDED_NAME}`),
} as const;

export type Lexicon = keyof typeof LEXICONS;

const ARROW_AFTER_HEAD = new RegExp(
  `^(?:[^#"'<]|<[^\\s<>]*>|^${PHRASE}(?=\\s*(?:${ARROW}))|(?<=\\S)')${ANY}?(?:${ARROW})`,
);
const PHRASE_AS_HEAD = new RegExp(`^(?!${IRI})${PHRASE}\\s*(?:${ARROW})`);

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

export const unquote = (quoted: string): string =>
  quoted.slice(1, -1).replace(/\\(.)/gs, (_, next) => ESCAPES[next] ?? next);

export function quote(name: string): string {
  const letterOf = (character: string): string =>
    Object.keys(ESCAPES).find((key) => ESCAPES[key] === character) ?? character;
  return `"${name.replace(/["\\\n\r\t]/g, (character) => `\\${letterOf(character)}`)}"`;
}

/** Whether a name reads back as itself without quotes. */
export function isPlainName(name: string, isExtended = false): boolean {
  const pattern = LEXICONS[isExtended ? "extended" : "plain"];
  pattern.lastIndex = 0;
  return pattern.exec(name)?.[6] === name && !EMPTY_WORDS.has(name) && !(isExtended && /\\|^<.*\s/.test(name));
}

export const hasArrow = (line: string): boolean => ARROW_AFTER_HEAD.test(line.trimStart());

export const hasPhraseAsHead = (line: string): boolean => PHRASE_AS_HEAD.test(line.trimStart());

const BRACKETS: Readonly<Record<string, Token["kind"]>> = { "{": "bounds", "[": "test" };

function faultAt(rest: string): string {
  const [first] = rest.trimStart();
  if ("[]{}".includes(first))
    return `"${first}" is unpaired; write a test as "[Set]" and a repetition as "x{2,5}", or quote it if it is in a label`;
  return rest.length <= MAX_SYMBOL_LENGTH
    ? "a quote is never closed"
    : `a quote is not closed within ${MAX_SYMBOL_LENGTH} characters`;
}

export function* tokenize(text: string, lexicon: Lexicon, place: Place & { line: number }): Generator<Token> {
  const pattern = LEXICONS[lexicon];
  const { line } = place;
  for (let at = 0; ; ) {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (!match) throw new CfpqError("bad-grammar", faultAt(text.slice(at)), place);
    const [whole, space, end, arrow, operator, quoted, name] = match;
    if (name?.length > MAX_SYMBOL_LENGTH)
      throw new CfpqError("limit", `a symbol exceeds the limit of ${MAX_SYMBOL_LENGTH} characters`, place);
    if (end !== undefined) return;
    const written = arrow ?? operator ?? quoted ?? name;
    const kind = arrow
      ? "arrow"
      : operator
        ? (BRACKETS[operator[0]] ?? (operator as Operator))
        : quoted
          ? "quoted"
          : "name";
    const meant = quoted ? unquote(quoted) : written[0] === "<" ? written.replace(/\s+/g, " ") : written;
    yield { kind, text: meant, line, written, isAttached: at > 0 && space === "" };
    at += whole.length;
  }
}
