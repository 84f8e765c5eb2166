// Weak Chomsky normal form: every rule is `A -> B C`, `A -> a` or `A -> epsilon`. Its size is linear in the grammar's.
// A part of a rule that shares the rule's index becomes an indexed nonterminal, so indices keep their meaning.
import { getOrInsert } from "../support/collections.js";
import {
  choosesIndex,
  EMPTY_WORD,
  type Expression,
  Grammar,
  isIndexed,
  mentionsIndex,
  type Nonterminal,
  type Rule,
  reachableRules,
  symbolsOf,
} from "./grammar.js";
import { parseGrammar } from "./parse.js";
import { refuseSetOperators } from "./set-operators.js";
import { isPlainName } from "./tokens.js";

/** A grammar in weak Chomsky normal form with the same language. */
export function normalForm(written: Grammar | string): Grammar {
  const grammar = written instanceof Grammar ? written : parseGrammar(written);
  refuseSetOperators(grammar, "the normal form");
  const sources = reachableRules(grammar);
  const taken = new Set(sources.flatMap(({ head, body }) => [head, ...symbolsOf(body).map(({ name }) => name)]));
  const rules: Rule[] = [];
  const shared = new Map<string, Nonterminal>();
  let serial = 0;
  let line = 0;

  function fresh(indexed: boolean): Nonterminal {
    const name = `N${++serial}${indexed ? "_i" : ""}`;
    return taken.has(name) ? fresh(indexed) : { kind: "nonterminal", name };
  }

  /** Reverses and the extended syntax's helpers have no heads in a grammar's text, so they get plain names. */
  const isMadeUp = (name: string): boolean =>
    name.startsWith("^") || (grammar.source?.isExtended === true && name !== grammar.start && !isPlainName(name, true));
  const renamed = (name: string): Nonterminal =>
    isMadeUp(name) ? getOrInsert(shared, name, () => fresh(isIndexed(name))) : { kind: "nonterminal", name };

  /** A nonterminal for `part`. `bound` says that an index has been chosen around it. */
  function name(part: Expression, bound: boolean): Nonterminal {
    if (part.kind === "nonterminal" && (bound || !isIndexed(part.name))) return renamed(part.name);
    const make = (): Nonterminal => {
      const head = fresh(bound && mentionsIndex(part));
      define(head, part);
      return head;
    };
    if (part === EMPTY_WORD) return getOrInsert(shared, "empty", make);
    if (part.kind !== "terminal") return make();
    return getOrInsert(shared, JSON.stringify([part.name, part.reversed, bound && isIndexed(part.name)]), make);
  }

  function define(head: Nonterminal, body: Expression): void {
    const bound = isIndexed(head.name) || choosesIndex(body);
    const pair = (owner: Nonterminal, left: Nonterminal, right: Nonterminal): void => {
      rules.push({ head: owner.name, body: { kind: "sequence", items: [left, right] }, line });
    };
    if (body.kind === "terminal") rules.push({ head: head.name, body, line });
    else if (body.kind === "nonterminal") pair(head, renamed(body.name), name(EMPTY_WORD, false));
    else if (body.kind === "choice") for (const item of body.items) define(head, item);
    else if (body.kind === "repeat" && body.operator === "?")
      for (const item of [EMPTY_WORD, body.item]) define(head, item);
    else if (body.kind === "repeat") {
      if (body.operator === "*") define(head, EMPTY_WORD);
      const item = name(body.item, bound);
      const more = fresh(isIndexed(item.name));
      define(more, EMPTY_WORD);
      pair(more, item, more);
      pair(head, item, more);
    } else if (body.items.length === 0) rules.push({ head: head.name, body: EMPTY_WORD, line });
    else if (body.items.length === 1) define(head, body.items[0]);
    else {
      const items = body.items.map((item) => name(item, bound));
      const lastIndexed = items.findLastIndex((item) => isIndexed(item.name));
      let owner = head;
      for (let at = 0; at < items.length - 1; at++) {
        const rest = at === items.length - 2 ? items[at + 1] : fresh(at < lastIndexed);
        pair(owner, items[at], rest);
        owner = rest;
      }
    }
  }

  for (const rule of sources) {
    line = rule.line;
    define(renamed(rule.head), rule.body);
  }
  const { start, file } = grammar;
  return new Grammar(
    [...rules.filter(({ head }) => head === start), ...rules.filter(({ head }) => head !== start)],
    start,
    file,
  );
}
