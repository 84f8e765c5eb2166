// What a text's tokens show and its rules no longer do, kept for warnings.
import type { Doubt, Source } from "./grammar.js";
import type { RuleText } from "./split-rules.js";
import { EMPTY_WORDS, type Token } from "./tokens.js";

const isLabel = ({ kind, text }: Token): boolean => kind === "quoted" || (kind === "name" && !EMPTY_WORDS.has(text));
const startsOperand = (token?: Token): token is Token =>
  token !== undefined && ["name", "quoted", "("].includes(token.kind);

/** Each operator and empty word, each run of tokens without a space, and each word that starts a comment, by the first line that has it. */
export function syntaxIn(rules: readonly RuleText[], lines: readonly string[]): Source["syntax"] {
  const syntax = new Map<string, number>();
  const note = (spelling: string, line: number): unknown => syntax.has(spelling) || syntax.set(spelling, line);
  for (const line of new Set(rules.map(({ head }) => head.line))) {
    const text = lines[line - 1];
    const commented = text.includes("#") && text.split(/\s+/).find((word) => word.includes("#"));
    if (commented && !commented.startsWith("<")) note(commented, line);
  }
  for (const { body } of rules) {
    let run = "";
    for (const [at, token] of body.entries()) {
      // A token that a notation's reader made up was never written.
      const { written, line, isAttached } = token;
      if (written === undefined) continue;
      run = isAttached ? run + written : written;
      if (!isLabel(token)) note(written, line);
      if (run !== written && !body[at + 1]?.isAttached) note(run, line);
    }
  }
  return syntax;
}

/** `a+b` and `a + b` are a union in textbooks. Those who mean a repetition write `a+ b`. */
export function plusAsUnion(rules: readonly RuleText[]): Doubt[] {
  for (const { body } of rules)
    for (const [at, { kind, line, isAttached }] of body.entries()) {
      const next = body[at + 1];
      if (kind !== "+" || !startsOperand(next) || next.line !== line || isAttached !== next.isAttached) continue;
      const message = '"+" repeats what is before it, and is no union; write "x | y" for either, or "x+ y" to repeat x';
      return [{ line, message }];
    }
  return [];
}
