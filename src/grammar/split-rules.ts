// A grammar's lines, sorted into rules and POCR's sections.
import { CfpqError } from "../support/errors.js";
import { EMPTY_WORDS, type Fail, hasArrow, type Token, tokenize } from "./tokens.js";

/** In characters. */
export const MAX_GRAMMAR_LENGTH = 2 ** 24;
/** Each token costs several objects, here and in a plan. This many leave room in Node's default heap. */
const MAX_TOKENS = 2 ** 20;

const SECTION = /^\s*(Production|Insert|Follow|Count)s?\s?:(?=\s|$)/i;
/** Also without the space, where it is spelt exactly so. */
const COUNT = /^\s*(Count):/;
/** A file's name or a regular expression. Alone in a text, it would be a head that derives just the empty word. */
const NO_HEAD = /\w[./\\*+?|)]/;

interface RuleText {
  readonly head: Token;
  readonly body: Token[];
}

function tooLarge(limit: string, file?: string): never {
  throw new CfpqError("limit", `the grammar exceeds the limit of ${limit}; indexed symbols make it smaller`, { file });
}

/** The tokens of each line that has any, but for the sections that do not change the answer. */
function* linesOf(lines: readonly string[], arrows: boolean, file?: string) {
  let section = "production";
  let tokenCount = 0;
  for (const [at, written] of lines.entries()) {
    if (written === "") continue;
    const isRule = arrows && hasArrow(written);
    const heading = isRule ? null : (SECTION.exec(written) ?? COUNT.exec(written));
    section = isRule ? "production" : (heading?.[1].toLowerCase() ?? section);
    if (section === "insert" || section === "follow") continue;
    const tokens: Token[] = [];
    for (const token of tokenize(written.slice(heading?.[0].length), arrows, { file, line: at + 1 })) {
      if (++tokenCount > MAX_TOKENS) tooLarge(`${MAX_TOKENS} symbols and operators`, file);
      tokens.push(token);
    }
    if (tokens.length > 0) yield { tokens, isCounted: section === "count" };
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

/** `counted` has the symbols under `Count:`. */
export function splitRules(
  text: string,
  file: string | undefined,
  fail: Fail,
): { texts: RuleText[]; counted: Token[] } {
  if (text.length > MAX_GRAMMAR_LENGTH) tooLarge(`${MAX_GRAMMAR_LENGTH} characters`, file);
  const lines = text.split(/\r\n|\r|\n/);
  const arrows = lines.some(hasArrow);
  const texts: RuleText[] = [];
  const counted: Token[] = [];
  let openGroups = 0;
  for (const { tokens, isCounted } of linesOf(lines, arrows, file)) {
    if (isCounted) {
      // A rule down here would be lost if the start symbol were chosen otherwise.
      if (counted.length > 0 && tokens.length > 1) fail(tokens[0].line, 'a rule must come before "Count:"');
      for (const token of tokens) counted.push(token);
      continue;
    }
    const [first] = tokens;
    const opensRule = !arrows || tokens[1]?.kind === "arrow";
    if (opensRule) {
      if (first.kind !== "name" || EMPTY_WORDS.has(first.text))
        fail(first.line, `"${first.text}" cannot head a rule: use a plain name`);
      if (!arrows) checkArrowless(tokens, fail);
      texts.push({ head: first, body: [] });
      openGroups = 0;
    } else if (texts.length === 0 || (first.kind !== "|" && openGroups <= 0))
      fail(first.line, 'expected a rule such as "S -> a S b", or a line that continues one with "|"');
    for (const token of tokens.slice(opensRule ? (arrows ? 2 : 1) : 0)) {
      texts[texts.length - 1].body.push(token);
      openGroups += Number(token.kind === "(") - Number(token.kind === ")");
    }
  }
  const only = texts.length === 1 && !arrows ? texts[0].head : undefined;
  if (only && NO_HEAD.test(only.text))
    fail(only.line, `"${only.text}" is no rule; give a grammar's text, such as "S -> a+ b"`);
  return { texts, counted };
}
