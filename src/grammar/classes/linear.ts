// Linear grammars, and their terminal-anchored normal form (Alpay and Sarioglu, definition 3.2):
//   A -> a B,   A -> B a,   A -> B,   where B may be the empty word.
// A nonterminal that reaches no recursion only stands for terminals, so a rule may have any number of those.
// Unit rules stay, because removing them can square the size.
import { getOrInsert } from "../../support/collections.js";
import {
  choosesIndex,
  type Expression,
  type Grammar,
  isIndexed,
  mentionsIndex,
  partsOf,
  type Rule,
  symbolsOf,
  type Terminal,
} from "../grammar.js";
import { setOperatorIn } from "../set-operators.js";
import type { Refusal } from "./refusal.js";
import { type Group, groupsOf, mostWeight, nonterminalsOf } from "./shape.js";

/** The state that derives just the empty word. It heads no rule. */
export const EMPTY_STATE = 0;

export type Side = "left" | "right";

/** `head -> terminal inner` on the left side, `head -> inner terminal` on the right, or with no terminal `head -> inner`. */
interface AnchoredRule {
  readonly head: number;
  readonly inner: number;
  readonly terminal?: Terminal;
  readonly side: Side;
  /** The edge's index must equal the inner fact's, if that has one, and becomes the new fact's. */
  readonly joins: boolean;
}

/** Nonterminals are numbered, and called states. */
export interface AnchoredGrammar {
  /** Never indexed. */
  readonly start: number;
  /**
   * For each state, whether its facts keep an index. A fact of such a state that has met no joining terminal holds
   * for every index. Other states forget it.
   */
  readonly indexed: readonly boolean[];
  readonly rules: readonly AnchoredRule[];
}

/** How far writing out helpers may enlarge a grammar. Rules that double would otherwise reach 2ⁿ terminals. */
const MAX_GROWTH = 2 ** 18;

/**
 * Whether an index is chosen here. "passing": one is chosen further out, but the inlined plain rule does not use it.
 */
type Scope = "free" | "bound" | "passing";

/** The nonterminals that reach a recursion. */
export function recursingHeads(groups: readonly Group[]): Set<string> {
  const found = new Set<string>();
  for (const { heads, rules, recursive } of groups)
    if (recursive || rules.some(({ body }) => nonterminalsOf(body).some((name) => found.has(name))))
      for (const head of heads) found.add(head);
  return found;
}

/** Whether an expression ties indices together. A lone indexed terminal just matches any index. */
function sharesIndex(expression: Expression): boolean {
  if (expression.kind !== "sequence") return expression.kind === "nonterminal" && isIndexed(expression.name);
  const indexed = expression.items.filter(mentionsIndex);
  return choosesIndex(expression) && (indexed.length > 1 || indexed[0].kind !== "terminal");
}

