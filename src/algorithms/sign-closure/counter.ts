// Grammars that count one pair of brackets: an opening edge costs +1, a closing edge −1, and a neutral edge nothing.
import { isOneBracket, isSemiDyck, recogniseDyck } from "../../grammar/classes/dyck.js";
import { describeRefusal, type Refusal, unsuited } from "../../grammar/classes/refusal.js";
import {
  compound,
  type Expression,
  Grammar,
  isIndexed,
  type Nonterminal,
  partsOf,
  type Rule,
  reachableRules,
  symbolsOf,
  type Terminal,
} from "../../grammar/grammar.js";
import { terminalsOf } from "../../grammar/selectors.js";
import { CfpqError } from "../../support/errors.js";
import { mergeSynonyms } from "./synonyms.js";

interface Counter {
  readonly open: readonly Terminal[];
  readonly close: readonly Terminal[];
  readonly neutral: readonly Terminal[];
  /** Semi-Dyck: the count may go below zero. */
  readonly eitherOrder: boolean;
  /** Whether the empty word is included. */
  readonly nullable: boolean;
  /** If given, the language is instead: a word of cost 0, one of these, and another word of cost 0. */
  readonly step?: readonly Terminal[];
}

/** The first rule that mentions a terminal. */
const ruleWith = (grammar: Grammar, { name }: Terminal): Rule =>
  reachableRules(grammar).find(({ body }) => symbolsOf(body).some((symbol) => symbol.name === name)) ??
  grammar.rules[0];

function recognisePair(grammar: Grammar): Counter | Refusal {
  const dyck = recogniseDyck(grammar);
  if ("reason" in dyck) return dyck;
  const { brackets, neutral, nullable } = dyck;
  if (brackets.length === 0)
    return { rule: ruleWith(grammar, neutral[0]), reason: "and those beside it have no brackets" };
  const [first] = brackets;
  if (!isOneBracket(dyck)) {
    const other = brackets.find(({ open }) => open !== first.open && open !== first.close);
    if (other) return { rule: ruleWith(grammar, other.open), reason: "has a second pair of brackets" };
    const reason = first.indexed ? "has a pair of brackets for each index" : "opens and closes with one terminal";
    return { rule: ruleWith(grammar, first.open), reason };
  }
  const eitherOrder = isSemiDyck(dyck);
  // Semi-Dyck is symmetric, so the bracket that the grammar mentions first is the one that costs +1.
  const placeOf = ({ name, reversed }: Terminal): number =>
    terminalsOf(grammar.rules).findIndex((terminal) => terminal.name === name && terminal.reversed === reversed);
  const { open, close } = eitherOrder && placeOf(first.close) < placeOf(first.open) ? brackets[1] : first;
  return { open: [open], close: [close], neutral, eitherOrder, nullable };
}

function recogniseZero(grammar: Grammar): Counter | Refusal {
  const written = recognisePair(grammar);
  if (!("reason" in written)) return written;
  const { merged, synonymsOf } = mergeSynonyms(grammar);
  const pair = recognisePair(merged);
  // The first refusal quotes a rule as its user wrote it.
  if ("reason" in pair) return written;
  const [open, close, neutral] = [pair.open, pair.close, pair.neutral].map((each) => each.flatMap(synonymsOf));
  return { ...pair, open, close, neutral };
}

/** A start symbol whose only rule is `Z step Z`, as `withCost` writes it. */
function recogniseStep(grammar: Grammar): Counter | undefined {
  const [{ body }, ...others] = grammar.rulesOf.get(grammar.start) ?? [];
  if (others.length > 0 || body.kind !== "sequence" || body.items.length !== 3) return undefined;
  const [before, middle, after] = partsOf(body);
  if (before.kind !== "nonterminal" || after.kind !== "nonterminal") return undefined;
  const step = middle.kind === "choice" ? middle.items : [middle];
  if (!step.every((item) => item.kind === "terminal")) return undefined;
  if (before.name !== after.name || isIndexed(before.name)) return undefined;
  const zero = recogniseZero(grammar.startingAt(before.name));
  return "reason" in zero ? undefined : { ...zero, step };
}

export const recogniseCounter = (grammar: Grammar): Counter | Refusal =>
  recogniseStep(grammar) ?? recogniseZero(grammar);

/** @throws {CfpqError} `unsuited-algorithm`, with the rule that is the reason. */
export function counterOf(grammar: Grammar): Counter {
  const counter = recogniseCounter(grammar);
  if ("reason" in counter) throw unsuited("sign-closure", counter, grammar);
  return counter;
}

/** The grammar of the paths that cost exactly this much, in the brackets of a Dyck or semi-Dyck grammar. */
export function withCost(grammar: Grammar, cost: -1 | 0 | 1): Grammar {
  const { file } = grammar;
  const counter = recogniseZero(grammar);
  if ("reason" in counter) {
    const message = `a cost needs a Dyck or semi-Dyck grammar of one bracket pair: ${describeRefusal(counter, grammar)}`;
    throw new CfpqError("bad-option", message, { file, line: counter.rule.line });
  }
  if (cost === 0) return grammar;
  const { open, close, neutral, eitherOrder } = counter;
  const zero: Nonterminal = { kind: "nonterminal", name: "Zero" };
  const anyOf = (terminals: readonly Terminal[]): Expression => compound("choice", terminals);
  const rule = (head: string, [terminal]: readonly Terminal[], ...items: Expression[]): Rule => ({
    head,
    body: { kind: "sequence", items },
    line: ruleWith(grammar, terminal).line,
  });
  const step = cost === 1 ? open : close;
  const rules = [
    rule("Cost", step, zero, anyOf(step), zero),
    rule(zero.name, open),
    rule(zero.name, open, anyOf(open), zero, anyOf(close), zero),
    ...(eitherOrder ? [rule(zero.name, close, anyOf(close), zero, anyOf(open), zero)] : []),
    ...neutral.map((terminal) => rule(zero.name, [terminal], terminal, zero)),
  ];
  return new Grammar(rules, "Cost", file);
}
