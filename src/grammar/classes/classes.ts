// The classes of grammar that make a query easier, and what each implies. The bounds are those of Shemetova and
// Grigorev, section 4. Every test is sound, and none can be complete: a language may be in a class that its spelling hides.
import { listFirst } from "../../support/errors.js";
import type { Grammar } from "../grammar.js";
import { printExpression } from "../print.js";
import { setOperatorIn } from "../set-operators.js";
import { type Dyck, isOneBracket, isSemiDyck, recogniseDyck } from "./dyck.js";
import { anchoredForm } from "./linear.js";
import { expansiveRule, isRegular, linearFactors, needsOneCounter } from "./recursion.js";
import { describeRefusal, type Refusal } from "./refusal.js";
import { groupsOf } from "./shape.js";

const GRAMMAR_CLASSES = [
  "regular",
  "linear",
  "metalinear",
  "superlinear",
  "bounded-dimension",
  "one-counter",
  "dyck",
  "semi-dyck",
] as const;

export type GrammarClass = (typeof GRAMMAR_CLASSES)[number];

/** Whether a grammar or a graph was recognised as one of a class. */
export interface Verdict<Name extends string = string> {
  readonly name: Name;
  readonly holds: boolean;
  /** If it holds, particulars such as a width. If not, the rule or edge that is the reason, where there is one. */
  readonly detail?: string;
  /** What follows for a query, if it holds. */
  readonly implies: string;
}

const LOG_ROUNDS = "so circuit takes O(log n) rounds";

const IMPLIES: Readonly<Record<GrammarClass, string>> = {
  regular: "recursion is through one side only, so a query is a series of transitive closures",
  linear: `linear solves it in O(|P|·m·n); shortest paths have O(n²) edges, ${LOG_ROUNDS}`,
  metalinear: `a word is a bounded number of linear parts; shortest paths have O(n²) edges, ${LOG_ROUNDS}`,
  superlinear: `a word is any number of linear parts; shortest paths have polynomial length, ${LOG_ROUNDS}`,
  "bounded-dimension": `no nonterminal derives two copies of itself; shortest paths have polynomial length, ${LOG_ROUNDS}`,
  "one-counter": `a counter can replace the stack; shortest paths have polynomial length, ${LOG_ROUNDS}`,
  dyck: "on a bidirected graph, bidirected solves it by union-find; with one kind of bracket, sign-closure takes O(log² n) products",
  "semi-dyck": "only the balance of two labels matters, so sign-closure takes O(log² n) products",
};

/** Brackets and neutral labels beyond this many are counted, not listed. */
const LISTED = 4;

function describeDyck({ brackets, neutral }: Dyck, { rulesOf }: Grammar): string {
  const list = (items: string[]): string => listFirst(items, LISTED);
  const pairs = brackets.map(
    ({ open, close, indexed }) =>
      `${printExpression(open, rulesOf)} … ${printExpression(close, rulesOf)}${indexed ? " for each index" : ""}`,
  );
  const rest = neutral.length > 0 ? `; neutral ${list(neutral.map((each) => printExpression(each, rulesOf)))}` : "";
  return `${pairs.length === 1 ? "bracket" : "brackets"} ${list(pairs)}${rest}`;
}

type Outcome = [holds: boolean, detail?: string];

const why = (refusal: Refusal, grammar: Grammar): string =>
  `line ${refusal.rule.line}: ${describeRefusal(refusal, grammar)}`;

/** The classes that show in how a grammar recurses, which need no normal form. */
export function classesByShape(
  grammar: Grammar,
  groups = groupsOf(grammar),
): Record<Exclude<GrammarClass, "dyck" | "semi-dyck">, Outcome> {
  const form = anchoredForm(grammar, groups);
  const { width, superlinear } = linearFactors(groups);
  const expansive = expansiveRule(groups);
  return {
    regular: [isRegular(groups)],
    linear: "reason" in form ? [false, why(form, grammar)] : [true],
    metalinear: width < Infinity ? [true, `width ${width}`] : [false],
    superlinear: [superlinear],
    "bounded-dimension": expansive
      ? [false, why({ rule: expansive, reason: "lets a nonterminal derive two copies of itself" }, grammar)]
      : [true],
    "one-counter": [needsOneCounter(groups)],
  };
}

function outcomesOf(grammar: Grammar): Record<GrammarClass, Outcome> {
  const outcomes: Record<GrammarClass, Outcome> = { ...classesByShape(grammar), dyck: [false], "semi-dyck": [false] };
  const dyck = recogniseDyck(grammar);
  if ("reason" in dyck) outcomes.dyck = [false, why(dyck, grammar)];
  else if (dyck.brackets.length > 0) {
    const opens = new Set(dyck.brackets.map(({ open }) => open));
    if (dyck.brackets.every(({ close }) => !opens.has(close))) outcomes.dyck = [true, describeDyck(dyck, grammar)];
    if (isSemiDyck(dyck)) outcomes["semi-dyck"] = [true, describeDyck(dyck, grammar)];
    if (isOneBracket(dyck)) outcomes["one-counter"] = [true];
  }
  return outcomes;
}

export function grammarClasses(grammar: Grammar): Verdict<GrammarClass>[] {
  // These are classes of languages, and a grammar with `&` or `-` has none.
  const combined = setOperatorIn(grammar);
  const outcomes = combined ? undefined : outcomesOf(grammar);
  return GRAMMAR_CLASSES.map((name) => {
    const [holds, detail] = outcomes?.[name] ?? [false, combined && why(combined, grammar)];
    return { name, holds, detail, implies: IMPLIES[name] };
  });
}