/** The normal form, or the rule that keeps a grammar from being linear. */
export function anchoredForm(grammar: Grammar, groups = groupsOf(grammar)): AnchoredGrammar | Refusal {
  const combined = setOperatorIn(grammar);
  if (combined) return combined;
  const recursing = recursingHeads(groups);
  const recursions = (part: Expression): number => mostWeight(part, (name) => Number(recursing.has(name)));
  const written = groups.flatMap((group) => group.rules);
  const branching = written.find(({ body }) => recursions(body) > 1);
  if (branching)
    return { rule: branching, reason: "is not linear: it can hold more than one nonterminal that leads to recursion" };

  // In a sequence, the heaviest part becomes the inner state, and the others are written out around it.
  const sizes = new Map<string, number>();
  const sizeOf = (part: Expression): number => {
    if (part.kind !== "nonterminal") return partsOf(part).reduce((sum, inner) => sum + sizeOf(inner), 1);
    return recursing.has(part.name) ? Infinity : Math.min(sizes.get(part.name) ?? 0, MAX_GROWTH);
  };
  for (const { head, body } of written) sizes.set(head, (sizes.get(head) ?? 0) + sizeOf(body));

  const indexed = [false];
  const rules: AnchoredRule[] = [];
  const states = new Map<string, number>();
  const shared = new Map<string, number>();
  /** A work list in place of recursion, so that a long chain of nonterminals cannot overflow the stack. */
  const pending: { source: Rule; run: () => void }[] = [];
  let source = written[0];
  let refusal: Refusal | undefined;
  let budget = written.reduce((sum, { body }) => sum + symbolsOf(body).length + 1, MAX_GROWTH);

  const fresh = (scope: Scope): number => indexed.push(scope !== "free") - 1;
  const unit = (head: number, inner: number): void => void rules.push({ head, inner, side: "left", joins: false });

  const stateOf = (name: string): number =>
    getOrInsert(states, name, () => {
      const scope = isIndexed(name) ? "bound" : "free";
      const state = fresh(scope);
      for (const rule of grammar.rulesOf.get(name) ?? [])
        pending.push({ source: rule, run: () => define(state, rule.body, scope) });
      return state;
    });

  /** Equal groups share a state. Each `S?` of a thousand brackets would otherwise hold a copy of every pair of S. */
  function innerState(part: Expression, scope: Scope): number {
    if (part.kind === "nonterminal") return stateOf(part.name);
    return getOrInsert(shared, JSON.stringify([scope, part]), () => {
      const state = fresh(scope);
      define(state, part, scope);
      return state;
    });
  }

  /** head ⊇ part */
  function define(head: number, part: Expression, around: Scope): void {
    if (part.kind === "nonterminal") unit(head, stateOf(part.name));
    else if (part.kind === "choice") for (const item of part.items) define(head, item, around);
    else if (recursions(part) === 0 && (part.kind !== "sequence" || nonterminalsOf(part).length === 0))
      attach(head, part, "left", EMPTY_STATE, around);
    else if (part.kind === "repeat") {
      unit(head, EMPTY_STATE);
      define(head, part.item, around);
    } else if (part.kind === "sequence") {
      const { items } = part;
      const scope = sharesIndex(part) ? "bound" : around;
      const weights = items.map(sizeOf);
      const pivot = weights.indexOf(weights.reduce((a, b) => Math.max(a, b)));
      const inner = innerState(items[pivot], scope);
      const after = items.slice(pivot + 1).map((item) => [item, "right"] as const);
      const before = items.slice(0, pivot).map((item) => [item, "left"] as const);
      chain(head, [...after, ...before.reverse()], inner, scope);
    }
  }

  /** Attaches each part in turn, from `inner` outwards to `head`. */
  function chain(head: number, parts: readonly (readonly [Expression, Side])[], inner: number, scope: Scope): void {
    if (parts.length === 0) unit(head, inner);
    let last = inner;
    parts.forEach(([part, side], at) => {
      const next = at === parts.length - 1 ? head : fresh(scope);
      attach(next, part, side, last, scope);
      last = next;
    });
  }

  /** head ⊇ part · inner, or inner · part, for a part that stands for terminals. */
  function attach(head: number, part: Expression, side: Side, inner: number, around: Scope): void {
    if (around === "passing" && sharesIndex(part))
      refusal ??= { rule: source, reason: "chooses an index while the rule that uses it holds another" };
    const scope = around === "free" && sharesIndex(part) ? "bound" : around;
    if (part.kind === "terminal") {
      budget--;
      rules.push({ head, inner, terminal: part, side, joins: scope === "bound" && isIndexed(part.name) });
    } else if (part.kind === "nonterminal") {
      const within = scope === "bound" && !isIndexed(part.name) ? "passing" : scope;
      for (const rule of grammar.rulesOf.get(part.name) ?? []) {
        budget--;
        pending.push({ source: rule, run: () => attach(head, rule.body, side, inner, within) });
      }
    } else if (part.kind === "choice") for (const item of part.items) attach(head, item, side, inner, scope);
    else if (part.kind === "sequence") {
      const parts = part.items.map((item) => [item, side] as const);
      chain(head, side === "left" ? parts.reverse() : parts, inner, scope);
    } else if (part.kind !== "repeat") throw new Error(`no linear rule has this ${part.kind}`);
    else if (part.operator === "?") {
      unit(head, inner);
      attach(head, part.item, side, inner, scope);
    } else {
      const loop = fresh(scope);
      const last = part.operator === "*" ? loop : fresh(scope);
      unit(loop, inner);
      attach(last, part.item, side, loop, scope);
      if (last !== loop) unit(loop, last);
      unit(head, last);
    }
  }

  let start = stateOf(grammar.start);
  if (indexed[start]) {
    start = fresh("free");
    unit(start, stateOf(grammar.start));
  }
  for (const step of pending) {
    source = step.source;
    step.run();
    if (budget < 0) refusal ??= { rule: source, reason: "is used too often to be written out as terminals" };
    if (refusal) return refusal;
  }
  return { start, indexed, rules };
}
