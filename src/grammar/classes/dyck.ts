// Recognises the language of S -> S S | open S close | neutral, however it is spelled. Equality of context-free
// languages is undecidable, so this looks for a proof, and a grammar with none is refused:
//   1. the words of one and two letters say which terminals are neutral, and which are brackets;
//   2. every word is balanced, if all the words of each nonterminal leave the same brackets unmatched;
//   3. every balanced word is derived, by induction on its length.
import { getOrInsert } from "../../support/collections.js";
import { type Grammar, isIndexed, type Rule, type Terminal } from "../grammar.js";
import { printExpression } from "../print.js";
import { setOperatorIn } from "../set-operators.js";
import { BinaryGrammar, type BinaryRule, type Cell, TooTangled } from "./binary.js";
import type { Refusal } from "./refusal.js";
import { followsTextbook } from "./textbook.js";

interface Bracket {
  readonly open: Terminal;
  readonly close: Terminal;
  /** Both are indexed, and match only at equal indices: there is one kind of bracket for each index. */
  readonly indexed: boolean;
}

export interface Dyck {
  /** A terminal has one partner. If the two cancel in either order, both orders are listed. */
  readonly brackets: readonly Bracket[];
  readonly neutral: readonly Terminal[];
  /** Whether the empty word is included. */
  readonly nullable: boolean;
}

/** Words with equally many of two terminals, in any order. */
export const isSemiDyck = ({ brackets }: Dyck): boolean =>
  brackets.length === 2 && brackets[0].open === brackets[1].close && !brackets[0].indexed;

/** Dyck or semi-Dyck, over one pair of different terminals. */
export const isOneBracket = (dyck: Dyck): boolean =>
  isSemiDyck(dyck) ||
  (dyck.brackets.length === 1 && !dyck.brackets[0].indexed && dyck.brackets[0].open !== dyck.brackets[0].close);

/** The most unmatched brackets tracked for a nonterminal. Real grammars have fewer, and `A -> B B` chains have 2ⁿ. */
const MAX_UNMATCHED = 16;

type Closers = ReadonlyMap<Terminal, Bracket>;

/** A bracket that a nonterminal leaves unmatched. `bound` says that it has the nonterminal's own index. */
interface Unmatched {
  readonly terminal: Terminal;
  readonly bound: boolean;
}

/** By opening terminal. A pair that would give a terminal a second partner is left out, and so fails the balance. */
function findBrackets(binary: BinaryGrammar, start: string): Closers {
  const alone = new Map<string, Terminal>();
  for (const [terminal, cell] of binary.cells) if (!cell.has(start)) for (const name of cell) alone.set(name, terminal);
  const partners = new Map<Terminal, Terminal>();
  const brackets = new Map<Terminal, Bracket>();
  for (const { head, parts } of binary.rules) {
    const [open, close] = parts.map((part) => alone.get(part));
    if (!open || !close || !binary.above([head]).has(start)) continue;
    if ((partners.get(open) ?? close) !== close || (partners.get(close) ?? open) !== open) continue;
    partners.set(open, close).set(close, open);
    brackets.set(open, { open, close, indexed: isIndexed(open.name) && isIndexed(close.name) });
  }
  return brackets;
}

function cancel(word: readonly Unmatched[], brackets: Closers): Unmatched[] {
  const left: Unmatched[] = [];
  for (const next of word) {
    const last = left.at(-1);
    const bracket = last && brackets.get(last.terminal);
    if (bracket?.close === next.terminal && (!bracket.indexed || (last?.bound && next.bound))) left.pop();
    else left.push(next);
  }
  return left;
}

/** A rule that may take part in an unbalanced word, if there is one. */
function unbalancedRule(
  { rules }: BinaryGrammar,
  start: string,
  brackets: Closers,
  neutral: ReadonlySet<Terminal>,
): Rule | undefined {
  const unmatched = new Map<string, readonly Unmatched[]>([[start, []]]);
  const waiting = new Map<string, BinaryRule[]>();
  const queue = [...rules];
  for (const rule of queue) {
    const { head, terminal, parts, source } = rule;
    const unknown = parts.find((part) => !unmatched.has(part));
    if (unknown !== undefined) {
      getOrInsert(waiting, unknown, () => []).push(rule);
      continue;
    }
    const word =
      terminal && !neutral.has(terminal)
        ? [{ terminal, bound: isIndexed(terminal.name) }]
        : parts.flatMap((part) => unmatched.get(part) ?? []);
    const left = cancel(word, brackets).map((each) => ({ ...each, bound: each.bound && isIndexed(head) }));
    const known = unmatched.get(head) ?? left;
    const differs = (each: Unmatched, at: number): boolean =>
      each.terminal !== known[at].terminal || each.bound !== known[at].bound;
    if (left.length > MAX_UNMATCHED || left.length !== known.length || left.some(differs)) return source;
    unmatched.set(head, left);
    for (const woken of waiting.get(head) ?? []) queue.push(woken);
    waiting.delete(head);
  }
}

