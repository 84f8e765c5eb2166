// Splits the text of a grammar into lines of tokens.
import { CfpqError, type Place } from "../support/errors.js";

export interface Token {
  readonly kind: "name" | "quoted" | "arrow" | "|" | "*" | "+" | "?" | "(" | ")" | "^";
  readonly text: string;
  readonly line: number;
}

export const EMPTY_WORDS: ReadonlySet<string> = new Set(["epsilon", "eps", "ε", "$"]);

const ARROW = "->|→|::=";
const QUOTED = String.raw`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'`;
/** An `<IRI>` may hold any punctuation. A quote inside a name, as in `S'`, is part of the name. */
const NAME = String.raw`<[^\s<>"]+>(?:_r)?(?:_i)?|(?!["'])(?:(?!${ARROW})[^\s|*+?()^#])+`;
const TOKEN = new RegExp(String.raw`\s*(?:(#.*|$)|(${ARROW})|([|*+?()^])|(${QUOTED})|(${NAME}))`, "sy");
/** Without arrows there are no operators, so that `(` and `*` can be labels. */
const ARROWLESS_TOKEN = new RegExp(String.raw`\s*(?:(#.*|$)|(${ARROW})|(\^)|(${QUOTED})|((?!["'])\S+))`, "sy");
const WHOLE_NAME = new RegExp(`^(?:${NAME})$`);
const ARROW_AFTER_HEAD = new RegExp(`^(?:[^#"'<]|<[^\\s<>]*>|(?<=\\S)')*?(?:${ARROW})`);

const ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

const unquote = (quoted: string): string => quoted.slice(1, -1).replace(/\\(.)/gs, (_, next) => ESCAPES[next] ?? next);

export function quote(name: string): string {
  const letterOf = (character: string): string =>
    Object.keys(ESCAPES).find((key) => ESCAPES[key] === character) ?? character;
  return `"${name.replace(/["\\\n\r\t]/g, (character) => `\\${letterOf(character)}`)}"`;
}

/** Whether a name reads back as itself without quotes. */
export const isPlainName = (name: string): boolean => WHOLE_NAME.test(name) && !EMPTY_WORDS.has(name);

export const hasArrow = (line: string): boolean => ARROW_AFTER_HEAD.test(line);

export function tokenize(text: string, arrows: boolean, place: Place & { line: number }): Token[] {
  const pattern = arrows ? TOKEN : ARROWLESS_TOKEN;
  const { line } = place;
  const tokens: Token[] = [];
  pattern.lastIndex = 0;
  for (;;) {
    const match = pattern.exec(text);
    if (!match) throw new CfpqError("bad-grammar", "a quote is never closed", place);
    const [, end, arrow, operator, quoted, name] = match;
    if (end !== undefined) return tokens;
    if (arrow) tokens.push({ kind: "arrow", text: arrow, line });
    else if (operator) tokens.push({ kind: operator as Token["kind"], text: operator, line });
    else if (quoted) tokens.push({ kind: "quoted", text: unquote(quoted), line });
    else tokens.push({ kind: "name", text: name, line });
  }
}
