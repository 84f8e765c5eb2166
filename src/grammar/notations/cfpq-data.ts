// CFPQ_Data's first notation: a line of nonterminals, the first of which is the start symbol, a line of terminals, and
// then rules. Their bodies are pyformlang's regular expressions, in which "." is a sequence and "+" a union.
import { type Draft, splitRules, type Text } from "../split-rules.js";
import { hasArrow } from "../tokens.js";

const wordsOf = (line: string): string[] => line.trim().split(/\s+/);

/** The positions of the lines that are neither blank nor a comment. */
const filled = (lines: readonly string[]): number[] => [...lines.keys()].filter((at) => !/^\s*(?:#|$)/.test(lines[at]));

export function isCfpqData(lines: readonly string[]): boolean {
  const [first, second, ...rules] = filled(lines).map((at) => lines[at]);
  if (rules.length === 0 || [first, second].some((line) => hasArrow(line) || /^\s*(?:%|\w+\s?:(?:\s|$))/.test(line)))
    return false;
  const heads = new Set(wordsOf(first));
  // Short rules without arrows are the plain syntax's own.
  const isRefused = rules.some((rule) => hasArrow(rule) || wordsOf(rule.replace(/#.*/, "")).length > 3);
  return (
    isRefused && rules.every((rule) => heads.has(wordsOf(rule.split("->")[0])[0])) && !heads.has(wordsOf(second)[0])
  );
}

export function readCfpqData(text: Text): Draft {
  const [first, second] = filled(text.lines);
  if (second === undefined || hasArrow(text.lines[first]) || hasArrow(text.lines[second]))
    text.fail((first ?? 0) + 1, "CFPQ_Data's notation starts with a line of nonterminals and a line of terminals");
  const declared = new Set([first, second].flatMap((at) => wordsOf(text.lines[at])));
  const respelled = (word: string): string =>
    declared.has(word) ? word : word.replaceAll(".", " ").replaceAll("+", "|");
  const lines = text.lines.map((line, at) => {
    if (at <= second) return "";
    const rule = hasArrow(line) ? line : line.replace(/^\s*[^\s#]+/, "$& ->");
    return rule.replace(/[^\s|*?()]+/g, respelled);
  });
  const start = { kind: "name", text: wordsOf(text.lines[first])[0], line: first + 1 } as const;
  return { ...splitRules({ ...text, lines }, "plain"), starts: [start] };
}