/** Terminals, and `undefined` for any balanced word that is not empty. */
type Form = readonly (Terminal | undefined)[];

/**
 * A form that the start symbol lacks, if any. A balanced word is a prime (`neutral`, `open close` or `open D close`), or
 * several. So if each of some nonterminals derives every prime, and one way to chain primes, with any of them as the
 * shorter word D, then they all derive every balanced word. This finds the largest such set.
 */
function missingForm(binary: BinaryGrammar, start: string, { brackets, neutral }: Dyck): Form | undefined {
  const D = undefined;
  const primes: Form[] = [
    ...neutral.map((terminal) => [terminal]),
    ...brackets.map(({ open, close }) => [open, close]),
    ...brackets.map(({ open, close }) => [open, D, close]),
  ];
  const chains = [[[D, D]], primes.map((prime) => [...prime, D]), primes.map((prime) => [D, ...prime])];
  let complete = [...new Set(binary.rules.map(({ head }) => head))].filter((name) => !isIndexed(name));
  for (;;) {
    const shorter = binary.above(complete);
    const deriving = (form: Form): Cell =>
      binary.deriving(form.map((terminal) => (terminal && binary.cells.get(terminal)) ?? shorter));
    const assumed = complete.length;
    for (const prime of primes) {
      const cell = deriving(prime);
      complete = complete.filter((name) => cell.has(name));
      if (!complete.includes(start)) return prime;
      // Few nonterminals derive even one prime. Once half are ruled out, starting again without them is cheaper.
      if (2 * complete.length < assumed) break;
    }
    if (complete.length < assumed) continue;
    const chained = new Set<string>();
    for (const forms of chains) {
      let open = complete.filter((name) => !chained.has(name));
      for (let at = 0; at < forms.length && open.length > 0; at++) {
        const cell = deriving(forms[at]);
        open = open.filter((name) => cell.has(name));
      }
      for (const name of open) chained.add(name);
    }
    if (!chained.has(start)) return [D, D];
    if (chained.size === assumed) return undefined;
    complete = [...chained];
  }
}

function prove(grammar: Grammar): Dyck | Refusal {
  const { start, rulesOf } = grammar;
  const binary = new BinaryGrammar(grammar);
  const neutral = [...binary.cells].filter(([, cell]) => cell.has(start)).map(([terminal]) => terminal);
  const brackets = findBrackets(binary, start);
  const unbalanced = unbalancedRule(binary, start, brackets, new Set(neutral));
  if (unbalanced) return { rule: unbalanced, reason: "does not pair each bracket with its one partner" };

  const [rule] = rulesOf.get(start) ?? [];
  if (brackets.size + neutral.length === 0) return { rule, reason: "leads to no pair of brackets" };
  const dyck = { brackets: [...brackets.values()], neutral, nullable: binary.nullable.has(start) };
  const missing = missingForm(binary, start, dyck);
  if (!missing) return dyck;
  const pair = { ...dyck.brackets[0], neutral, eitherOrder: isSemiDyck(dyck) };
  if (isOneBracket(dyck) && followsTextbook(binary, start, pair)) return dyck;
  const form = missing.map((terminal) => (terminal ? printExpression(terminal, rulesOf) : start)).join(" ");
  return { rule, reason: `and those beside it do not give every balanced word: "${form}" is missing` };
}

export function recogniseDyck(grammar: Grammar): Dyck | Refusal {
  try {
    return setOperatorIn(grammar) ?? prove(grammar);
  } catch (error) {
    if (!(error instanceof TooTangled)) throw error;
    const [rule] = grammar.rulesOf.get(grammar.start) ?? [];
    return { rule, reason: "leads to too many unit rules to be examined" };
  }
}
