// A grammar's lines, sorted into rules, directives and POCR's sections.
import { CfpqError } from "../support/errors.js";
import { EMPTY_WORDS, type Fail, hasArrow, type Lexicon, type Token, tokenize } from "./tokens.js";

/** In characters. */
export const MAX_GRAMMAR_LENGTH = 2 ** 24;
/** Each token costs several objects, here and in a plan. This many leave room in Node's default heap. */
export const MAX_TOKENS = 2 ** 20;

const SECTION = /^\s*(Production|Insert|Follow|Count)s?\s?:(?=\s|$)/i;
/** Also without the space, where it is spelt exactly so. */
const COUNT = /^\s*(Count):/;
/** NLTK's spelling and FLPQ_Data's. */
const START = /^\s*(?:%\s*start(?=\s|$)|start:)/;
const HEAD_EDGES = /^\s*%\s*head-edges\s*(?:#|$)/;
/** A file's name or a regular expression. Alone in a text, it would be a head that derives just the empty word. */
const NO_HEAD = /\w[./\\*+?|)]/;
const CONTINUING: ReadonlySet<Token["kind"]> = new Set(["|", "&", "-", "/"]);

/** The text that a notation's reader is given. */
export interface Text {
  readonly lines: readonly string[];
  readonly file: string | undefined;
  readonly fail: Fail;
}

export interface RuleText {
  readonly head: Token;
  /** For the head `x_i=k`. */
  readonly index?: Token;
  readonly body: Token[];
}

/** What a notation's reader makes of a text: rules in our own tokens. */
export interface Draft {
  readonly rules: readonly RuleText[];
  /** The start symbols that the text names, of which there should be at most one. */
  readonly starts: readonly Token[];
  readonly isExtended?: boolean;
  readonly headEdges?: boolean;
  readonly isBare?: boolean;
}

export function tooLarge(limit: string, file?: string): never {
  throw new CfpqError("limit", `the grammar exceeds the limit of ${limit}; indexed symbols make it smaller`, { file });
}

/** Tokenizes lines of one text, and keeps them all within the limit. */
export function lexerOf({ file }: Text, lexicon: Lexicon): (written: string, line: number) => Token[] {
  let count = 0;
  return (written, line) =>
    Array.from(tokenize(written, lexicon, { file, line }), (token) =>
      ++count > MAX_TOKENS ? tooLarge(`${MAX_TOKENS} symbols and operators`, file) : token,
    );
}

interface Line {
  readonly tokens: Token[];
  readonly role: "rule" | "count" | "start";
}

/** Each line that has tokens, but for the sections that do not change the answer. Inside a group, none is a directive. */
function* linesOf(text: Text, lexicon: Lexicon, isInGroup: () => boolean): Generator<Line> {
  const lex = lexerOf(text, lexicon);
  const arrows = lexicon !== "arrowless";
  let section = "production";
  for (const [at, written] of text.lines.entries()) {
    if (written === "") continue;
    const isRule = arrows && hasArrow(written);
    const heading = isRule ? null : (SECTION.exec(written) ?? COUNT.exec(written));
    section = isRule ? "production" : (heading?.[1].toLowerCase() ?? section);
    if (section === "insert" || section === "follow" || (arrows && HEAD_EDGES.test(written))) continue;
    const start = arrows && !isRule && !isInGroup() ? START.exec(written) : null;
    const tokens = lex(written.slice((heading ?? start)?.[0].length), at + 1);
    if (start && tokens.length !== 1)
      text.fail(at + 1, `"${start[0].trim()}" takes one name, that of the start symbol`);
    if (tokens.length > 0) yield { tokens, role: start ? "start" : section === "count" ? "count" : "rule" };
  }
}

function checkArrowless([{ text, line }, ...body]: readonly Token[], fail: Fail): void {
  if (/.:$/.test(text) && body.length === 0)
    fail(
      line,
      `"${text}" is no section; they are Production:, Insert:, Follow: and Count:, which names the start symbol`,
    );
  if (/.:$/.test(text))
    fail(line, `"${text}" cannot head a rule; write "${text.slice(0, -1)} -> X Y", or give a schema as JSON`);
  if (body.filter(({ kind }) => kind !== "^").length > 2)
    fail(line, 'a rule without an arrow is "HEAD [X [Y]]"; write longer ones as "HEAD -> X Y Z"');
}

/** The runs of tokens between semicolons, but for empty ones. */
export function statementsOf(tokens: readonly Token[]): Token[][] {
  const statements: Token[][] = [[]];
  for (const token of tokens)
    if (token.kind === ";") statements.push([]);
    else statements[statements.length - 1].push(token);
  return statements.filter((statement) => statement.length > 0);
}

export function checkHead(head: Token, fail: Fail): void {
  if (head.kind !== "name" || EMPTY_WORDS.has(head.text))
    fail(head.line, `"${head.text}" cannot head a rule: use a plain name`);
}

export function splitRules(text: Text, lexicon: Lexicon): Draft {
  const fail: Fail = text.fail;
  const arrows = lexicon !== "arrowless";
  const rules: RuleText[] = [];
  const starts: Token[] = [];
  let openGroups = 0;

  function add(tokens: readonly Token[]): void {
    const [first] = tokens;
    const index = tokens[1]?.kind === "=" ? tokens[2] : undefined;
    const headLength = index ? 3 : 1;
    const opensRule = !arrows || tokens[headLength]?.kind === "arrow";
    if (opensRule) {
      checkHead(first, fail);
      if (!arrows) checkArrowless(tokens, fail);
      rules.push({ head: first, index, body: [] });
      openGroups = 0;
    } else if (rules.length === 0 || (!CONTINUING.has(first.kind) && openGroups <= 0))
      fail(first.line, 'expected a rule such as "S -> a S b", or a line that continues one with "|"');
    for (const token of tokens.slice(opensRule ? headLength + Number(arrows) : 0)) {
      rules[rules.length - 1].body.push(token);
      openGroups += Number(token.kind === "(") - Number(token.kind === ")");
    }
  }

  for (const { tokens, role } of linesOf(text, lexicon, () => openGroups > 0)) {
    // A rule down here would be lost if the start symbol were chosen otherwise.
    if (role === "count" && starts.length > 0 && tokens.length > 1)
      fail(tokens[0].line, 'a rule must come before "Count:"');
    if (role === "rule") statementsOf(tokens).forEach(add);
    else for (const token of tokens) starts.push(token);
  }
  const only = rules.length === 1 && !arrows ? rules[0].head : undefined;
  if (only && NO_HEAD.test(only.text))
    fail(
      only.line,
      `"${only.text}" is no rule; give a grammar's text, such as "S -> a+ b", or put a line "%extended" before a bare expression`,
    );
  return { rules, starts, headEdges: arrows && text.lines.some((line) => HEAD_EDGES.test(line)) };
}
