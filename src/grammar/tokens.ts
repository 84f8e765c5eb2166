// Splits the text of a grammar into lines of tokens.
import { CfpqError, type Place } from "../support/errors.js";

export interface Token {
  readonly kind: "name" | "quoted" | "arrow" | "|" | "*" | "+" | "?" | "(" | ")" | "^";
  readonly text: string;
  readonly line: number;
}

export type Fail = (line: number | undefined, message: string) => never;

export const EMPTY_WORDS: ReadonlySet<string> = new Set(["epsilon", "eps", "ε", "$"]);

/** The longest symbol. It also bounds the stack of the patterns below, which grows with each repetition. */
const MAX_SYMBOL_LENGTH = 2 ** 16;
const SOME = `{1,${MAX_SYMBOL_LENGTH + 1}}`;
const ANY = `{0,${MAX_SYMBOL_LENGTH}}`;
const ARROW = "->|→|::=";
const QUOTED = String.raw`"(?:[^"\\]|\\.)${ANY}"|'(?:[^'\\]|\\.)${ANY}'`;
/** An `<IRI>` may hold any punctuation. A quote inside a name, as in `S'`, is part of the name. */
const NAME = String.raw`<[^\s<>"]+>(?:_r)?(?:_i)?|(?!["'])(?:(?!${ARROW})[^\s|*+?()^#])${SOME}`;
const TOKEN = new RegExp(String.raw`\s*(?:(#.*|$)|(${ARROW})|([|*+?()^])|(${QUOTED})|(${NAME}))`, "sy");
/** Without arrows there are no operators, so that `(` and `*` can be labels. */
const ARROWLESS_TOKEN = new RegExp(String.raw`\s*(?:(#.*|$)|(${ARROW})|(\^)|(${QUOTED})|((?!["'])\S+))`, "sy");
const WHOLE_NAME = new RegExp(`^(?:${NAME})$`);
const ARROW_AFTER_HEAD = new RegExp(`^(?:[^#"'<]|<[^\\s<>]*>|(?<=\\S)')${ANY}?(?:${ARROW})`);

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

const unquote = (quoted: string): string => quoted.slice(1, -1).replace(/\\(.)/gs, (_, next) => ESCAPES[next] ?? next);

export function quote(name: string): string {
  const letterOf = (character: string): string =>
    Object.keys(ESCAPES).find((key) => ESCAPES[key] === character) ?? character;
  return `"${name.replace(/["\\\n\r\t]/g, (character) => `\\${letterOf(character)}`)}"`;
}

/** Whether a name reads back as itself without quotes. */
export const isPlainName = (name: string): boolean => WHOLE_NAME.test(name) && !EMPTY_WORDS.has(name);

export const hasArrow = (line: string): boolean => ARROW_AFTER_HEAD.test(line.trimStart());

export function* tokenize(text: string, arrows: boolean, place: Place & { line: number }): Generator<Token> {
  const pattern = arrows ? TOKEN : ARROWLESS_TOKEN;
  const { line } = place;
  pattern.lastIndex = 0;
  for (;;) {
    const match = pattern.exec(text);
    if (!match && text.length <= MAX_SYMBOL_LENGTH)
      throw new CfpqError("bad-grammar", "a quote is never closed", place);
    if (!match)
      throw new CfpqError("bad-grammar", `a quote is not closed within ${MAX_SYMBOL_LENGTH} characters`, place);
    const [, end, arrow, operator, quoted, name] = match;
    if (name?.length > MAX_SYMBOL_LENGTH)
      throw new CfpqError("limit", `a symbol exceeds the limit of ${MAX_SYMBOL_LENGTH} characters`, place);
    if (end !== undefined) return;
    if (arrow) yield { kind: "arrow", text: arrow, line };
    else if (operator) yield { kind: operator as Token["kind"], text: operator, line };
    else if (quoted) yield { kind: "quoted", text: unquote(quoted), line };
    else yield { kind: "name", text: name, line };
  }
}
