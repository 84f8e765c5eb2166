// The classes that follow from the way a grammar recurses. Each test reads one group of mutually recursive
// nonterminals at a time, and treats the groups below it as letters.
import { type Expression, isIndexed, mentionsIndex, partsOf, type Rule } from "../grammar.js";
import { recursingHeads } from "./linear.js";
import { type Group, mostWeight, nonterminalsOf } from "./shape.js";

type End = "first" | "last";

/** How many uses of the `heads` in an expression are not at its given end, and so would need a return address. */
function awayFrom(end: End, expression: Expression, heads: ReadonlySet<string>, atEnd = true): number {
  if (expression.kind === "nonterminal") return Number(!atEnd && heads.has(expression.name));
  const parts = partsOf(expression);
  const stays = (at: number): boolean =>
    expression.kind === "sequence"
      ? at === (end === "first" ? 0 : parts.length - 1)
      : expression.kind !== "repeat" || expression.operator === "?";
  return parts.reduce((sum, part, at) => sum + awayFrom(end, part, heads, atEnd && stays(at)), 0);
}

/** Such a group is a finite automaton over what lies below it. */
const isOneSided = ({ heads, rules }: Group): boolean =>
  (["first", "last"] as const).some((end) => rules.every(({ body }) => awayFrom(end, body, heads) === 0));

const holdsTwo = ({ body }: Rule, heads: ReadonlySet<string>): boolean =>
  mostWeight(body, (name) => Number(heads.has(name))) > 1;

export const isRegular = (groups: readonly Group[]): boolean => groups.every(isOneSided);

/** A rule by which a nonterminal derives two copies of itself. */
export const expansiveRule = (groups: readonly Group[]): Rule | undefined =>
  groups.flatMap(({ heads, rules }) => rules.filter((rule) => holdsTwo(rule, heads)))[0];

/**
 * The most linear languages that a word of the start symbol is a concatenation of, and whether it is built from linear
 * languages by union, concatenation and repetition alone.
 */
export function linearFactors(groups: readonly Group[]): { width: number; superlinear: boolean } {
  const recursing = recursingHeads(groups);
  const widths = new Map<string, number>();
  let superlinear = true;
  let width = 0;
  for (const group of groups) {
    const { heads, rules, recursive } = group;
    const widthOf = (name: string): number => (heads.has(name) ? 1 : (widths.get(name) ?? 0));
    width = rules.reduce((most, { body }) => Math.max(most, mostWeight(body, widthOf)), 0);
    if (recursive && width > 1) width = Infinity;
    if (width > 1 && !isOneSided(group)) superlinear = false;
    for (const head of heads) if (recursing.has(head)) widths.set(head, width);
  }
  return { width: Math.max(width, 1), superlinear };
}

/**
 * Whether a parser's stack is just a counter: each group has at most one place to return to, with no index to
 * remember, and no group that counts uses another that does.
 */
export function needsOneCounter(groups: readonly Group[]): boolean {
  const counting = new Set<string>();
  for (const group of groups) {
    const { heads, rules } = group;
    const nests = rules.some(({ body }) => nonterminalsOf(body).some((name) => counting.has(name)));
    const counts = !isOneSided(group);
    const returns = (end: End): number =>
      rules.reduce((sum, { head, body }) => {
        const places = awayFrom(end, body, heads);
        return sum + (places > 0 && (isIndexed(head) || mentionsIndex(body)) ? Infinity : places);
      }, 0);
    // One-counter languages are closed under reversal, so either end may be the one that needs no return.
    if (counts && (nests || Math.min(returns("first"), returns("last")) > 1)) return false;
    if (counts || nests) for (const head of heads) counting.add(head);
  }
  return true;
}
