// Grammars that count one pair of brackets: an opening edge costs +1, a closing edge −1, and a neutral edge nothing.
import { isOneBracket, isSemiDyck, recogniseDyck } from "../../grammar/classes/dyck.js";
import { describeRefusal, type Refusal, unsuited } from "../../grammar/classes/refusal.js";
import type { OnePair } from "../../grammar/classes/textbook.js";
import {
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
import { CfpqError } from "../../support/errors.js";

interface Counter extends OnePair {
  /** Whether the empty word is included. */
  readonly nullable: boolean;
  /** If given, the language is instead: a word of cost 0, this terminal, and another word of cost 0. */
  readonly step?: Terminal;
}

/** The first rule that mentions a terminal. */
const ruleWith = (grammar: Grammar, { name }: Terminal): Rule =>
  reachableRules(grammar).find(({ body }) => symbolsOf(body).some((symbol) => symbol.name === name)) ??
  grammar.rules[0];

function recogniseZero(grammar: Grammar): Counter | Refusal {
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
    grammar.rules
      .flatMap(({ body }) => symbolsOf(body))
      .findIndex((symbol) => symbol.kind === "terminal" && symbol.name === name && symbol.reversed === reversed);
  const { open, close } = eitherOrder && placeOf(first.close) < placeOf(first.open) ? brackets[1] : first;
  return { open, close, neutral, eitherOrder, nullable };
}

/** A start symbol whose only rule is `Z step Z`, as `withCost` writes it. */
function recogniseStep(grammar: Grammar): Counter | undefined {
  const [{ body }, ...others] = grammar.rulesOf.get(grammar.start) ?? [];
  if (others.length > 0 || body.kind !== "sequence" || body.items.length !== 3) return undefined;
  const [before, step, after] = partsOf(body);
  if (before.kind !== "nonterminal" || step.kind !== "terminal" || after.kind !== "nonterminal") return undefined;
  if (before.name !== after.name || isIndexed(before.name)) return undefined;
  const zero = recogniseZero(grammar.startingAt(before.name));
  return "reason" in zero ? undefined : { ...zero, step };
}

/** @throws {CfpqError} `unsuited-algorithm`, with the rule that is the reason. */
export function counterOf(grammar: Grammar): Counter {
  const counter = recogniseStep(grammar) ?? recogniseZero(grammar);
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
  const rule = (head: string, terminal: Terminal, ...items: Expression[]): Rule => ({
    head,
    body: { kind: "sequence", items },
    line: ruleWith(grammar, terminal).line,
  });
  const step = cost === 1 ? open : close;
  const rules = [
    rule("Cost", step, zero, step, zero),
    rule(zero.name, open),
    rule(zero.name, open, open, zero, close, zero),
    ...(eitherOrder ? [rule(zero.name, close, close, zero, open, zero)] : []),
    ...neutral.map((terminal) => rule(zero.name, terminal, terminal, zero)),
  ];
  return new Grammar(rules, "Cost", file);
}
