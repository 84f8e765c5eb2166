// The tokens of Graphviz's DOT language (https://graphviz.org/doc/info/lang.html), as its own scanner cuts them.
import { CfpqError } from "../../../support/errors.js";
import { countLineEnds } from "../../io/lines.js";
import { excerpt } from "../table/rows.js";

const KEYWORDS = ["node", "edge", "graph", "digraph", "subgraph", "strict"] as const;
const MARKS = ["->", "--", "{", "}", "[", "]", "=", ";", ",", ":"] as const;

export type Token = (typeof KEYWORDS)[number] | (typeof MARKS)[number] | "name" | "end";

const MARK_BY_TEXT = new Map<string, Token>(MARKS.map((mark) => [mark, mark]));
const KEYWORD = new RegExp(`^(?:${KEYWORDS.join("|")})$`, "i");
/** Graphviz cuts `0x1f` in two, with a warning. Here it is one name. */
const BARE_NAME = /-?(?:\d+\.\d*|\.\d+)|-\d+|[\w\u0080-\uffff]+/y;
/** What would make `a.b`, `a-1` or `1.5x` two names, which no writer means. */
const RUNS_ON = /[\w.\u0080-\uffff]|-[\w.]/y;
const REST_OF_LINE = /[^\r\n]*/y;
const ANGLE = /[<>]/g;
const QUOTE_OR_ESCAPE = /"|\\[\s\S]/g;
const QUOTE_IT = "put a name in double quotes if it holds more than letters, digits and _";

/** `\"` is a quote, and a backslash joins two lines. Any other backslash stays, and so does the character after it. */
const unescaped = (written: string): string =>
  written.replace(/\\(\r\n|[\s\S])/g, (both, next) => (next === '"' ? next : /[\r\n]/.test(next) ? "" : both));

/**
 * Before a quote, a line end or a name's end, the language can write backslashes only in pairs. There a pair is read
 * as one, as Graphviz draws it, so that every name has a spelling and no two of Graphviz's names become one.
 */
const withPairsHalved = (name: string): string =>
  name.replace(/(\\+)([^\\]?)/g, (all, run, next) => (/[^"\r\n]/.test(next) ? all : all.slice(run.length >> 1)));

export class Tokens {
  token: Token = "end";
  /** The token's text, if it is a name. */
  name = "";
  /** The token's offset. */
  start = 0;
  readonly #text: string;
  readonly #file: string | undefined;
  #at = 0;

  constructor(text: string, file: string | undefined) {
    this.#text = text;
    this.#file = file;
    this.advance();
  }

  advance(): void {
    this.#skipRemarks();
    this.start = this.#at;
    this.token = this.#scan();
  }

  /** Passes the token if it is this one. */
  take(token: Token): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  /** `role` says in a message what the name is for. */
  takeName(role: string): string {
    const { name } = this;
    if (!this.take("name")) this.expected(role);
    return name;
  }

  expected(wanted: string): never {
    if (this.token === "end") this.fail(`expected ${wanted}, but the file ends; check that it is whole`);
    const found = this.#text.slice(this.start, this.#at).trim();
    const hint = KEYWORD.test(found) ? "put a keyword in double quotes if it is a name" : QUOTE_IT;
    return this.fail(`expected ${wanted}, not ${excerpt(found)}; ${hint}`);
  }

  fail(message: string, offset = this.start): never {
    throw new CfpqError("bad-graph", `not valid DOT: ${message}`, { file: this.#file, line: this.lineAt(offset) });
  }

  /** For messages only, since it counts from the start. */
  lineAt(offset: number): number {
    return 1 + countLineEnds(this.#text.slice(0, offset));
  }

  /** Moves past a sticky pattern's match, if it has one here. */
  #pass(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    const isFound = pattern.test(this.#text);
    if (isFound) this.#at = pattern.lastIndex;
    return isFound;
  }

  #skipRemarks(): void {
    const text = this.#text;
    for (;;) {
      const character = text[this.#at];
      if (character <= " " || character === "\u00a0") this.#at++;
      else if (character === "#" || (character === "/" && text[this.#at + 1] === "/")) this.#pass(REST_OF_LINE);
      else if (character === "/" && text[this.#at + 1] === "*") {
        const end = text.indexOf("*/", this.#at + 2);
        if (end < 0) this.fail("a comment is never closed; end it with */", this.#at);
        this.#at = end + 2;
      } else return;
    }
  }

  #scan(): Token {
    const text = this.#text;
    const character = text[this.start];
    if (character === undefined) return "end";
    if (character === '"' || character === "<") {
      this.name = this.#joinedStrings();
      return "name";
    }
    const mark = MARK_BY_TEXT.get(character === "-" ? text.slice(this.start, this.start + 2) : character);
    if (mark) {
      this.#at += mark.length;
      return mark;
    }
    if (!this.#pass(BARE_NAME) || this.#pass(RUNS_ON))
      this.fail(`${excerpt(/^\S+/.exec(text.slice(this.start))?.[0] ?? character)} cannot be read; ${QUOTE_IT}`);
    this.name = text.slice(this.start, this.#at);
    return KEYWORD.test(this.name) ? (this.name.toLowerCase() as Token) : "name";
  }

  /** Strings in quotes or angle brackets, with `+` between them. */
  #joinedStrings(): string {
    const text = this.#text;
    let name = "";
    let isQuoted = false;
    for (;;) {
      isQuoted ||= text[this.#at] === '"';
      name += text[this.#at] === '"' ? this.#quotedString() : this.#htmlString();
      this.#skipRemarks();
      if (text[this.#at] !== "+") return isQuoted && name.includes("\\") ? withPairsHalved(name) : name;
      this.#at++;
      this.#skipRemarks();
      if (text[this.#at] !== '"' && text[this.#at] !== "<") this.fail('expected a string in quotes after "+"');
    }
  }

  #quotedString(): string {
    const text = this.#text;
    const start = this.#at + 1;
    QUOTE_OR_ESCAPE.lastIndex = start;
    for (let passed = start; QUOTE_OR_ESCAPE.test(text); passed = QUOTE_OR_ESCAPE.lastIndex) {
      const end = QUOTE_OR_ESCAPE.lastIndex;
      const isEscape = end - 2 >= passed && text[end - 2] === "\\";
      if (isEscape) continue;
      this.#at = end;
      return passed === start ? text.slice(start, end - 1) : unescaped(text.slice(start, end - 1));
    }
    return this.fail('a quote is never closed; write a quote inside a name as \\"', this.#at);
  }

  #htmlString(): string {
    const text = this.#text;
    const start = this.#at + 1;
    ANGLE.lastIndex = start;
    let depth = 1;
    while (depth > 0) {
      if (!ANGLE.test(text)) this.fail(`a "<" is never closed; ${QUOTE_IT}`, this.#at);
      depth += text[ANGLE.lastIndex - 1] === "<" ? 1 : -1;
    }
    this.#at = ANGLE.lastIndex;
    return text.slice(start, this.#at - 1);
  }
}
