// The extended syntax: SPARQL's prologue, and then rules, or one bare expression, or a SELECT of one property path.
import { type Draft, lexerOf, splitRules, statementsOf, type Text } from "../split-rules.js";
import { type Fail, hasArrow, type Token } from "../tokens.js";

const DIRECTIVE = /^\s*%\s*extended(?=\s|$)/;
/** Also as Turtle writes them. */
const DECLARATION = /^\s*@?(?:prefix\s+([^\s:<>]*):\s*|base\s+)<([^\s<>]*)>(?:\s*\.(?=\s*$|\s+[#@]))?/i;
const QUERY_FORM = /^\s*(?:SELECT\s+(?:DISTINCT\b|REDUCED\b|[*?$(])|(?:ASK|CONSTRUCT)\s*(?:WHERE\s*)?\{\s*[^\d\s,])/i;
const SELECT = /^(\s*SELECT\s+(?:DISTINCT\s*|REDUCED\s*)?(?:\*|[?$](\w+)\s+[?$](\w+))\s*(?:WHERE\s*)?\{\s*[?$](\w+))/i;
const OBJECT = /[?$](\w+)\s*(?:\.\s*)?\}$/;
const COMMENT = /(<[^\s<>]*>|"[^"]*"|'[^']*'|\\.)|#.*/g;

export const isExtended = (lines: readonly string[]): boolean =>
  lines.some((line) => DIRECTIVE.test(line) || (/^\s*@?prefix/i.test(line) && DECLARATION.test(line)));

interface Prologue {
  readonly prefixes: Map<string, string>;
  base?: string;
}

function resolved(iri: string, { base }: Prologue): string {
  const unescaped = iri.replace(/\\u([\da-f]{4})|\\U(000[\da-f]{5}|0010[\da-f]{4})/gi, (_, short, long) =>
    String.fromCodePoint(Number.parseInt(short ?? long, 16)),
  );
  if (base === undefined || /^[a-z][a-z\d+.-]*:/i.test(unescaped)) return unescaped;
  try {
    // A URL escapes the letters that an IRI keeps.
    return new URL(unescaped, base).href.replace(/(?:%[89A-F][\dA-F])+/g, decodeURIComponent);
  } catch {
    return base.replace(/#.*|[^/]*$/, "") + unescaped;
  }
}

/** The lines without their declarations, which go into `prologue`. */
function withoutPrologue({ lines, fail }: Text, prologue: Prologue): string[] {
  let hasBegun = false;
  let isOn = false;
  return lines.map((written, at) => {
    let rest = written.replace(DIRECTIVE, "");
    for (let found = DECLARATION.exec(rest); found; found = DECLARATION.exec(rest)) {
      const [whole, prefix] = found;
      const iri = resolved(found[2], prologue);
      if (prefix === undefined) prologue.base = iri;
      else if (hasBegun && (prologue.prefixes.get(prefix) ?? iri) !== iri)
        fail(at + 1, `the prefix "${prefix}:" is declared again, with another IRI; give it another name`);
      else prologue.prefixes.set(prefix, iri);
      rest = rest.slice(whole.length);
    }
    if (rest !== written && hasBegun && !isOn)
      fail(at + 1, "this line turns the extended syntax on, so it must come before the first rule");
    if (/^\s*PREFIX\s+\S*:/.test(rest)) fail(at + 1, 'a prefix is declared as in "PREFIX ex: <http://example.org/>"');
    isOn ||= rest !== written;
    hasBegun ||= hasArrow(rest);
    return rest;
  });
}

/** The path of `SELECT ?x ?y WHERE { ?x PATH ?y }`, on its own lines. Any other text is left as it is. */
function withoutSelect(lines: string[], fail: Fail): string[] {
  const first = lines.findIndex((line) => !/^\s*(?:#|$)/.test(line));
  if (first < 0 || !/^\s*(?:SELECT|ASK|CONSTRUCT)\b/i.test(lines[first])) return lines;
  const text = lines
    .map((line) => line.replace(COMMENT, "$1"))
    .join("\n")
    .trimEnd();
  if (!QUERY_FORM.test(text)) return lines;
  const [, opening = "", left, right, subject] = SELECT.exec(text) ?? [];
  const [closing = "", object] = OBJECT.exec(text.slice(-1024)) ?? [];
  const path = text.slice(opening.length, text.length - closing.length);
  const isForwards = left === undefined || (left === subject && right === object);
  const isOnePattern = subject && object && subject !== object && !/(?:^|\s)[?$]\w|[;,]\s/.test(path);
  if (!isOnePattern || !(isForwards || (left === object && right === subject)))
    fail(
      first + 1,
      'of SPARQL queries, only "SELECT ?x ?y WHERE { ?x PATH ?y }" is read; give the property path alone, and fix its ends with the from option and the to option',
    );
  return (opening.replace(/[^\n]/g, "") + (isForwards ? path : `^(${path})`)).split("\n");
}

/** Prefixes and escapes are replaced, so that a label means the same in a text that lacks the prologue. */
function spelledInFull(token: Token, heads: ReadonlySet<string>, prologue: Prologue): Token {
  const { kind, text } = token;
  if (kind !== "name" || heads.has(text)) return token;
  const [, iri, suffix] = /^<([^\s<>]*)>(.*)$/.exec(text) ?? [];
  if (iri !== undefined) return { ...token, text: `<${resolved(iri, prologue)}>${suffix}` };
  const name = text.replace(/\\(\W)/g, "$1");
  const colon = name.indexOf(":");
  const namespace = colon < 0 ? undefined : prologue.prefixes.get(name.slice(0, colon));
  if (namespace === undefined) return name === text ? token : { ...token, kind: "quoted", text: name };
  return { ...token, text: `<${namespace}${name.slice(colon + 1)}>` };
}

/** `a.(b)` and `(a)-(b)` mean something else in other notations, so they are not guessed at. */
function checkSpacing(tokens: readonly Token[], fail: Fail): void {
  for (const [at, { kind, line, isAttached }] of tokens.entries()) {
    const [before, after] = [isAttached && tokens[at - 1]?.kind, tokens[at + 1]?.isAttached && tokens[at + 1].kind];
    if ((kind === "&" || kind === "-") && (before || after))
      fail(line, `"${kind}" stands between spaces, as in "X ${kind} Y"; quote it if it is in a label`);
    const isOperand = (neighbour: unknown, bracket: string): boolean =>
      neighbour === "name" || neighbour === "quoted" || neighbour === bracket;
    if (kind === "." && (isOperand(before, ")") || isOperand(after, "(")))
      fail(
        line,
        '"." is any edge, and stands apart from its neighbours; the parts of a sequence are parted by a space or "/"',
      );
  }
}

function bareExpression(text: Text): Draft {
  const lex = lexerOf(text, "extended");
  const [body, second] = statementsOf(text.lines.flatMap((line, at) => lex(line, at + 1)));
  if (second) text.fail(second[0].line, 'a bare expression has no ";"; write rules, as in "S -> a T; T -> b"');
  const rules = body ? [{ head: { kind: "name", text: "S", line: body[0].line } as const, body }] : [];
  return { rules, starts: [], isBare: true };
}

export function readExtended(written: Text): Draft {
  const prologue: Prologue = { prefixes: new Map() };
  const text = { ...written, lines: withoutSelect(withoutPrologue(written, prologue), written.fail) };
  const draft = text.lines.some(hasArrow) ? splitRules(text, "extended") : bareExpression(text);
  const heads = new Set(draft.rules.map(({ head }) => head.text));
  const rules = draft.rules.map((rule) => {
    checkSpacing(rule.body, text.fail);
    return { ...rule, body: rule.body.map((token) => spelledInFull(token, heads, prologue)) };
  });
  return { ...draft, rules, isExtended: true };
}
