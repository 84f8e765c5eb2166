// NLTK's grammars, as nltk.grammar.read_grammar reads them. Terminals are in quotes, which have no escapes. A nonterminal
// may hold "^", "/", "<", ">" and "-". A line that ends in "\" goes on, and the start symbol is the one after "% start",
// else the first head. The probabilities of a PCFG do not change which paths it accepts.
import { type Draft, MAX_TOKENS, type RuleText, type Text, tooLarge } from "../split-rules.js";
import { isPlainName, type Token } from "../tokens.js";

const NONTERMINAL = String.raw`[\p{L}\p{N}_/](?:(?!->)[\p{L}\p{N}_/^<>-]){0,1024}`;

/** Made on demand, since a pattern with Unicode classes is slow to build. */
const patterns = (): Record<"START" | "HEAD" | "PART", RegExp> => ({
  START: new RegExp(String.raw`^%\s*start\s+(${NONTERMINAL})$`, "u"),
  HEAD: new RegExp(String.raw`^(${NONTERMINAL})\s*->`, "u"),
  PART: new RegExp(String.raw`\s*(?:(\|)|"([^"]*)"|'([^']*)'|(${NONTERMINAL})|\[[\d.]+\]|#.*|(\S))`, "gu"),
});

/** The lines that say something, with those that go on joined. */
function* statements(lines: readonly string[]): Generator<{ written: string; line: number }> {
  let begun = "";
  for (const [at, text] of lines.entries()) {
    const written = text.trim();
    if (begun === "" && (written === "" || written.startsWith("#"))) continue;
    if (written.endsWith("\\") && at < lines.length - 1) begun += `${written.slice(0, -1)} `;
    else {
      yield { written: begun + written, line: at + 1 };
      begun = "";
    }
  }
}

/** `% start` is ours too, so the rules must be NLTK's as well, with some terminal in quotes. */
export function isNltk(lines: readonly string[]): boolean {
  if (!lines.some((line) => /^\s*%\s*start/.test(line))) return false;
  const { START, HEAD, PART } = patterns();
  if (!lines.some((line) => START.test(line.trim()))) return false;
  let hasQuotes = false;
  for (const { written } of statements(lines)) {
    const head = HEAD.exec(written);
    if (!head && !START.test(written)) return false;
    for (const [, , double, single, name, stray] of head ? written.slice(head[0].length).matchAll(PART) : []) {
      if (stray || /^eps(?:ilon)?$|^ε$/.test(name)) return false;
      hasQuotes ||= (double ?? single) !== undefined;
    }
  }
  return hasQuotes;
}

/** A name that our syntax would read otherwise, such as `NP^S`, is put in BNF's brackets. */
const nonterminal = (name: string, line: number): Token => ({
  kind: "name",
  text: isPlainName(name) && !/[<>]/.test(name) ? name : `<${name.replaceAll("<", "‹").replaceAll(">", "›")}>`,
  line,
});

export function readNltk({ lines, file, fail }: Text): Draft {
  const { START, HEAD, PART } = patterns();
  const rules: RuleText[] = [];
  let start: Token | undefined;
  let count = 0;
  for (const { written, line } of statements(lines)) {
    const named = START.exec(written);
    if (named) {
      start = nonterminal(named[1], line);
      continue;
    }
    const head = HEAD.exec(written) ?? fail(line, `expected "% start NAME", or a rule such as "S -> 'a' S 'b'"`);
    const body: Token[] = [];
    for (const [, bar, double, single, name, stray] of written.slice(head[0].length).matchAll(PART)) {
      if (++count > MAX_TOKENS) tooLarge(`${MAX_TOKENS} symbols and operators`, file);
      if (stray)
        fail(line, `"${stray}" is not part of NLTK's notation for context-free rules; quote it if it is a label`);
      if (bar) body.push({ kind: "|", text: bar, line });
      else if (name) body.push(nonterminal(name, line));
      else if ((double ?? single) !== undefined) body.push({ kind: "quoted", text: double ?? single, line });
    }
    rules.push({ head: nonterminal(head[1], line), body });
  }
  return { rules, starts: rules.length > 0 ? [start ?? rules[0].head] : [] };
}
