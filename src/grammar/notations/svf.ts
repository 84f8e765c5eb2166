// SVF's grammars, as its GrammarBuilder and CFGNormalizer read them:
//   Start:  V   Terminal:  gep copy   Productions:  V -> gepbar_i V gep_i | copy;  gep_1 -> gep_0 copy;
// A symbol is a kind and an attribute. After the last "_" comes a number, or one letter, which is a variable over the
// numbers, and a kind alone has the attribute 0. Rules add edges to the graph, so a head stands for its own edges too.
import { checkHead, type Draft, lexerOf, type RuleText, statementsOf, type Text } from "../split-rules.js";
import { type Fail, hasArrow, type Token } from "../tokens.js";

const HEADING = /^\s*(Start|Terminals?|Productions?):/;
const ATTRIBUTE = /^(.+)_(?:(\d+)|([a-z]))$/i;

export const isSvf = (lines: readonly string[]): boolean =>
  /^\s*Start:/.test(lines.find((line) => !/^\s*(?:#|$)/.test(line)) ?? "") &&
  lines.some((line) => /^\s*Productions?:/.test(line));

/** The tokens of each section, by its heading's first letter. */
function sectionsOf(text: Text): Record<string, Token[]> {
  const lex = lexerOf(text, "extended");
  const sections: Record<string, Token[]> = { S: [], T: [], P: [] };
  let section = sections.P;
  for (const [at, line] of text.lines.entries()) {
    const heading = HEADING.exec(line);
    if (heading) section = sections[heading[1][0]];
    for (const token of lex(line.slice(heading?.[0].length), at + 1)) section.push(token);
  }
  return sections;
}

/** We have one index at a time, so a variable may have any letter, but an alternative only one variable. */
function checkVariables([head, , ...body]: readonly Token[], fail: Fail): void {
  const variableOf = ({ kind, text }: Token): string | undefined =>
    kind === "name" ? ATTRIBUTE.exec(text)?.[3] : undefined;
  let known = variableOf(head);
  let depth = 0;
  for (const token of body) {
    depth += Number(token.kind === "(") - Number(token.kind === ")");
    if (token.kind === "|" && depth === 0) known = variableOf(head);
    const variable = variableOf(token) ?? known;
    if (known !== undefined && variable !== known)
      fail(
        token.line,
        `"_${known}" and "_${variable}" are two variables in one alternative; move the part with one of them to a rule of its own`,
      );
    known = variable;
  }
}

export function readSvf(text: Text): Draft {
  const { fail } = text;
  const { S: starts, P: productions } = sectionsOf(text);
  /** The kinds that have an attribute somewhere, each with its first line. */
  const indexed = new Map<string, number>();
  for (const { kind, text, line } of productions.toReversed()) {
    const stem = kind === "name" ? ATTRIBUTE.exec(text)?.[1] : undefined;
    if (stem !== undefined) indexed.set(stem, line);
  }

  /** `gep_1` as `gep_i=1`, and `gep_j` as `gep_i`. */
  function translated(token: Token): Token[] {
    const { kind, text, line } = token;
    const [, stem = text, number = "0", variable] = ATTRIBUTE.exec(text) ?? [];
    if (kind !== "name" || !indexed.has(stem)) return [token];
    const family: Token = { kind, text: `${stem}_i`, line };
    return variable ? [family] : [family, { kind: "=", text: "=", line }, { kind, text: number, line }];
  }

  const rules = statementsOf(productions).map((tokens): RuleText => {
    checkHead(tokens[0], fail);
    if (tokens[1]?.kind !== "arrow") fail(tokens[0].line, 'expected a production such as "V -> a V b;"');
    const second = tokens.slice(2).find(({ kind }) => kind === "arrow");
    if (second) fail(second.line, 'the production before this one does not end; put ";" after it');
    checkVariables(tokens, fail);
    const [head, , index] = translated(tokens[0]);
    return { head, index, body: tokens.slice(2).flatMap(translated) };
  });
  // An edge labelled with the kind alone has the attribute 0.
  for (const [stem, line] of [...indexed].reverse()) {
    const [head, , index] = translated({ kind: "name", text: stem, line });
    rules.push({ head, index, body: [{ kind: "edges", text: stem, line }] });
  }
  for (const { head } of rules)
    if (!hasArrow(`${head.text} ->`)) fail(head.line, `"${head.text}" cannot name a kind: use a plain name`);
  return { rules, starts: starts.map((start) => translated(start)[0]), isExtended: true, headEdges: true };
}
