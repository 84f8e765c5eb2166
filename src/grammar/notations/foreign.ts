// Notations that are not read, known by how a rule starts, so that a message can name them and show our spelling.
import { hasArrow } from "../tokens.js";

interface Sign {
  readonly pattern: RegExp;
  readonly message: string;
  readonly isCertain?: boolean;
}

const HEAD = String.raw`^\s*[\p{L}<][\p{L}\p{N}_<>' -]{0,200}?\s{0,200}`;
const startingWith = (sign: string): RegExp => new RegExp(HEAD + sign, "u");

/** Made on demand, since a pattern with Unicode classes is slow to build. */
const signs = (): Sign[] => [
  {
    pattern: /^\s*(?:\w+\s?\([^()]{0,200},[^()]{0,200}\)\s*(?::-|<-|←)|\.decl\s+\w+\s?\()/,
    message:
      'this is Datalog, which is not read; write a chain rule such as "p(x,z) :- p(x,y), e(y,z)." as "p -> p e", and "e(y,x)" as "^e"',
    isCertain: true,
  },
  {
    pattern: startingWith(String.raw`=(?![>=]).*(?:[,;]|\S\s*\.\s*$)`),
    message:
      'this is ISO EBNF, which is not read; write "S = a, [b], {c};" as "S -> a b? c*", with one rule on each line',
  },
  {
    pattern: startingWith(String.raw`=/?(?![>=])\s*\S`),
    message: 'rules with "=", as in EBNF and ABNF, are not read; write "S = a S b / c" as "S -> a S b | c"',
  },
  {
    pattern: startingWith(String.raw`:(?![:=])\s.*[;|]`),
    message: 'rules as in Yacc and ANTLR are not read; write "S : a S b | c ;" as "S -> a S b | c"',
  },
  {
    pattern: startingWith("(?:=>|:=|<-|⇒|⟶|←)"),
    message: 'the arrow of a rule is "->", "→" or "::=", as in "S -> a S b | c"',
  },
];

/** Enough to get past a licence and declarations. */
const LINES_LOOKED_AT = 200;

const FOREIGN_COMMENT = /^\s*(?:\/[/*]|\(?\*|%)/;

/** A rule may be broken before or after the sign that follows its head. */
function withContinuation(line: string, at: number, lines: readonly string[]): string {
  const next = lines[at + 1] ?? "";
  return /[:=]$/.test(line.trimEnd()) || /^\s*[:=]/.test(next) ? `${line} ${next}` : line;
}

export interface Foreign {
  readonly line: number;
  readonly message: string;
  /** Otherwise the text is refused only if it does not parse, since `S = x` may be a rule that walks the label `=`. */
  readonly isCertain?: boolean;
}

export function foreignNotation(lines: readonly string[]): Foreign | undefined {
  if (lines.some((line) => hasArrow(line) && !FOREIGN_COMMENT.test(line))) return undefined;
  const first = lines
    .slice(0, LINES_LOOKED_AT)
    .map((line) => line.slice(0, 1024))
    .map(withContinuation);
  for (const { pattern, message, isCertain } of signs()) {
    const at = first.findIndex((line) => pattern.test(line));
    if (at >= 0) return { line: at + 1, message, isCertain: isCertain && !lines.some(hasArrow) };
  }
  return undefined;
}
